from eustime_fst.core.patterns.chunks import ChunkedBatch, Match
from eustime_fst.timex.meaning import Meaning
from eustime_fst.timex.programs import Programs

#: The class that gives number words their values.
NUMERALS: str
#: Where `cut` may divide a token: at the first of these marks that it has.
JOINERS: str

class Interpreter:
    def __init__(self, programs: Programs) -> None: ...
    def members(
        self, batch: ChunkedBatch, match: Match
    ) -> list[tuple[int, int, tuple[Meaning, ...], str | None]]:
        """The tokens, meanings and tie of a chunk, or of each in its range or list.

        There are two meanings if it cuts a token, and none if it makes no sense.
        """
