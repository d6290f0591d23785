from collections.abc import Sequence

from eustime_fst.events.clauses import Clauses
from eustime_fst.events.mentions import WordTests
from eustime_fst.events.reading.notes import Notes
from eustime_fst.events.time_attachment import Time

class Dater:
    def __init__(self, words: WordTests, notes: Notes) -> None: ...
    def date(
        self,
        sentences: list[Clauses],
        ties: dict[int, Sequence[object]],
        times: dict[int, list[Time]],
        dct: str | None,
    ) -> list[object]:
        """Date one document's events. `ties` and `times` are by sentence, and the result by token."""
