"""XLM-RoBERTa as a source of word vectors, arranged so that one core can fine-tune it."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import torch
from torch import Tensor, nn
from transformers import AutoModel, AutoTokenizer

MODEL = "FacebookAI/xlm-roberta-base"
#: The lowest layers stay as they are, so a sentence passes through them once in all the epochs.
FROZEN = 3
ENCODER_RATE, HEAD_RATE, WARM_UP = 8e-5, 2e-3, 100
#: Word pieces in a batch.
TRAINING_BATCH, LABELLING_BATCH = 576, 1024
NEVER = -1e4
PADDING = 1


class Pieces(NamedTuple):
    numbers: list[int]
    #: Each word's first and last piece.
    ends: list[tuple[int, int]]


class Padded:
    """Sentences as tensors."""

    def __init__(self, sentences: Sequence[Pieces]) -> None:
        pad = nn.utils.rnn.pad_sequence
        self.pieces = pad([torch.tensor(one.numbers) for one in sentences], True, PADDING)
        self.ends = pad([torch.tensor(one.ends) for one in sentences], True)
        self.present = self.ends[..., 0] > 0


def batches(sentences: Sequence[Pieces], size: int) -> Iterator[list[int]]:
    """Of like lengths, so that little is padding."""
    batch: list[int] = []
    for at in sorted(range(len(sentences)), key=lambda at: (len(sentences[at].numbers), random.random())):
        if batch and (len(batch) + 1) * len(sentences[at].numbers) > size:
            yield batch
            batch = []
        batch.append(at)
    yield batch


class Encoder(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.splitter = AutoTokenizer.from_pretrained(MODEL)
        self.model = AutoModel.from_pretrained(MODEL, add_pooling_layer=False)
        self.model.embeddings.requires_grad_(False)
        self.model.encoder.layer[:FROZEN].requires_grad_(False).bfloat16()
        self.width = 2 * self.model.config.hidden_size

    def split(self, words: list[str]) -> Pieces:
        numbers, ends = [self.splitter.cls_token_id], []
        for word in self.splitter(words, add_special_tokens=False)["input_ids"]:
            start = len(numbers)
            numbers += word or [self.splitter.unk_token_id]
            ends.append((start, len(numbers) - 1))
        return Pieces([*numbers, self.splitter.sep_token_id], ends)

    def _through(self, layers: slice, batch: Padded, states: Tensor) -> Tensor:
        """Written out, as the library's attention and dropout double the time of a step on a CPU."""
        heads = self.model.config.num_attention_heads
        mask = NEVER * (batch.pieces == PADDING).bfloat16()[:, None, None]
        with torch.autocast("cpu", torch.bfloat16):
            for layer in self.model.encoder.layer[layers]:
                inner, outer = layer.attention.self, layer.attention.output
                query, key, value = (
                    part(states).unflatten(2, (heads, -1)).transpose(1, 2).float()
                    for part in (inner.query, inner.key, inner.value)
                )
                with torch.autocast("cpu", enabled=False):
                    seen = (query @ key.mT / key.shape[-1] ** 0.5 + mask).softmax(3) @ value
                states = outer.LayerNorm(states + outer.dense(seen.transpose(1, 2).flatten(2)))
                states = layer.output.LayerNorm(states + layer.output.dense(layer.intermediate(states)))
        return states

    def frozen(self, batch: Padded) -> Tensor:
        embedded = self.model.embeddings.eval()(batch.pieces).bfloat16()
        return self._through(slice(FROZEN), batch, embedded)

    def words(self, batch: Padded, frozen: Tensor) -> Tensor:
        """For each word, the vectors of its first and last piece."""
        pieces = self._through(slice(FROZEN, None), batch, frozen)
        return pieces[torch.arange(len(pieces))[:, None, None], batch.ends].flatten(2)


def fine_tune(teacher: nn.Module, lessons: list[Callable[[], Tensor]], epochs: int) -> Iterator[float]:
    """Each lesson gives a batch's loss. Yields each epoch's mean."""
    inner, outer = [], []
    for name, weights in teacher.named_parameters():
        if weights.requires_grad:
            (inner if name.startswith("encoder.") else outer).append(weights)
    groups = [{"params": inner, "lr": ENCODER_RATE}, {"params": outer, "lr": HEAD_RATE}]
    optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)
    steps = epochs * len(lessons)
    rates = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda step: min((step + 1) / WARM_UP, 1 - step / steps)
    )
    for _ in range(epochs):
        teacher.train()
        random.shuffle(lessons)
        total = 0.0
        for lesson in lessons:
            loss = lesson()
            loss.backward()
            optimiser.step()
            optimiser.zero_grad()
            rates.step()
            total += loss.item()
        yield total / len(lessons)
