from collections.abc import Sequence

from eustime_fst.core.patterns.chunks import ChunkedBatch, Match
from eustime_fst.model import Doc
from eustime_fst.timex.chunk_reader import ChunkReader

def read_signals(
    batch: ChunkedBatch,
    matches: list[Match],
    relations: list[str | None],
    times: ChunkReader,
    docs: Sequence[Doc],
) -> None:
    """Sets each document's `signals`: with the dashes, and without those that lie in an expression.

    `relations` is by rule.
    """
