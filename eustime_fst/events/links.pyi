from eustime_fst.events.clauses import Clauses
from eustime_fst.events.time_attachment import TimeAttacher
from eustime_fst.events.time_bounds import Bounds
from eustime_fst.model import Link, Timex

class Linker:
    """Collects the links of one document after another, sentence by sentence."""

    def begin(self, times: list[Timex], today: Bounds | None) -> list[Link]:
        """Start on a document. Gives the list that `add` fills."""
    def add(self, sentence: Clauses, timing: TimeAttacher | None) -> None: ...
