"""Finds the columns that a user names among those of a table or a record, whatever its format.

A name matches in any letter case. Its dots lead into nested values, unless a column has them in its own name.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from eustime_fst.errors import InputError

COLUMN_HINT = "; name the columns with --text-column, --id-column, --dct-column and --keep"
#: What `dig` gives where there is no such key, as opposed to a key whose value is null.
ABSENT: Any = object()
#: In a table's shape, a column whose cells have keys of their own.
OPEN: Any = object()


class Place(NamedTuple):
    """A column or key, and the dotted name of what is wanted inside it, if anything."""

    key: Any
    inside: str = ""


class Columns(NamedTuple):
    """None takes the columns `id` and `dct` where they exist."""

    text: str = "text"
    id: str | None = None
    dct: str | None = None
    keep: tuple[str, ...] = ()

    @property
    def required(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (self.text, self.id, self.dct, *self.keep))))

    def match(self, shape: Mapping[Any, Any]) -> tuple[Place | None, ...]:
        """The `places` in a table that must have the named ones.

        Under each column, `shape` has that of its fields, `OPEN`, or None for plain cells.
        """
        if missing := [name for name in self.required if dig(shape, name) is ABSENT]:
            raise absent(missing, dotted_names(shape))
        return places(*self, tuple(shape))


@lru_cache(maxsize=256)
def places(
    text: str, id: str | None, dct: str | None, keep: tuple[str, ...], keys: tuple[Any, ...]
) -> tuple[Place | None, ...]:
    """Of the text, the id, the date and each kept column. It is asked for each JSON record."""
    return tuple(place(name, keys) for name in (text, id or "id", dct or "dct", *keep))


def folded(name: object) -> str:
    text = str(name).strip().lower()
    if text.isascii():
        return text
    from unicodedata import normalize

    return normalize("NFC", text)


@lru_cache(maxsize=256)
def place(name: str, keys: tuple[Any, ...]) -> Place | None:
    known = {folded(key): key for key in keys}
    parts = name.split(".") if isinstance(name, str) else [name]
    for count in range(len(parts), 0, -1):
        head, inside = name if count == len(parts) else ".".join(parts[:count]), ".".join(parts[count:])
        if head in keys or folded(head) in known:
            return Place(head if head in keys else known[folded(head)], inside)
    return None


def dig(value: Any, name: str) -> Any:
    """What a dotted name leads to, or `ABSENT`. A number counts a list's items from 0."""
    while name and value is not OPEN:
        if isinstance(value, list) and value and isinstance(value[0], tuple):  # an Arrow map
            value = dict(value)
        if isinstance(value, Mapping) and (found := place(name, tuple(value))):
            value, name = value[found.key], found.inside
            continue
        first, _, name = name.partition(".")
        if not (isinstance(value, list) and first.isdecimal() and int(first[:18]) < len(value)):
            return ABSENT
        value = value[int(first[:18])]
    return value


def inside(value: Any, name: str) -> Any:
    """As `dig`, with None for what is absent."""
    found = dig(value, name)
    return None if found is ABSENT else found


def dotted_names(shape: Mapping[Any, Any], depth: int = 3) -> list[str]:
    names = []
    for key, value in shape.items():
        nested = dotted_names(value, depth - 1) if depth and isinstance(value, Mapping) else []
        names += [f"{key}.{name}" for name in nested] or [str(key)]
    return names


def absent(missing: Iterable[str], found: Iterable[str], where: str = "") -> InputError:
    names = ", ".join(filter(None, found))[:120] or "none"
    return InputError(f"no column {', '.join(map(repr, missing))}{where} (found: {names})")


class Sightings:
    """Which of the named keys no record has had so far. Unlike a table's rows, records may differ."""

    def __init__(self, columns: Columns) -> None:
        self.unseen = list(columns.required)
        #: The keys of the first record that was looked at.
        self.found: list[str] | None = None

    def may_be_in(self, json: str) -> bool:
        """Whether it is worth parsing the text to look."""
        ends = [folded(name.rpartition(".")[2]) for name in self.unseen]
        if self.found is None or not all(end.isascii() and end.isidentifier() for end in ends):
            return True
        return re.search(rf'(?:{"|".join(ends)})\s*"\s*:', json.lower()) is not None

    def look_in(self, records: Iterable[Any]) -> None:
        for record in records:
            if isinstance(record, dict):
                self.found = dotted_names(record) if self.found is None else self.found
                self.unseen = [name for name in self.unseen if dig(record, name) is ABSENT]
                if not self.unseen:
                    return

    def check(self) -> None:
        if self.unseen and self.found is not None:
            raise InputError(absent(self.unseen, self.found, " in any record").cause + COLUMN_HINT)
