"""Document dates, from the ways that people write them to ISO 8601."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time
from functools import lru_cache

from eustime_fst.errors import InputError
from eustime_fst.pipeline.date_words import DateWords, folded, shipped_words

#: The orders that settle a date such as 03/04/2024.
DATE_ORDERS = ("dmy", "mdy", "ymd")
_MAX_LENGTH = 120
_CLOCK = (
    r"(?:(?<=\d)t|(?<![\d:]))(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?"
    r"(?:\s*([ap])\.?m\b\.?)?(?:\s*(?:z\b|[+-]\d\d(?::?\d\d)?\b))?"
)


def parse_dct(value: object, order: str | None = None, words: DateWords | None = None) -> str:
    """``2024-03-13`` or ``2024-03-13T10:30``, from a string, a number or a date object.

    The time stays as it was written, without its zone; midnight is the bare day. `order` is one of
    `DATE_ORDERS`. Raises InputError for what is not a whole date, or could be two.
    """
    if isinstance(value, str):
        return _parse(value, order, words)
    if isinstance(value, datetime) and value == value:  # pandas' missing date is a datetime too
        return _iso(value.date(), value.time())
    if isinstance(value, date) and not isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return _parse(str(value), order, words)


def find_dct(name: str, order: str | None = None, words: DateWords | None = None) -> str:
    """The date in a file's name, or else in its folders: ``berria_2024-03-13.txt``, ``2024/03/13/a.txt``."""
    shapes = (
        r"\d{4}([-_./ ])\d\d?\1\d\d?",
        r"\d\d?([-_. ])\d\d?\1\d{4}",
        r"(?:1[5-9]|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d(?=(?:\d{4}|\d{6})?(?!\d))",
    )
    name = name.replace("\\", "/")
    base = name.rpartition("/")[2]
    for place in (base, name):
        for shape in shapes:
            if found := list(re.finditer(rf"(?<!\d){shape}" + r"(?!\d)" * (shape != shapes[-1]), place)):
                return _parse(found[-1][0], order, words)
        try:
            return _parse(base.rpartition(".")[0] or base, order, words)
        except InputError:
            continue
    raise InputError("the file's name holds no date such as 2024-03-13")


def dateline(line: str, order: str | None = None, words: DateWords | None = None) -> str:
    """The date that a line is, or that it holds beside a label or a place: ``Bilbo, 2024-03-13``."""
    parts = [line, line.partition(",")[2], line.partition(":")[2], *re.split(r"[,|()]| [-–—] ", line)]
    parts += re.findall(r"\d+[-/.]\d+[-/.]\d+(?:T[\d:]+)?", line)
    errors = []
    for part in filter(None, parts):
        try:
            return _parse(part, order, words)
        except InputError as error:
            errors.append(error)
    # An ambiguous date says more than the words around it do.
    raise next((error for error in errors if "--date-order" in error.cause), errors[0])


def _iso(day: date, clock: time | None) -> str:
    # Spreadsheets and data frames store a bare date as midnight.
    if clock is None or clock.replace(microsecond=0) == time():
        return day.isoformat()
    return f"{day}T{clock.isoformat('seconds' if clock.second else 'minutes')}"


@lru_cache(maxsize=4096)
def _parse(value: str, order: str | None, words: DateWords | None) -> str:
    if re.fullmatch(r"\d{4}-\d\d-\d\d(T([01]\d|2[0-3]):\d\d)?", value):
        with suppress(ValueError):
            moment = datetime.fromisoformat(value)
            return _iso(moment.date(), moment.time())
    shown = repr(value if len(value) <= 40 else value[:40] + "...")
    try:
        return _parse_loosely(value, order, words)
    except InputError as error:
        raise InputError(f"the date {shown} {error.cause}") from None
    except (ValueError, OverflowError):
        raise InputError(f"the date {shown} is not in the calendar") from None


def _unreadable() -> InputError:
    return InputError("cannot be read; write a year, month and day, like 2024-03-13 or 2024-03-13T10:30")


def _parse_loosely(value: str, order: str | None, words: DateWords | None) -> str:
    if len(value) > _MAX_LENGTH:
        raise _unreadable()
    text = folded(value)
    if re.fullmatch(r"\d{13}|1[0-8]\d{8}", text):
        moment = datetime.fromtimestamp(int(text[:10]), UTC)
        return _iso(moment.date(), moment.time())
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text):
        raise InputError("is a spreadsheet's serial number; format the column as dates and save it again")
    if packed := re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:t?(\d\d):?(\d\d):?(\d\d)?z?)?", text):
        year, month, day, hour, minute, second = (int(part or 0) for part in packed.groups())
        return _iso(date(year, month, day), time(hour, minute, second))
    clock = None
    if found := re.search(_CLOCK, text):
        hour = int(found[1]) % 12 + 12 * (found[4] == "p") if found[4] else int(found[1])
        clock = time(hour, int(found[2]), int(found[3] or 0))
        text = f"{text[: found.start()]} {text[found.end() :]}"
    months = {(words or shipped_words()).month(word) for word in re.findall(r"[^\W\d_]+", text)} - {0}
    if len(months) > 1 or None in months:
        raise _unreadable()
    return _iso(_day(re.findall(r"\d+", text), months.pop() or 0 if months else 0, order), clock)


def _day(digits: list[str], month: int, order: str | None) -> date:
    if len(digits) != (2 if month else 3):
        raise _unreadable()
    years = [index for index, number in enumerate(digits) if len(number) > 2]
    if not years:
        if order is None:
            raise InputError("has a short year; say where it is with --date-order dmy, mdy or ymd")
        # As in POSIX, 69 to 99 are in the 1900s.
        years = [0 if order == "ymd" else len(digits) - 1]
        short = int(digits[years[0]])
        digits[years[0]] = str(short + (1900 if short >= 69 else 2000))
    if len(years) > 1 or len(digits[years[0]]) != 4 or (years == [1] and not month):
        raise _unreadable()
    year = int(digits.pop(years[0]))
    if month:
        return date(year, month, int(digits[0]))
    first, second = map(int, digits)
    if years == [0] or order == "mdy":
        return date(year, first, second)
    if order != "dmy" and first != second and 0 < first <= 12 and 0 < second <= 12:
        raise InputError("may have the day or the month first; say which with --date-order dmy or mdy")
    return date(year, second, first) if order == "dmy" or second <= 12 else date(year, first, second)
