from collections.abc import Sequence

from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.model import Doc, Signal
from eustime_fst.timex.interpreter import Interpreter
from eustime_fst.timex.resolver import Resolver

class Remembered:
    """What wordings mean, and the results that the text around has no part in. For one grammar and genre."""

    def __init__(self, interpreter: Interpreter, limit: int = ...) -> None:
        """It forgets all when it holds `limit` wordings. With 0, the resolver gives every result."""
    def __len__(self) -> int: ...

class ChunkReader:
    """One batch's."""

    #: Whether each token is in an expression.
    covered: bytearray
    #: The signals inside tokens that were divided, as in 1936-1939, by the number of their document.
    dashes: dict[int, list[Signal]]
    def __init__(self, batch: ChunkedBatch, remembered: Remembered, resolver: Resolver) -> None: ...
    def read(self, level: int, docs: Sequence[Doc]) -> None:
        """Sets each document's `timex`: its tags in text order, then the textless ones."""
