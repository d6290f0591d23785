"""The values of the columns that `--keep` copies to the output."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence
from math import isfinite
from typing import Any

from eustime_fst.model import Record

#: What a kept column's name starts with in a flat table.
PREFIX = "meta."


def plain(value: Any) -> Any:
    """The value as JSON can hold it."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value if isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): plain(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return value.isoformat() if hasattr(value, "isoformat") else str(value)


def as_json(value: Any) -> str:
    """With an escape for half a surrogate pair, which no file can hold."""
    text = _encode(value)
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def as_text(value: Any) -> str | None:
    """For a cell or a comment: a string as it is, and any other value as JSON."""
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="replace").decode()
    return None if value is None else as_json(value)


def texts(meta: Record) -> list[tuple[str, str]]:
    """The names and values of those that have one."""
    return [(name, text) for name, value in meta.items() if (text := as_text(value))]


def table_columns(names: Sequence[str], metas: Sequence[Record | None]) -> dict[str, list[str | None]]:
    """For each name, a cell for each document."""
    return {PREFIX + name: [as_text(meta[name]) if meta else None for meta in metas] for name in names}


def after_first_line(head: bytes, lines: Iterable[str]) -> bytes:
    first, end, rest = head.partition(b"\n")
    return first + end + "".join([line + "\n" for line in lines]).encode() + rest if end else head


def xml_comment(meta: Record) -> str:
    """Neither TimeML nor NAF has an element for it. The escapes are JSON's, of what a comment cannot hold."""
    text = re.sub("(?<=-)-|[\ufffe\uffff]", lambda found: f"\\u{ord(found[0]):04x}", as_json(meta))
    return f"<!-- meta {text} -->"
