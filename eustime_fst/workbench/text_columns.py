"""Plain text in columns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from eustime_fst.decoding.graphemes import padded, width


def aligned(rows: Iterable[Sequence[str]], indent: int = 0) -> list[str]:
    """A line for each row. A row's last cell does not widen its column."""
    rows = list(rows)
    widths = [max(map(width, column)) for column in zip_longest(*(row[:-1] for row in rows), fillvalue="")]
    return [(" " * indent + "  ".join(map(padded, row, [*widths, 0]))).rstrip() for row in rows]
