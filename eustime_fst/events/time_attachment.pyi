from eustime_fst.events.clauses import Clauses
from eustime_fst.events.mentions import Mention
from eustime_fst.events.reading.notes import Notes
from eustime_fst.events.time_bounds import Bounds
from eustime_fst.model import Signal, Timex

class Time:
    """A time expression, with its first and last token."""

    def __init__(self, first: int, last: int, timex: Timex) -> None: ...

class TimeAttacher:
    #: The TLINKs that times and signals state: source, relation, target and the signal's id.
    ties: list[tuple[Mention | Timex, str, Mention | Timex, str | None]]
    #: The signal of a verb's link to the document date, by the verb's token.
    recent: dict[int, str]
    def __init__(self, sentence: Clauses, notes: Notes, today: Bounds | None) -> None: ...
    def tie(self, times: list[Time], cues: dict[int, Signal]) -> None:
        """`cues` has each signal under its first token, and loses those that a time takes."""
