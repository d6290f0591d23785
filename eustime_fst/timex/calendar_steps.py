"""Folds a meaning's calendar operations over a reference point."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date, timedelta
from typing import TYPE_CHECKING, NamedTuple

from eustime_fst.timex import calendar
from eustime_fst.timex.calendar import DAY, FULL, MONTH, MONTHS, SECONDS, WEEKDAY, YEAR, Point
from eustime_fst.timex.operations import Operation

if TYPE_CHECKING:
    from eustime_fst.timex.calendar_tables import CalendarTables
    from eustime_fst.timex.meaning import Length, Meaning

Watcher = Callable[[Operation, Point, Point], None]


class Aim(NamedTuple):
    """Which occurrence of a bare field is meant. `way` is -1 or 1; 0 is the nearest, None the reference's."""

    way: int | None
    #: The occurrence that holds the reference does not count.
    strict: bool = False
    #: The evidence is weak: it gives way to the nearest occurrence rather than reach far.
    soft: bool = False
    #: An occurrence so many days the other way still counts.
    grace: int = 0


STAY, NEAREST = Aim(None), Aim(0)

#: How many days a soft aim reaches, by cycle.
_SOFT_REACH = {"year": 245, "month": 20, "week": 7}
#: What a reference must tell for a search in each cycle.
_NEEDS = {"year": YEAR | MONTH, "month": MONTH | DAY, "week": FULL, "day": FULL}
#: What each grain keeps of a reference's known fields.
_KEEPS = dict.fromkeys(MONTHS, YEAR) | dict.fromkeys(("half", "quarter", "month"), YEAR | MONTH)
#: With no part of the day to tell, the hours of a twelve-hour dial are those from 08:00.
_DIAL_START = 8
#: A year in two digits lies at most so far after the reference.
_SHORT_YEAR_REACH = 10
_FINER = {"millennium": (10, "century"), "century": (100, "year"), "decade": (10, "year")}
_FINER |= {"year": (12, "month"), "half": (6, "month"), "quarter": (3, "month"), "month": (30, "day")}
_FINER |= {"week": (7, "day"), "day": (24, "hour")}


def locate(
    meaning: Meaning, ref: Point, aim: Aim, tables: CalendarTables, watch: Watcher | None = None
) -> Point:
    """The point that a meaning names. Raises ValueError or OverflowError if it is off the calendar."""
    cycle = meaning.cycle
    if cycle is None or aim.way is None:
        return _fold(meaning, ref, tables, watch)
    if ref.known & _NEEDS[cycle] != _NEEDS[cycle] and not (cycle == "year" and ref.days and ref.known & YEAR):
        # "Next May" may fall in either of two years, if the reference is only a year.
        if meaning.seek in ("next", "last") and ref.known & YEAR:
            if meaning.anchor and cycle == "year" and ref.grain == "year":
                ref = ref._replace(day=calendar.shifted(ref.day, cycle, aim.way))
            else:
                ref = ref._replace(known=0)
        return _fold(meaning, ref, tables, watch)
    if cycle == "day":
        point = _fold(meaning, ref, tables, None)
        turns = int(aim.way == 1 and _second(point) <= _second(ref) and point.day == ref.day)
    else:
        turns, point = _search(meaning, ref, aim, cycle, tables)
        if watch is None:
            return point
    moved = ref._replace(day=calendar.shifted(ref.day, cycle, turns))
    if watch and turns:
        watch(("seek", cycle, turns), ref, moved)
    return _fold(meaning, moved, tables, watch)


def _second(point: Point) -> int:
    return point.hours[0] if point.hours else point.clock


def _search(meaning: Meaning, ref: Point, aim: Aim, cycle: str, tables: CalendarTables) -> tuple[int, Point]:
    """How many cycles from the reference's the wanted occurrence lies, and that occurrence."""
    start, end = (ref.day, ref.day) if ref.known & DAY else calendar.extent(ref)

    def attempt(turns: int) -> tuple[int, int, Point]:
        point = _fold(meaning, Point(calendar.shifted(ref.day, cycle, turns), ref.known), tables, None)
        first, last = calendar.extent(point)
        return (first - end).days if end < first else min((last - start).days, 0), turns, point

    found = [attempt(0)]
    gap = found[0][0]
    if gap or aim.strict:
        found.append(attempt((-1 if gap > 0 else 1) if gap else aim.way or 0))
        if aim.strict and not found[1][0]:
            # A period that runs over the new year may hold the reference from the neighbouring one.
            found.append(attempt(2 * found[1][1]))
    if any(point.impossible for _, _, point in found):
        # 29 February, or a 31st: look further for a year or month that has it.
        wider = [attempt(turns) for turns in range(-8, 9)]
        found = [item for item in wider if not item[2].impossible] or found
    found.sort(key=lambda item: (abs(item[0]), abs(item[1])))
    for gap, turns, point in found:
        if (
            aim.way
            and gap * aim.way + aim.grace >= aim.strict
            and not (aim.soft and abs(gap) > _SOFT_REACH[cycle])
        ):
            return turns, point
    return found[0][1:]


def _fold(meaning: Meaning, ref: Point, tables: CalendarTables, watch: Watcher | None) -> Point:
    # The grain "" says that no step has fixed anything yet.
    point = Point(ref.day, ref.known, "", clock=ref.clock) if meaning.steps else ref
    for step in meaning.steps:
        name, field, argument = step
        if name == "add":
            after = add(point, str(field), int(argument))
        elif name == "nth":
            after = _nth(point, str(field), int(argument), meaning)
        elif name == "widen":
            after = Point(point.day, point.known, str(field))
        elif field in ("east", "west"):
            after = point._replace(zone=_offset(str(field), int(argument)))
        elif field in ("period", "part"):
            after = _set_named(point, str(field), str(argument), tables)
        elif field in SECONDS:
            after = _set_clock(point, str(field), int(argument), meaning, tables)
        else:
            after = _set(point, str(field), int(argument))
        if watch:
            watch(step, point if point.grain else ref, after)
        point = after
    if meaning.zone:
        point = point._replace(zone=tables.zones[meaning.zone])
    if "bc" in meaning.marks or "fiscal" in meaning.marks:
        point = point._replace(prefix="BC" if "bc" in meaning.marks else "FY")
    return point


def _offset(side: str, hours: int) -> str:
    """A time zone in whole hours, which may be written with its minutes: 0200."""
    return f"{'+' if side == 'east' else '-'}{hours // 100 or hours:02}" if hours else "Z"


def add(point: Point, unit: str, count: int) -> Point:
    if point.impossible:
        return point
    if unit in SECONDS:
        days, clock = divmod(point.clock + count * SECONDS[unit], 86400)
        return Point(point.day + timedelta(days), point.known, "minute", clock=clock)
    known = point.known & _KEEPS.get(unit, FULL)
    if count and not point.grain and known & YEAR and known != _KEEPS.get(unit, FULL):
        known = 0  # The day before some day of May need not be in May.
    return Point(calendar.shifted(point.day, unit, count), known, unit)


def moved_by(ref: Point, lengths: tuple[Length, ...], way: int) -> Point | None:
    """The point that lies some lengths before or after `ref`, in the grain of the finest."""
    point = ref
    for amount, unit in lengths:
        if isinstance(amount, str) or not (unit in _FINER or unit in SECONDS):
            return None
        while amount != int(amount) and unit in _FINER:
            amount, unit = round(amount * _FINER[unit][0], 6), _FINER[unit][1]
        if unit in SECONDS and ref.grain not in ("minute", "second"):
            if ref.is_time or amount * SECONDS[unit] < 86400:
                return None
            amount, unit = amount * SECONDS[unit] // 86400, "day"
        elif unit in SECONDS:
            amount, unit = amount * SECONDS[unit], "second"
        point = add(point._replace(known=ref.known, grain=""), unit, way * int(amount))
    return point


def _set(point: Point, field: str, number: int) -> Point:
    day, known = point.day, point.known
    if field in ("millennium", "century"):
        # The first of them holds the year 1; there is no year 0 to stand in.
        return Point(date(max((number - 1) * MONTHS[field] // 12, 1), 1, 1), YEAR, field)
    if field in ("short-decade", "short-year"):
        if number >= 100:
            pass
        elif point.grain == "century":
            number += day.year // 100 * 100
        elif field == "short-decade":
            number += 1900
        else:
            latest = day.year + _SHORT_YEAR_REACH if known & YEAR else 2029
            number = latest - (latest - number) % 100
        field = field.removeprefix("short-")
    if field in ("decade", "year"):
        return Point(date(number, 1, 1), YEAR, field)
    if field in ("half", "quarter", "month"):
        return Point(date(day.year, (number - 1) * MONTHS[field] + 1, 1), known & YEAR | MONTH, field)
    if field == "week":
        return Point(date.fromisocalendar(day.year, number, 1), FULL if known & YEAR else 0, field)
    if field == "weekend":
        return point if point.grain == "weekend" else Point(day, known if known == FULL else 0, field)
    if field == "day":
        if not 1 <= number <= 99:
            raise ValueError(number)
        known = known & (YEAR | MONTH) | DAY
        last = calendar.month_length(day.year, day.month) if known & MONTH else 31
        day = date(day.year, day.month if known & MONTH else 1, min(number, last))
        return Point(day, FULL if known == FULL - WEEKDAY else known, impossible=number * (number > last))
    if point.grain == "day":
        return point  # A weekday beside a date only repeats it.
    is_placed = known == FULL and point.grain in ("", "week", "weekend")
    return Point(day + timedelta(number - day.isoweekday()), FULL if is_placed else WEEKDAY)


def _set_named(point: Point, field: str, name: str, tables: CalendarTables) -> Point:
    if field == "part":
        hours = tables.parts[name].start * 3600, tables.parts[name].end * 3600 - 1
        known = point.known if point.grain != "weekend" else 0
        return Point(point.day, known, "part", name, hours=hours, impossible=point.impossible)
    period = tables.periods[name]
    first, last = days = period.days(point.day.year)
    is_fixed = period.month and not period.weekday
    known = FULL if point.known & YEAR else (MONTH | DAY if is_fixed else 0)
    if period.grain == "season":
        # A winter belongs to the year in which it ends.
        return Point(last, known & YEAR, "season", name, days=days)
    day = first + (last - first) // 2 if period.grain == "week" else first
    return Point(day, known & _KEEPS.get(period.grain, FULL), period.grain, days=days)


def _set_clock(point: Point, field: str, number: int, meaning: Meaning, tables: CalendarTables) -> Point:
    if number > (24 if field == "hour" else 59):
        raise ValueError(number)
    if field != "hour":
        return point._replace(grain=field, clock=point.clock + number * SECONDS[field])
    day = point.day
    if 1 <= number <= 12 and (point.grain == "part" or "dial" in meaning.marks):
        start = tables.parts[point.code].dial if point.grain == "part" else _DIAL_START
        number = start + (number - start) % 12
    elif point.grain == "part" and number == 0 and tables.parts[point.code].end > 24:
        number = 24
    if number > 24 or (number == 24 and any(step[1] == "minute" and step[2] for step in meaning.steps)):
        # The small hours of a named day's night fall on the next day.
        number, day = number - 24, day + timedelta(meaning.cycle != "day")
    known = point.known if point.grain != "weekend" else 0
    return Point(day, known, "minute", clock=number * 3600, impossible=point.impossible)


def _nth(point: Point, unit: str, count: int, meaning: Meaning) -> Point:
    frame = point if point.grain else point._replace(grain="year" if unit == "month" else "month")
    first, last = calendar.extent(frame)
    is_placed = calendar.bounds(frame)[0] is not None
    if unit in ("weekday", "weekend", "week"):
        # A week belongs to the month that has its Thursday, as an ISO week does to its year.
        named = next((int(step[2]) for step in meaning.steps if step[:2] == ("set", "weekday")), 1)
        day = calendar.nth_weekday(first, last, {"weekend": 6, "week": 4}.get(unit, named), count)
        known = FULL if is_placed and first <= day <= last else frame.known & (YEAR | MONTH)
        return Point(day if known == FULL else first, known, "day" if unit == "weekday" else unit)
    day = calendar.shifted(first, unit, count - 1) if count > 0 else calendar.shifted(last, unit, count + 1)
    return Point(day, (FULL if is_placed else frame.known) & _KEEPS.get(unit, FULL), unit)
