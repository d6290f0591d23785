"""Document dates, from the ways that people write them to ISO 8601."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import date, datetime, time
from functools import lru_cache

from eustime_fst.errors import InputError
from eustime_fst.pipeline.date_numbers import from_number, iso
from eustime_fst.pipeline.date_words import DateWords, folded, shipped_words

#: The orders that settle a date such as 03/04/2024.
DATE_ORDERS = ("dmy", "mdy", "ymd")
_MAX_LENGTH = 120
#: How programs write a missing value, in lower case.
_MISSING = frozenset(["", *r"na n/a n.a. #n/a <na> nan nat null none \n".split()])
_OFFSET = r"[+-]\d\d(?:[:']?\d\d'?)?(?!\d)"
_CLOCK = (
    r"(?:(?<=\d)t|(?<![\d:]))(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?"
    rf"(?:\s*([ap])\.?m\b\.?)?(?:\s*(?:z\b|{_OFFSET}))?"
)
#: Zones that are known without a clock before them.
_ZONES = (
    r"(?<=[\dz])\s*(?:\[[^\[\]]*\])+$",
    r"(?<![a-z])(?:gmt|utc)\s*[+-]\d\d?(?::?\d\d)?(?!\d)(?:\s*\(.*\)$)?",
    r"(?<=\d\d:\d\d)\s*\([^\d()]*\)$|(?<=[+-]\d{4})\s*\([^\d()]*\)$",
    r"(?<=\s)(?:africa|america|asia|atlantic|australia|etc|europe|indian|pacific|us)/[a-z_/-]+",
    r"(?<=\d)\s*(?:z|\+\d\d(?:[:']?\d\d'?)?)\s*$",
)
#: After a bare ISO date, a hyphen begins an offset only if some zone has it: 2024-03-13-10:30 is a time.
_WESTERN_DAY = r"(\d{4}(?:-\d\d){0,2}) ?-(?:(?:0\d|1[0-2]):00|0[2349]:30)|(\d{4}-\d\d-\d\d|\d{8}) ?-[01]\d00"
_PACKED_TIME = (
    rf"(?:d:)?(\d{{4}})-?(\d\d)-?(\d\d)[t _]?(\d\d)(?::?(\d\d)(?::?(\d\d)(?:[.,]\d+)?)?)?(?: ?{_OFFSET})?"
    r"(?: \(?[a-z]{1,3}[tc]\)?)?"
)
#: What programs write, which needs no search. The group is a moment without its fraction and zone.
_ISO = (
    r"\d{4}-\d\d-\d\d|(\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):\d\d(?::\d\d)?)"
    r"(?:(?<=:\d\d:\d\d)\.\d{1,9})?(?:Z|[+-]\d\d:\d\d)?"
)
_YEAR = r"(?:1[5-9]|20)\d\d"
_WHOLE = len("2024-03-13")


def own_dct(value: object, order: str | None = None, words: DateWords | None = None) -> str | None:
    """As `parse_dct`, or None for a missing value."""
    if value is None or (value if isinstance(value, str) else str(value)).strip().lower() in _MISSING:
        return None
    return parse_dct(value, order, words)


def parse_dct(value: object, order: str | None = None, words: DateWords | None = None) -> str:
    """``2019``, ``2019-05``, ``2024-03-13`` or ``2024-03-13T10:30``, from a string, a number or a date.

    The time stays as it was written, without its zone; midnight is the bare day. `order` is one of
    `DATE_ORDERS`. Raises InputError for what is not a date, or could be two.
    """
    if isinstance(value, str):
        return _parse(value, order, words)
    if isinstance(value, datetime) and value == value:  # pandas' missing date is a datetime too
        return iso(value.date(), value.time())
    if isinstance(value, date) and not isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, float):
        # Three decimals, or 2019.25 would pass for a year and a month.
        value = int(value) if value.is_integer() else f"{value:.3f}"
    return _parse(value.decode(errors="replace") if isinstance(value, bytes) else str(value), order, words)


def find_dct(name: str, order: str | None = None, words: DateWords | None = None) -> str:
    """The date in a file's name, or else in its folders: ``berria_2024-03-13.txt``, ``2024/03/13/a.txt``."""
    shapes = (
        r"\d{4}([-_./ ])\d\d?\1\d\d?",
        r"\d\d?([-_. ])\d\d?\1\d{4}",
        rf"{_YEAR}(?:0[1-9]|1[0-2])[0-3]\d(?=(?:\d{{4}}|\d{{6}})?(?!\d))",
    )
    name = name.replace("\\", "/")
    folder, _, base = name.rpartition("/")
    stem, own = re.sub(r"(?:\.[^\W\d]\w*)+$", "", base), None
    with suppress(InputError):
        own = _parse_label(stem, order, words)
    for place in (base, name):
        for shape in shapes:
            if found := list(re.finditer(rf"(?<!\d){shape}" + r"(?!\d)" * (shape != shapes[-1]), place)):
                return _parse(found[-1][0], order, words)
        if own and len(own) >= _WHOLE:
            return own
    # A month or a year is taken only where no other number could make it a serial number.
    month = rf"({_YEAR})[-_./](0[1-9]|1[0-2])"
    part = (
        re.fullmatch(rf"\D*{month}\D*", stem)
        or re.search(rf"(?:^|/){month}$", folder)
        or re.fullmatch(rf"(?:\D*[-_ (])?({_YEAR})\D*", stem)
        or re.search(rf"(?:^|/)({_YEAR})$", folder)
    )
    if dates := [text for text in (part and "-".join(part.groups()), own) if text]:
        return max(dates, key=len)
    raise InputError("the file's name holds no date such as 2024-03-13")


def dateline(line: str, order: str | None = None, words: DateWords | None = None) -> str:
    """The date that a line is, or that it holds beside a label or a place: ``Bilbo, 2024-03-13``."""
    parts = [line, line.partition(",")[2], line.partition(":")[2], *re.split(r"[,|()]| [-–—] ", line)]
    parts += re.findall(r"\d+[-/.]\d+[-/.]\d+(?:T[\d:]+)?", line)
    # Any sentence may mention a month or a year, so one counts only after a short label.
    labelled = re.fullmatch(r"(?:[^\d,:]{1,30}[,:])?(.*)", line)
    errors, partial = [], None
    for part in filter(None, parts):
        try:
            if len(found := _parse_label(part, order, words)) >= _WHOLE:
                return found
            partial = found if labelled and part == labelled[1] else partial
        except InputError as error:
            errors.append(error)
    if partial:
        return partial
    # An ambiguous date says more than the words around it do.
    raise next((error for error in errors if "--date-order" in error.cause), errors[0])


def _parse_label(text: str, order: str | None, words: DateWords | None) -> str:
    """In a name or a line, most bare numbers are serial numbers."""
    dated = rf"{_YEAR}(?:\d{{4}}(?:\d{{4}}|\d{{6}})?)?|1\d{{7}}|1[0-8]\d{{8}}|\d{{13}}"
    if re.fullmatch(r"-?\d+", number := text.strip()) and not re.fullmatch(dated, number):
        raise InputError(f"the date {number[:40]!r} {_unreadable().cause}")
    return _parse(text, order, words)


@lru_cache(maxsize=4096)
def _parse(value: str, order: str | None, words: DateWords | None) -> str:
    if found := re.fullmatch(_ISO, value):
        with suppress(ValueError):
            moment = datetime.fromisoformat(found[1] or found[0])
            return iso(moment.date(), moment.time())
    shown = repr(value if len(value) <= 40 else value[:40] + "...")
    try:
        return _parse_loosely(value, order, words)
    except InputError as error:
        raise InputError(f"the date {shown} {error.cause}") from None
    except (ValueError, OverflowError):
        raise InputError(f"the date {shown} is not in the calendar") from None


def _unreadable() -> InputError:
    return InputError("cannot be read; write it like 2024-03-13, 2024-03-13T10:30, 2024-03 or 2024")


def _parse_loosely(value: str, order: str | None, words: DateWords | None) -> str:
    if len(value) > _MAX_LENGTH:
        raise _unreadable()
    text = _without_zone(folded(value).replace("\u2212", "-"))
    if number := re.fullmatch(r"(-?\d+)(?:[.,](\d+))?", text):
        if found_number := from_number(number[1], number[2] or ""):
            return found_number
        if not re.fullmatch(r"\d\d\.\d{4}", text):
            raise _unreadable()
    if packed := re.fullmatch(_PACKED_TIME, text):
        year, month, day, hour, minute, second = (int(part or 0) for part in packed.groups())
        return iso(date(year, month, day), time(hour, minute, second))
    # TimeML's way to leave out a day or a month.
    text = re.sub(r"^(\d{4}(?:-\d\d)?)(?:-xx)+$", r"\1", text)
    clock = None
    if found := re.search(_CLOCK, text):
        hour = int(found[1]) % 12 + 12 * (found[4] == "p") if found[4] else int(found[1])
        clock = time(hour, int(found[2]), int(found[3] or 0))
        text = f"{text[: found.start()]} {text[found.end() :]}"
    months = {(words or shipped_words()).month(word) for word in re.findall(r"[^\W\d_]+", text)} - {0}
    if len(months) > 1 or None in months:
        raise _unreadable()
    digits, month = re.findall(r"\d+", text), months.pop() or 0 if months else 0
    if clock is None and len(digits) < (2 if month else 3):
        return _month_or_year(digits, month)
    return iso(_day(digits, month, order), clock)


def _without_zone(text: str) -> str:
    for zone in _ZONES:
        text = re.sub(zone, " ", text).strip()
    day = re.fullmatch(_WESTERN_DAY, text)
    return day[1] or day[2] if day else text


def _month_or_year(digits: list[str], month: int) -> str:
    year, *rest = sorted(digits, key=len, reverse=True) or [""]
    if len(year) != 4 or (rest and len(rest[0]) > 2):
        raise _unreadable()
    first = date(int(year), int(rest[0]) if rest else month or 1, 1)
    return first.isoformat()[: 7 if rest or month else 4]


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
