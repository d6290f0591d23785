"""Where the document date lies on the calendar."""

from __future__ import annotations

from datetime import date


def date_bounds(dct: str | None) -> tuple[str, str] | None:
    """The document date's first second, and a value that sorts just after its last."""
    if not dct:
        return None
    dct = dct[:19]
    return dct + "0001-01-01T00:00:00"[len(dct) :], dct + "9999-12-31T23:59:59"[len(dct) :] + "+"


def days_before(dct: str, count: int) -> str:
    return date.fromordinal(max(date.fromisoformat(dct[:10]).toordinal() - count, 1)).isoformat()
