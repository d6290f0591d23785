"""Fits the entity model to labelled names."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from eustime_fst.entities.annotator import EntityAnnotator
from eustime_fst.model import ENTITY_TYPES

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch

#: A labelled name: its offsets and its type.
Name = tuple[int, int, str]


class Schedule(NamedTuple):
    runs: int
    epochs: int
    #: Of 256 features, those hidden at each step, so that the model leans less on the names that it has met.
    hidden: int


ALONE = Schedule(runs=24, epochs=14, hidden=110)
#: With a teacher's labels, which are many and noisy.
TAUGHT = Schedule(runs=8, epochs=6, hidden=40)
#: How many of a teacher's texts one of the labelled set's is worth.
LABELLED_WEIGHT = 4
#: By how much a missed, a mistyped and an invented name must lose.
MARGINS = (24, 24, 22)
SCALE = 4


def by_tokens(batch: ChunkedBatch, labels: Sequence[Sequence[Name]]) -> dict[tuple[int, int], int]:
    """The type of each name, by the tokens that it touches."""
    names = {}
    for document, labelled in enumerate(labels):
        tokens = range(*batch.document_range(document))
        for start, end, type in labelled:
            first, last = (
                bisect_right(tokens, start, key=batch.end),
                bisect_left(tokens, end, key=batch.start),
            )
            names[tokens.start + first, tokens.start + last] = ENTITY_TYPES.index(type)
    return names


def train(
    annotator: EntityAnnotator,
    batch: ChunkedBatch,
    labels: Sequence[Sequence[Name]],
    schedule: Schedule = ALONE,
) -> bytes:
    """A table of weights. `labels` has the names of each text of the batch."""
    batch.run_levels(annotator.levels)
    segmenter = annotator.segmenter(batch, training=True)
    return segmenter.train(by_tokens(batch, labels), *schedule, MARGINS, SCALE)
