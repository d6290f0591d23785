from eustime_fst.core.patterns.chunks import ChunkedBatch, Match
from eustime_fst.timex.meaning import Meaning
from eustime_fst.timex.programs import Programs

#: The class that gives number words their values.
NUMERALS: str
#: Where `cut` may divide a token: at the first of these marks that it has.
JOINERS: str

class Interpreter:
    programs: Programs
    def __init__(self, programs: Programs) -> None: ...
    def meanings(self, batch: ChunkedBatch, match: Match) -> tuple[Meaning, ...]:
        """The meaning of a chunk: two if it cuts a token, none if it makes no sense."""
    def number(self, batch: ChunkedBatch, start: int, end: int, chunk: Match | None) -> int | float | None:
        """The value of some numerals, which may be a chunk of the level `numbers`."""
