"""Where a time lies on the calendar, and on which side of the document date."""

from __future__ import annotations

from datetime import date

from eustime_fst.model import Timex

Bounds = tuple[str, str]


def bounds(timex: Timex) -> Bounds | None:
    """Where it lies on the calendar. The end sorts after its last second."""
    if timex.earliest and timex.latest and timex.type in ("DATE", "TIME"):
        return timex.earliest, timex.latest + "+"
    return None


def side(timex: Timex, today: Bounds | None) -> str:
    """Its relation to the document date, where that is BEFORE, AFTER or IS_INCLUDED."""
    if today is None or not timex.earliest or not timex.latest:
        return ""
    if timex.latest < today[0]:
        return "BEFORE"
    if timex.earliest > today[1]:
        return "AFTER"
    return "IS_INCLUDED" if today[0] <= timex.earliest and timex.latest < today[1] else ""


def date_bounds(dct: str | None) -> Bounds | None:
    """The document date's first second, and a value that sorts just after its last."""
    if not dct:
        return None
    dct = dct[:19]
    return dct + "0001-01-01T00:00:00"[len(dct) :], dct + "9999-12-31T23:59:59"[len(dct) :] + "+"


def days_before(dct: str, count: int) -> str:
    return date.fromordinal(max(date.fromisoformat(dct[:10]).toordinal() - count, 1)).isoformat()
