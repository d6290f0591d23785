from collections.abc import Iterable

from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.events.mentions import Mention, WordTests
from eustime_fst.events.reading.notes import Notes

class Statement:
    """A checked statement of a `do` line."""

    def __init__(
        self, operation: str, captures: tuple[str, ...], constants: tuple[str, ...], condition: str
    ) -> None: ...

class Findings:
    """What the rules find in a batch, a sentence at a time. `programs` has one for each rule."""

    #: The links that rules state in the last sentence that was run: kind, source, target and relation.
    bonds: list[tuple[str, Mention, Mention, str]]
    def __init__(
        self,
        batch: ChunkedBatch,
        words: WordTests,
        notes: Notes,
        levels: Iterable[int],
        programs: list[list[Statement]],
    ) -> None: ...
    def bar(self, start: int, end: int) -> None:
        """Have no event made on these tokens."""
    def run(self, sentence: int, /) -> list[Mention]:
        """Run the levels and their matches' programs on a sentence. Gives its mentions in text order."""
