"""Many JSON lines at once, as columns. Each step is one call for all the lines."""

from __future__ import annotations

from collections.abc import Callable
from itertools import repeat
from operator import add, itemgetter
from typing import Any

from eustime_fst.decoding.columns import place


def objects_of(lines: list[str], scan: Callable[[str, int], tuple[Any, int]], depth: int) -> list[Any] | None:
    """The lines' objects, or None unless each line is one object, with at most `depth` brackets in it."""
    lines = list(map(str.strip, lines, repeat(" \t")))
    try:
        # Where no value starts, the scanner's StopIteration cuts the list short.
        scanned = list(map(scan, lines, repeat(0)))
    except (ValueError, RecursionError):
        return None
    lengths, records = list(map(len, lines)), list(map(itemgetter(0), scanned))
    if list(map(itemgetter(1), scanned)) != lengths or set(map(type, records)) != {dict}:
        return None
    brackets = map(add, map(str.count, lines, repeat("[")), map(str.count, lines, repeat("{")))
    return None if max(lengths) > 2 * depth and max(brackets) > depth else records


def columns_of(records: list[Any], names: tuple[str, ...]) -> list[list[Any]] | None:
    """Each name's values, with None for a missing one. None if a name is nested, or spelt in two ways."""
    shapes, columns = set(map(tuple, records)), []
    for name in names:
        places = set(filter(None, map(place, repeat(name), shapes)))
        if len(places) > 1 or any(at.inside for at in places):
            return None
        columns.append(list(map(dict.get, records, repeat(places.pop().key if places else None))))
    return columns
