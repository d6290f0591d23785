from collections.abc import Sequence

from eustime_fst.core.patterns.chunks import ChunkedBatch, Match
from eustime_fst.model import Doc, Signal
from eustime_fst.timex.document_tags import Expression
from eustime_fst.timex.interpreter import Interpreter

class ChunkReader:
    """One batch's. Results are by the number of their document."""

    expressions: dict[int, list[Expression]]
    #: The signals inside tokens that were divided, as in 1936-1939.
    dashes: dict[int, list[Signal]]
    def __init__(self, batch: ChunkedBatch, interpreter: Interpreter) -> None: ...
    def read_times(self, matches: list[Match]) -> None: ...
    def read_signals(self, matches: list[Match], docs: Sequence[Doc]) -> None:
        """Sets each document's `signals`: with the dashes, and without those that lie in an expression."""
