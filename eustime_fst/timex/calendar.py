"""Points on the calendar: their arithmetic, their bounds and their TimeML values."""

from __future__ import annotations

from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

#: Which fields of a point's day are known. The rest are written as X.
YEAR, MONTH, DAY, WEEKDAY = 1, 2, 4, 8
FULL = YEAR | MONTH | DAY | WEEKDAY

#: The length in months of the units that are whole months.
MONTHS = {
    "millennium": 12000, "century": 1200, "decade": 120, "year": 12, "half": 6, "quarter": 3, "month": 1,
}  # fmt: skip
DAYS = {"week": 7, "weekend": 7, "day": 1}
SECONDS = {"hour": 3600, "minute": 60, "second": 1}
DAY_START, DAY_END = "T00:00:00", "T23:59:59"
_YEAR_DIGITS = {"millennium": 1, "century": 2, "decade": 3}


class Point(NamedTuple):
    """The `grain` of the calendar that holds `day`."""

    day: date
    known: int
    grain: str = "day"
    #: A season's code, or a part of the day's.
    code: str = ""
    #: Seconds since midnight, for the grains minute and second. 24:00 is the end of `day`.
    clock: int = 0
    zone: str = ""
    #: BC or FY.
    prefix: str = ""
    #: The first and last day of a season or feast, or the first and last second of a part of the day.
    days: tuple[date, date] | None = None
    hours: tuple[int, int] | None = None
    #: The day as written, when its month has no such day.
    impossible: int = 0

    @property
    def is_time(self) -> bool:
        return self.grain in ("part", "minute", "second")

    @property
    def has_day(self) -> bool:
        return self.grain in ("day", "part", "minute", "second")


#: The reference of a text without a date. Its year is a leap year, so that every day can be named.
NOWHERE = Point(date(2000, 1, 1), 0)


@lru_cache(maxsize=1024)
def from_iso(text: str | None) -> Point:
    """The point of a document date, which may be only a year or a month."""
    if not text:
        return NOWHERE
    if len(text) == len("2024"):
        return Point(date(int(text), 1, 1), YEAR, "year")
    if len(text) == len("2024-03"):
        return Point(date.fromisoformat(text + "-01"), YEAR | MONTH, "month")
    if len(text) <= len("2024-03-13"):
        return Point(date.fromisoformat(text), FULL)
    moment = datetime.fromisoformat(text)
    return Point(moment.date(), FULL, "minute", clock=moment.hour * 3600 + moment.minute * 60)


def month_length(year: int, month: int) -> int:
    if month == 2:
        return 29 if year % 4 == 0 and (year % 100 != 0 or year % 400 == 0) else 28
    return 30 if month in (4, 6, 9, 11) else 31


def shifted(day: date, unit: str, count: int) -> date:
    """`count` units later. Raises ValueError or OverflowError beyond the years 1 to 9999."""
    if unit in DAYS:
        return day + timedelta(count * DAYS[unit])
    year, month = divmod(day.year * 12 + day.month - 1 + count * MONTHS[unit], 12)
    return date(year, month + 1, min(day.day, month_length(year, month + 1)))


def nth_weekday(first: date, last: date, weekday: int, count: int) -> date:
    """The `count`th such weekday (Monday is 1) from `first`, or back from `last` if it is negative."""
    if count > 0:
        return first + timedelta((weekday - first.isoweekday()) % 7 + 7 * (count - 1))
    return last - timedelta((last.isoweekday() - weekday) % 7 - 7 * (count + 1))


def easter(year: int) -> date:
    """Gregorian Easter Sunday, by the anonymous algorithm of 1876."""
    golden, (century, rest) = year % 19, divmod(year, 100)
    moon = (19 * golden + century - century // 4 - (century - (century + 8) // 25 + 1) // 3 + 15) % 30
    sunday = (32 + 2 * (century % 4) + 2 * (rest // 4) - moon - rest % 4) % 7
    month, day = divmod(moon + sunday - 7 * ((golden + 11 * moon + 22 * sunday) // 451) + 114, 31)
    return date(year, month, day + 1)


def extent(point: Point) -> tuple[date, date]:
    """The first and last day of a point."""
    day, grain = point.day, point.grain
    if point.days:
        return point.days
    if grain in MONTHS:
        size = MONTHS[grain]
        first = (day.year * 12 + day.month - 1) // size * size
        year, month = divmod(first + size - 1, 12)
        last = date(year, month + 1, month_length(year, month + 1))
        return date(max(first // 12, 1), first % 12 + 1, 1), last
    if grain in ("week", "weekend"):
        monday = day.toordinal() - day.weekday()
        start = monday + 5 if grain == "weekend" else monday
        return date.fromordinal(start), date.fromordinal(monday + 6)
    return day, day


def bounds(point: Point) -> tuple[str, str] | tuple[None, None]:
    """The first and last second of a point, if it has a place on the calendar."""
    if point.impossible or point.prefix == "BC" or not _is_placed(point):
        return None, None
    first, last = extent(point)
    if not point.is_time:
        return first.isoformat() + DAY_START, last.isoformat() + DAY_END
    start, end = point.hours or (point.clock, point.clock + (59 if point.grain == "minute" else 0))
    midnight = datetime(first.year, first.month, first.day)
    return (midnight + timedelta(0, start)).isoformat(), (midnight + timedelta(0, end)).isoformat()


def _is_placed(point: Point) -> bool:
    if point.grain == "month":
        return point.known & (YEAR | MONTH) == YEAR | MONTH
    if point.grain in MONTHS or point.grain == "season":
        return bool(point.known & YEAR) and (point.grain not in ("half", "quarter") or point.known > YEAR)
    return point.known == FULL


def value(point: Point) -> str:
    """The point in TimeML's notation."""
    day, known, grain = point.day, point.known, point.grain
    if grain in ("week", "weekend"):
        year, week, _ = day.isocalendar()
        text = f"{year:04}-W{week:02}" if known == FULL else "XXXX-WXX"
        return text + "-WE" if grain == "weekend" else text
    text = f"{day.year:04}" if known & YEAR else "XXXX"
    if grain in _YEAR_DIGITS:
        return point.prefix + text[: _YEAR_DIGITS[grain]]
    text = point.prefix + text
    if grain == "year":
        return text
    if grain == "season":
        return f"{text}-{point.code}"
    if grain in ("half", "quarter"):
        number = (day.month - 1) // MONTHS[grain] + 1 if known & MONTH else "X"
        return f"{text}-{grain[0].upper()}{number}"
    text += f"-{day.month:02}" if known & MONTH else "-XX"
    if grain == "month":
        return text
    if known & DAY:
        text += f"-{point.impossible or day.day:02}"
    else:
        text = f"XXXX-WXX-{day.isoweekday()}" if known == WEEKDAY else text + "-XX"
    if grain == "day":
        return text
    if grain == "part":
        return f"{text}T{point.code}"
    text += f"T{point.clock // 3600:02}:{point.clock // 60 % 60:02}"
    return text + (f":{point.clock % 60:02}" if grain == "second" else "") + point.zone


def distance(start: Point, end: Point) -> list[tuple[int, str]] | None:
    """The time between two points of one grain, as amounts of units; None if it cannot be told."""
    if start.grain != end.grain or start.known != end.known or start.prefix != end.prefix:
        return None
    if start.impossible or end.impossible or not (start.is_time or _is_placed(start)):
        return None
    grain, days = start.grain, (end.day - start.day).days
    if grain in MONTHS:
        first, last = ((p.day.year * 12 + p.day.month - 1) // MONTHS[grain] for p in (start, end))
        amounts = [(first - last if start.prefix == "BC" else last - first, grain)]
    elif grain == "day":
        amounts = [(days, grain)]
    elif grain == "week":
        amounts = [((days + start.day.weekday()) // 7, grain)]
    elif grain in ("minute", "second"):
        days, seconds = divmod(days * 86400 + end.clock - start.clock, 86400)
        amounts = [(days, "day"), (seconds // 3600, "hour"), (seconds // 60 % 60, "minute")]
        amounts.append((seconds % 60, "second"))
    else:
        return None
    return None if amounts[0][0] < 0 else [amount for amount in amounts if amount[0]] or None
