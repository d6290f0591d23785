"""XLM-RoBERTa under a recurrent layer that also sees each word's options. It picks a tag, then a lemma."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

import torch
from torch import Tensor, nn

from bench.teacher.encoder import (
    LABELLING_BATCH,
    NEVER,
    TRAINING_BATCH,
    Encoder,
    Padded,
    Pieces,
    batches,
    fine_tune,
)
from bench.teacher.options import Sentences, options_of, tag_of
from eustime_fst.model import Token

WIDTH, CLUE_WIDTH = 256, 128
#: A lemma, a tag, and the chance that both are right.
Label = tuple[str, str, float]


class Example(NamedTuple):
    pieces: Pieces
    #: For each word, its options: the lemma, the tag's number or -1, and the clues' numbers.
    options: list[list[tuple[str, int, list[int]]]]


class Batch(Padded):
    """Examples as tensors. Words are in one row, and so are all their options."""

    def __init__(self, examples: Sequence[Example]) -> None:
        super().__init__([one.pieces for one in examples])
        self.words = [word for one in examples for word in one.options]
        options = [option for word in self.words for option in word]
        self.owner = torch.tensor([at for at, word in enumerate(self.words) for _ in word])
        self.rank = torch.tensor([rank for word in self.words for rank in range(len(word))])
        self.tags = torch.tensor([tag for _, tag, _ in options])
        self.clues = torch.tensor([clue for _, _, clues in options for clue in clues])
        self.starts = torch.tensor([0, *accumulate(len(clues) for _, _, clues in options)][:-1])

    def by_word(self, scores: Tensor) -> Tensor:
        table = torch.full((len(self.words), int(self.rank.max()) + 1), NEVER)
        return table.index_put((self.owner, self.rank), scores)


class Teacher(nn.Module):
    def __init__(self, tags: list[str], clues: list[str]) -> None:
        super().__init__()
        self.tags, self.clues = tags, clues
        self.tag_numbers = {tag: at for at, tag in enumerate(tags)}
        self.clue_numbers = {clue: at for at, clue in enumerate(clues)}
        self.encoder = Encoder()
        parts = sorted({part for tag in tags for part in tag.split()})
        self.parts = torch.tensor([[float(part in tag.split()) for part in parts] for tag in tags])
        self.classes = self.parts[:, ["=" not in part for part in parts]]
        self.narrow = nn.Linear(self.encoder.width, WIDTH)
        self.clue_vectors = nn.EmbeddingBag(len(clues), CLUE_WIDTH, mode="sum")
        nn.init.normal_(self.clue_vectors.weight, std=0.05)
        self.recurrent = nn.LSTM(WIDTH + 2 * CLUE_WIDTH, WIDTH, batch_first=True, bidirectional=True)
        self.tag_scores, self.part_scores = nn.Linear(2 * WIDTH, len(tags)), nn.Linear(2 * WIDTH, len(parts))
        self.context = nn.Linear(2 * WIDTH, 2 * CLUE_WIDTH)
        self.option = nn.Linear(CLUE_WIDTH, 2 * CLUE_WIDTH)
        self.chosen = nn.Linear(len(parts), CLUE_WIDTH)
        self.tag_bonus, self.lemma_score = nn.Linear(CLUE_WIDTH, 1), nn.Linear(CLUE_WIDTH + 2, 1)
        self.drop = nn.Dropout(0.25)

    @classmethod
    def untrained(cls, treebank: Sentences, ours: Sequence[Sequence[Token]]) -> Teacher:
        options = [option for sentence in ours for token in sentence for option in options_of(token)]
        counts = Counter(
            clue
            for sentence in ours
            for token in sentence
            for clue in {clue for option in options_of(token) for clue in option.clues}
        )
        tags = {tag_of(gold) for sentence in treebank for gold in sentence} | {one.tag for one in options}
        return cls(sorted(tags - {""}), sorted(clue for clue, count in counts.items() if count >= 3))

    def example(self, sentence: Sequence[Token]) -> Example:
        known = self.clue_numbers
        options = [
            [
                (lemma, self.tag_numbers.get(tag, -1), [known[clue] for clue in clues if clue in known])
                for lemma, tag, clues in options_of(token)
            ]
            for token in sentence
        ]
        return Example(self.encoder.split([token.text for token in sentence]), options)

    def encode(self, batch: Batch, frozen: Tensor) -> Tensor:
        words = self.encoder.words(batch, frozen)
        with torch.autocast("cpu", torch.bfloat16):
            return self.narrow(words).float()

    def judge(
        self, batch: Batch, encoded: Tensor, hinted: Tensor
    ) -> tuple[Tensor, Callable[[Tensor], Tensor]]:
        """The tags' scores, and the options' as lemmas given tags. `hinted` words see our tagger's answer."""
        kept = nn.functional.dropout(torch.ones(len(batch.clues)), 0.15, self.training)
        options = self.clue_vectors(batch.clues, batch.starts, kept)
        is_ours, has_tag = batch.rank == 0, batch.tags >= 0
        shown = ~is_ours | hinted[batch.owner]
        is_reading = (has_tag & ~is_ours).float()[:, None]
        sums = torch.zeros(len(batch.words), CLUE_WIDTH).index_add(0, batch.owner, options * is_reading)
        counts = torch.zeros(len(batch.words), 1).index_add(0, batch.owner, is_reading).clamp(min=1)
        told = torch.zeros(*batch.present.shape, 2 * CLUE_WIDTH)
        told[batch.present] = torch.cat([sums / counts.sqrt(), options[is_ours] * hinted[:, None]], 1)
        inputs = self.drop(torch.cat([encoded * batch.present[..., None], told], 2))
        with torch.autocast("cpu", torch.bfloat16):
            states = self.drop((self.recurrent(inputs)[0] + inputs)[batch.present]).float()
        for_tag, for_lemma = (self.context(states)[batch.owner] + self.option(options)).chunk(2, 1)
        bonus = 3 * self.tag_bonus(for_tag.relu())[:, 0] * (shown & has_tag)
        tags = self.tag_scores(states) + self.part_scores(states) @ self.parts.T
        tags = tags.index_put((batch.owner, batch.tags.clamp(min=0)), bonus, accumulate=True)

        def lemmas(chosen: Tensor) -> Tensor:
            given = chosen[batch.owner]
            same_class = (self.classes[given] * self.classes[batch.tags]).sum(1) * has_tag
            hidden = (for_lemma + self.chosen(self.parts[chosen])[batch.owner]).relu()
            agrees = 5 * torch.stack([same_class, (given == batch.tags).float()], 1)
            scores = self.lemma_score(torch.cat([hidden, agrees], 1))[:, 0]
            return batch.by_word(scores.masked_fill(~shown, NEVER)).log_softmax(1)

        return tags.log_softmax(1), lemmas

    def loss(self, batch: Batch, frozen: Tensor, tags: Tensor, lemmas: Sequence[str]) -> Tensor:
        # Half of the sentences hide our tagger's answers, or the teacher would learn to copy them.
        hinted = (torch.rand(len(batch.present), 1) < 0.5).expand_as(batch.present)[batch.present]
        tag_scores, lemma_scores = self.judge(batch, self.encode(batch, frozen), hinted)
        right = [
            option[0] == lemma for word, lemma in zip(batch.words, lemmas, strict=True) for option in word
        ]
        found = (lemma_scores(tags) + batch.by_word(NEVER * ~torch.tensor(right))).logsumexp(1)
        in_class = ((tag_scores.exp() @ self.classes) * self.classes[tags]).sum(1).clamp(min=1e-9).log()
        total = (
            tag_scores[torch.arange(len(tags)), tags].sum() + in_class.sum() + found[found > NEVER / 2].sum()
        )
        return -total / len(tags)

    def fit(self, treebank: Sentences, examples: Sequence[Example], epochs: int) -> Iterator[float]:
        """Yields each epoch's loss."""
        lessons: list[Callable[[], Tensor]] = []
        for chosen in batches([one.pieces for one in examples], TRAINING_BATCH):
            batch = Batch([examples[at] for at in chosen])
            golds = [gold for at in chosen for gold in treebank[at]]
            tags = torch.tensor([self.tag_numbers[tag_of(gold)] for gold in golds])
            lessons.append(
                partial(self.loss, batch, self.encoder.frozen(batch), tags, [gold.lemma for gold in golds])
            )
        return fine_tune(self, lessons, epochs)

    @torch.no_grad()
    def label(self, examples: Sequence[Example]) -> list[list[Label]]:
        """Each word's lemma and tag, and their chance: the mean with our tagger's answers and without."""
        self.eval()
        labels: list[list[Label]] = [[] for _ in examples]
        for chosen in batches([one.pieces for one in examples], LABELLING_BATCH):
            batch = Batch([examples[at] for at in chosen])
            encoded = self.encode(batch, self.encoder.frozen(batch))
            judged = [
                self.judge(batch, encoded, torch.full((len(batch.words),), view)) for view in (True, False)
            ]
            chances = sum(tags.exp() for tags, _ in judged) / len(judged)
            best_class = (chances @ self.classes).argmax(1)
            sure, tags = (chances * self.classes.T[best_class]).max(1)
            lemmas = sum(scores(tags).exp() for _, scores in judged) / len(judged)
            found = []
            for word, tag, chance, row in zip(
                batch.words, tags.tolist(), sure.tolist(), lemmas.tolist(), strict=True
            ):
                votes: dict[str, float] = {}
                for (lemma, _, _), vote in zip(word, row, strict=False):
                    votes[lemma] = votes.get(lemma, 0) + vote
                lemma = max(votes, key=votes.__getitem__)
                found.append((lemma, self.tags[tag], chance * votes[lemma]))
            words = iter(found)
            for at in chosen:
                labels[at] = [next(words) for _ in examples[at].options]
        return labels
