from eustime_fst.events.clauses import Clauses
from eustime_fst.events.mentions import WordTests
from eustime_fst.events.reading.notes import Notes
from eustime_fst.model import Entity

class SubjectFinder:
    def __init__(self, words: WordTests, notes: Notes) -> None: ...
    def find(
        self, sentences: list[Clauses], entities: list[Entity], start: int, end: int
    ) -> list[Entity | None]:
        """The subjects of the document that has the tokens `start` up to `end`, by their events' tokens."""
