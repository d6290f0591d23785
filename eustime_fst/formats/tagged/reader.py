"""A shard's documents, each with its text: the one that it carries, or else the one that its items spell."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from operator import itemgetter

from eustime_fst.decoding.lines import MAX_RECORD
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Entry, Item, ReadOptions, Source, make_entry
from eustime_fst.formats.tagged.records import RECORDS
from eustime_fst.model import Record

NO_TEXT = "holds the marked words but not the text; tag with --layers all, or --to timeml, to keep that"


def read(source: Source, options: ReadOptions, format: str) -> Iterator[Item]:
    for found in RECORDS[format](source):
        try:
            yield found if isinstance(found, InputError) else _entry(*found, source.name, options)
        except InputError as error:
            yield InputError(error.cause, source.name, error.line)


def _entry(line: int, record: Record, path: str, options: ReadOptions) -> Entry | InputError:
    text, sentences = whole_text(record, line) or (None, None)
    if text is None:
        _warn(os.path.dirname(path) or ".")
        text = _spelt(record, line)
    entry = make_entry(text, record.get("id"), record.get("dct"), path, line, options)
    if isinstance(entry, Entry) and sentences:
        entry.sentences, entry.original = sentences, ("tokens", "")
    return entry


@cache
def _warn(folder: str) -> None:
    print(f"{folder}: warning: it {NO_TEXT}", file=sys.stderr)


def whole_text(record: Record, line: int) -> tuple[str, list[list[tuple[int, int]]] | None] | None:
    """The text and, if it was made of the tokens, their sentences. None if the record has neither."""
    for holder in (record, record.get("meta")):
        if isinstance(holder, dict) and isinstance(holder.get("text"), str):
            return holder["text"], None
    if not isinstance(tokens := record.get("tokens"), list):
        return None
    text = _spelt({"tokens": tokens}, line)
    if not all(type(token.get(key)) is int for token in tokens for key in ("start", "end", "sentence")):
        raise InputError("a token needs a start, an end and a sentence", None, line)
    sentences = groupby(tokens, itemgetter("sentence"))
    return text, [[(token["start"], token["end"]) for token in group] for _, group in sentences]


def _spelt(record: Record, line: int) -> str:
    """Each item's text at its offset, and spaces between them."""
    pieces, position = [], 0
    layers = (items for items in record.values() if isinstance(items, list))
    items = [item for items in layers for item in items]
    try:
        for start, text in sorted((item["start"], item["text"]) for item in items if item.get("text")):
            if start > MAX_RECORD:
                raise InputError(f"the document is longer than {MAX_RECORD:,} characters", None, line)
            pieces.append(" " * (start - position) + text[max(position - start, 0) :])
            position += len(pieces[-1])
    except (AttributeError, KeyError, TypeError):
        raise InputError("an item needs a start and a text", None, line) from None
    return "".join(pieces)
