"""XLM-RoBERTa under a layer that also sees what our lexicon and rules say of each word. It finds names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate

import torch
from torch import Tensor, nn

from bench.teacher.encoder import LABELLING_BATCH, NEVER, TRAINING_BATCH, Encoder, Padded, batches, fine_tune
from bench.teacher.name_sentences import LABELS, Sentence

WIDTH = 192
#: What is added to a path's score for going from one label to the next.
STEPS = torch.tensor(
    [[NEVER * (after[0] == "I" and after[1:] != before[1:]) for after in LABELS] for before in LABELS]
)


def best_path(scores: Tensor) -> list[int]:
    totals, backs = scores[0] + STEPS[LABELS.index("O")], []
    for row in scores[1:]:
        totals, back = (totals[:, None] + STEPS).max(0)
        totals = totals + row
        backs.append(back.tolist())
    path = [int(totals.argmax())]
    for back in reversed(backs):
        path.append(back[path[-1]])
    return path[::-1]


class NameTeacher(nn.Module):
    def __init__(self, sentences: Sequence[Sentence]) -> None:
        super().__init__()
        counts = Counter(clue for sentence in sentences for clues in sentence.clues for clue in clues)
        common = sorted(clue for clue, count in counts.items() if count >= 3)
        self.clue_numbers = {clue: at for at, clue in enumerate(common)}
        self.encoder = Encoder()
        self.narrow = nn.Linear(self.encoder.width, WIDTH)
        self.clue_vectors = nn.EmbeddingBag(len(self.clue_numbers), WIDTH, mode="sum")
        nn.init.normal_(self.clue_vectors.weight, std=0.05)
        self.recurrent = nn.LSTM(WIDTH, WIDTH // 2, batch_first=True, bidirectional=True)
        self.label_scores = nn.Linear(WIDTH, len(LABELS))
        self.drop = nn.Dropout(0.25)

    def judge(self, sentences: Sequence[Sentence], batch: Padded, frozen: Tensor) -> Tensor:
        """A row of scores for each word of the batch."""
        known = self.clue_numbers
        bags = [[known[clue] for clue in clues if clue in known] for one in sentences for clues in one.clues]
        starts = torch.tensor([0, *accumulate(map(len, bags))][:-1])
        told = torch.zeros(*batch.present.shape, WIDTH)
        told[batch.present] = self.clue_vectors(torch.tensor([clue for bag in bags for clue in bag]), starts)
        if self.training:  # half of the sentences hide our clues, or the teacher would learn to copy them
            told = told * (torch.rand(len(told), 1, 1) < 0.5)
        words = self.encoder.words(batch, frozen)
        with torch.autocast("cpu", torch.bfloat16):
            inputs = self.drop(self.narrow(words).float() * batch.present[..., None] + told)
            states = self.drop((self.recurrent(inputs)[0] + inputs)[batch.present]).float()
        return self.label_scores(states).log_softmax(1)

    def loss(self, sentences: Sequence[Sentence], batch: Padded, frozen: Tensor) -> Tensor:
        wanted = torch.tensor([label for sentence in sentences for label in sentence.labels])
        return nn.functional.nll_loss(self.judge(sentences, batch, frozen), wanted)

    def _batches(self, sentences: Sequence[Sentence], size: int) -> Iterator[tuple[list[int], Padded]]:
        pieces = [self.encoder.split(sentence.words) for sentence in sentences]
        for chosen in batches(pieces, size):
            yield chosen, Padded([pieces[at] for at in chosen])

    def fit(self, sentences: Sequence[Sentence], epochs: int) -> Iterator[float]:
        lessons: list[Callable[[], Tensor]] = [
            partial(self.loss, [sentences[at] for at in chosen], batch, self.encoder.frozen(batch))
            for chosen, batch in self._batches(sentences, TRAINING_BATCH)
        ]
        return fine_tune(self, lessons, epochs)

    @torch.no_grad()
    def label(self, sentences: Sequence[Sentence]) -> list[tuple[Sentence, float]]:
        """Each sentence with new labels, and the chance of the least sure one."""
        self.eval()
        found = {}
        for chosen, batch in self._batches(sentences, LABELLING_BATCH):
            part = [sentences[at] for at in chosen]
            scores = self.judge(part, batch, self.encoder.frozen(batch))
            for at, rows in zip(chosen, scores.split([len(one.words) for one in part]), strict=True):
                path = best_path(rows)
                found[at] = (
                    sentences[at]._replace(labels=path),
                    float(rows[range(len(path)), path].min().exp()),
                )
        return [found[at] for at in range(len(sentences))]
