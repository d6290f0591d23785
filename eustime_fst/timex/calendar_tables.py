"""Calendar knowledge, read from `lexicon/time/`: seasons and feasts, parts of the day, and time zones."""

from __future__ import annotations

from collections.abc import Collection
from datetime import date, timedelta
from typing import TYPE_CHECKING, NamedTuple

from eustime_fst.timex import calendar

if TYPE_CHECKING:
    from eustime_fst.grammar.source_files import Row
    from eustime_fst.grammar.sources import Grammar

_GRAINS = ("day", "week", "month", "season", "year")


class Period(NamedTuple):
    """A stretch that comes every year. `month` 0 counts from Easter Sunday."""

    month: int
    day: int
    #: With a weekday, `day` says which of the month's it is.
    weekday: int
    shift: int
    length: int
    grain: str

    def days(self, year: int) -> tuple[date, date]:
        if not self.month:
            first = calendar.easter(year)
        elif self.weekday:
            last = date(year, self.month, calendar.month_length(year, self.month))
            first = calendar.nth_weekday(last.replace(day=1), last, self.weekday, self.day)
        else:
            first = date(year, self.month, self.day)
        first += timedelta(self.shift)
        return first, first + timedelta(self.length - 1)


class DayPart(NamedTuple):
    """Hours since midnight; a night ends after 24. A clock time falls in the twelve hours from `dial`."""

    start: int
    end: int
    dial: int


class CalendarTables:
    def __init__(self, grammar: Grammar) -> None:
        rows = grammar.rows("lexicon/time/periods*.tsv", ("name", "start", "days", "grain"))
        self.periods = {row["name"]: _period(row) for row in rows}
        rows = grammar.rows("lexicon/time/day-parts*.tsv", ("code", "start", "end", "dial"))
        self.parts = {row["code"]: _day_part(row) for row in rows}
        rows = grammar.rows("lexicon/time/zones*.tsv", ("name", "offset"))
        self.zones = {row["name"]: _zone(row) for row in rows}
        #: The words that an operation may take, by field.
        self.names: dict[str, Collection[str]] = {
            "period": self.periods,
            "part": self.parts,
            "zone": self.zones,
        }


def _period(row: Row) -> Period:
    if row["grain"] not in _GRAINS:
        raise row.error(f"the grain is one of {', '.join(_GRAINS)}, not {row['grain']}")
    try:
        start, _, shift = row["start"].partition(" ")
        month = day = weekday = 0
        if "/" in start:
            month, weekday, day = map(int, start.split("/"))
            if not (1 <= month <= 12 and 1 <= weekday <= 7 and 0 < abs(day) <= 4):
                raise ValueError
        elif start != "easter":
            month, day = map(int, start.split("-"))
            date(2001, month, day)
        period = Period(month, day, weekday, int(shift or 0), int(row["days"]), row["grain"])
    except ValueError:
        raise row.error("expected a start such as 07-25, easter -7 or 05/7/1, and a number of days") from None
    if not 1 <= period.length <= 366 or abs(period.shift) > 366:
        raise row.error("a period lasts from 1 to 366 days and starts within a year of its date")
    return period


def _day_part(row: Row) -> DayPart:
    hours = [row[column] for column in DayPart._fields]
    if not all(hour.isdecimal() and int(hour) < 48 for hour in hours):
        raise row.error("start, end and dial are whole hours below 48")
    return DayPart(*map(int, hours))


def _zone(row: Row) -> str:
    offset = row["offset"]
    if offset != "Z" and not (offset[:1] in ("+", "-") and len(offset) == 3 and offset[1:].isdecimal()):
        raise row.error(f"an offset is Z or signed hours such as -05, not {offset}")
    return offset
