from eustime_fst.core.patterns.chunks import ChunkedBatch, Match
from eustime_fst.model import Signal
from eustime_fst.timex.document_tags import Expression
from eustime_fst.timex.interpreter import Interpreter
from eustime_fst.timex.operations import Operation

class ChunkReader:
    """One batch's. Results are by the number of their document, and what a rule says is by its number."""

    expressions: dict[int, list[Expression]]
    #: The signals inside tokens that were divided, as in 1936-1939.
    dashes: dict[int, list[Signal]]
    def __init__(self, batch: ChunkedBatch, interpreter: Interpreter) -> None: ...
    def read_times(
        self,
        matches: list[Match],
        groups: list[str | None],
        extents: list[str | None],
        shared: list[tuple[Operation, ...]],
    ) -> None: ...
    def read_signals(self, matches: list[Match], relations: list[str | None]) -> dict[int, list[Signal]]:
        """With the dashes, and without those that lie in an expression."""
