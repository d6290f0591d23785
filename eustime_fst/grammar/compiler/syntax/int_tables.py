"""Writes what core/base/int_tables.pxd reads: the row count, where each row starts, then the values."""

from __future__ import annotations

from array import array
from collections.abc import Iterable


def pack_rows(rows: Iterable[Iterable[int]]) -> bytes:
    first, values = array("i", [0]), array("i")
    for row in rows:
        values.extend(row)
        first.append(len(values))
    return bytes(array("i", [len(first) - 1]) + first + values)
