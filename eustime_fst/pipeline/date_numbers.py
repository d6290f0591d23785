"""Document dates that are one number: a year, a packed date or a Unix time, told apart by their size."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta

from eustime_fst.errors import InputError

_YEAR = r"(?:1\d|2[01])\d\d"
_PACKED = r"(\d{4})(\d\d)(\d\d)(?:(\d\d)(?:(\d\d)(?:(\d\d)(?:\d\d\d)?)?)?)?"
_EPOCH = datetime(1970, 1, 1)
#: A Unix time is in the first of seconds, milli-, micro- and nanoseconds that puts it before 2100.
_MOST_SECONDS = 4_102_444_800


def iso(day: date, clock: time | None) -> str:
    # Spreadsheets and data frames store a bare date as midnight.
    if clock is None or clock.replace(microsecond=0) == time():
        return day.isoformat()
    return f"{day}T{clock.isoformat('seconds' if clock.second else 'minutes')}"


def from_number(whole: str, fraction: str) -> str | None:
    """The date of the digits before and after a decimal point. None if it is no certain one."""
    if len(whole) == 5 and whole.isdigit():
        raise InputError("is a spreadsheet's serial number; format the column as dates and save it again")
    # A column of numbers with a gap in it is saved as 2019.0.
    if not fraction.strip("0") and (written := _written(whole)):
        return written
    if len(whole) == 4 and len(fraction) == 2 and _written(whole):
        return date(int(whole), int(fraction), 1).isoformat()[:7]
    return _unix_time(whole)


def _written(digits: str) -> str | None:
    if re.fullmatch(_YEAR, digits):
        return digits
    # With 01 to 12 in the middle, six digits may as well be a day with a short year.
    if re.fullmatch(r"(19|20)(1[3-9]|[2-9]\d|00)(0[1-9]|1[0-2])", digits):
        return f"{digits[:4]}-{digits[4:]}"
    packed = re.fullmatch(_PACKED, digits)
    is_recent = re.match(_YEAR, digits)
    # Today's Unix times have ten digits, and those in milliseconds before 2001 have twelve.
    if packed is None or (len(digits) == 10 and digits < "19") or (len(digits) in (10, 12) and not is_recent):
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in packed.groups())
    try:
        return iso(date(year, month, day), time(hour, minute, second))
    except ValueError:
        if is_recent and len(digits) in (8, 14):
            raise
        return None


def _unix_time(whole: str) -> str | None:
    # Fewer digits are more often a placeholder, or a date in another order, than a moment near 1970.
    digits = whole.lstrip("-")
    if len(digits) < (5 if digits != whole else 8) or digits[0] == "0":
        return None
    if re.fullmatch(rf"{_YEAR}\d{{4}}|[0-3]\d[0-3]\d{_YEAR}", whole):
        return None
    for unit in (1, 10**3, 10**6, 10**9):
        if abs(seconds := int(whole) // unit) < _MOST_SECONDS:
            moment = _EPOCH + timedelta(seconds=seconds)
            return iso(moment.date(), moment.time())
    return None
