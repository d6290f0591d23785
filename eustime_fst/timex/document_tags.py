"""The tags of one document while they get their values."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

from eustime_fst.model import Timex
from eustime_fst.timex import calendar, calendar_steps
from eustime_fst.timex.calendar import DAY_END, DAY_START, FULL, NOWHERE, Point
from eustime_fst.timex.calendar_steps import STAY, Aim

if TYPE_CHECKING:
    from eustime_fst.timex.calendar_tables import CalendarTables
    from eustime_fst.timex.meaning import Meaning
    from eustime_fst.timex.operations import Operation

_CACHE_SIZE = 20_000

#: A point, its value and its bounds.
Placed = tuple[Point | None, str, str | None, str | None]
_UNPLACED: Placed = (None, "XXXX-XX-XX", None, None)


class Basis(Enum):
    """All that an expression's value rests on, besides its meaning."""

    WORDS = auto()
    #: Whether the document has a date.
    BEING_DATED = auto()
    #: The document's date, if the expression is no later member of a group.
    DATE = auto()
    TEXT = auto()


class Step(NamedTuple):
    """One thing that the resolver did for the tag `id`, from the value `reference` to the value `result`."""

    id: str
    operation: str
    reference: str
    result: str


@dataclass(slots=True, eq=False)
class Expression:
    """A tag in the making."""

    tag: Timex
    token: int
    meaning: Meaning
    #: The kind of tie to the expression before it, if there is one.
    group: str | None
    #: What later expressions may count from: its own point, or the one that its length leads to.
    point: Point | None
    #: Its clause's tense: "" until it is asked for, None if there is none.
    tense: str | None
    is_done: bool

    @property
    def point_id(self) -> str | None:
        """The tag that has `point` as its value."""
        tag, offset = self.tag, self.meaning.offset
        return tag.id if not offset else tag.beginPoint if offset == "back" else tag.endPoint


class DocumentTags:
    """Serves a batch's documents in turn. `traces` has a list for each, if steps are to be noted."""

    __slots__ = ("_traces", "dct", "dct_id", "expressions", "has_bc", "tables", "textless", "trace")

    def __init__(self, tables: CalendarTables, traces: list[list[Step]] | None) -> None:
        self.tables, self._traces = tables, traces
        #: Always the same list, which others may hold.
        self.expressions: list[Expression] = []

    def begin(self, number: int, dct: str | None, expressions: list[Expression]) -> None:
        self.expressions[:] = expressions
        self.dct, self.dct_id = calendar.from_iso(dct), "t0" if dct else None
        self.trace = self._traces[number] if self._traces else None
        self.textless: list[Timex] = []
        self.has_bc = False

    def count_from_dct(self, expression: Expression, aim: Aim = STAY) -> None:
        self._place(expression, self.dct, self.dct_id, aim)

    def count_from(self, expression: Expression, anchor: Expression | None, aim: Aim = STAY) -> None:
        """Without an anchor, what the expression does not say itself stays unknown."""
        if anchor is None or anchor.point is None:
            self._place(expression, NOWHERE, None, STAY)
        else:
            self._place(expression, anchor.point, anchor.point_id, aim)

    def _place(self, expression: Expression, ref: Point, ref_id: str | None, aim: Aim) -> None:
        meaning = expression.meaning
        if self.trace is not None:
            placed = _located(meaning, ref, aim, self.tables, partial(self._watch, expression))
        elif meaning.is_absolute:  # its whole result is remembered
            placed = _located(meaning, ref, aim, self.tables)
        else:
            placed = _remembered(meaning, ref, aim, self.tables)
        self.write(expression, placed, ref_id)

    def _watch(self, expression: Expression, operation: Operation, before: Point, after: Point) -> None:
        self.note(expression, spelt(operation), calendar.value(before), calendar.value(after))

    def write(self, expression: Expression, placed: Placed, ref_id: str | None) -> None:
        tag = expression.tag
        point, tag.value, tag.earliest, tag.latest = placed
        if tag.type != "SET":
            expression.point, tag.anchorTimeID = point, ref_id
            if point is not None:
                tag.type, tag.invalid = "TIME" if point.is_time else "DATE", bool(point.impossible)

    def add_textless(self, kind: str, value: str) -> Timex:
        tag = Timex(f"t{len(self.expressions) + len(self.textless) + 1}", None, None, None, kind, value)
        self.textless.append(tag)
        return tag

    def add_point(self, placed: Placed, ref_id: str | None) -> str:
        """Adds a textless DATE or TIME, and returns its id."""
        point, value, earliest, latest = placed
        tag = self.add_textless("TIME" if point and point.is_time else "DATE", value)
        tag.earliest, tag.latest, tag.anchorTimeID = earliest, latest, ref_id
        return tag.id

    def note(self, expression: Expression, operation: str, reference: str = "", result: str = "") -> None:
        if self.trace is not None:
            self.trace.append(Step(expression.tag.id, operation, reference, result))


def with_value(point: Point) -> Placed:
    """Raises ValueError or OverflowError if the point's bounds are off the calendar."""
    if point.known == FULL and point.grain == "day" and not (point.impossible or point.prefix or point.days):
        day = point.day.isoformat()  # the commonest of new points
        return point, day, day + DAY_START, day + DAY_END
    earliest, latest = calendar.bounds(point)
    return point, calendar.value(point), earliest, latest


def _located(
    meaning: Meaning,
    ref: Point,
    aim: Aim,
    tables: CalendarTables,
    watch: calendar_steps.Watcher | None = None,
) -> Placed:
    try:
        point = calendar_steps.locate(meaning, ref, aim, tables, watch)
        # Years before Christ count down, which the fold does not know.
        if ref.prefix == "BC" and meaning.is_year and meaning.steps[0][0] == "add":
            point = calendar_steps.add(ref, "year", -int(meaning.steps[0][2]))._replace(prefix="BC")
        elif ref.prefix == "BC" and meaning.steps:
            known = point.known if meaning.cycle and point.day.year == ref.day.year else 0
            point = point._replace(prefix="BC" if known else "", known=known)
        return with_value(point)
    except (ValueError, OverflowError):
        return _UNPLACED


_remembered = lru_cache(maxsize=_CACHE_SIZE)(_located)


def spelt(operation: Operation) -> str:
    return " ".join(map(str, operation))
