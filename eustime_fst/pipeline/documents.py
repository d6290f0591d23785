"""Documents from the shapes that Python callers have them in."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, partial
from operator import index
from typing import Any

from eustime_fst.errors import InputError
from eustime_fst.model import Document
from eustime_fst.pipeline.blocks import MARK
from eustime_fst.pipeline.data_frames import frame_items
from eustime_fst.pipeline.date_words import DateWords
from eustime_fst.pipeline.document_dates import own_dct


def as_documents(items: Iterable[Any], dct: Any, words: DateWords | None) -> Iterator[Document | str]:
    """From a table, or from items that `as_document` takes. A string that gets no date stays a string."""
    if isinstance(items, str):
        raise TypeError("pipe, table and batches take many documents; call the pipeline itself on one text")
    return _each(iter(frame_items(items) or items), dct, words)


def _each(items: Iterable[Any], dct: Any, words: DateWords | None) -> Iterator[Document | str]:
    date = cache(partial(own_dct, dct, None, words))
    for place, item in enumerate(items):
        if type(item) is str:
            yield item if dct is None else Document(item, None, date())
            continue
        try:
            document = as_document(item, dct, words)
        except InputError as error:
            error.add_note(f"It is the document at place {place} of the input, counting from 0.")
            raise
        yield document


def as_document(item: Any, dct: Any = None, words: DateWords | None = None) -> Document:
    """From a string, a `Document`, a (text, dct) pair or a record. `dct` is the date if it has none."""
    text, id, date, sentences = item, None, None, None
    if isinstance(item, Document):
        text, id, date, sentences = item.text, item.id, item.dct, item.sentences
    elif isinstance(item, Mapping):
        text, id, date = item.get("text"), item.get("id"), item.get("dct")
    elif isinstance(item, tuple) and len(item) == 2:
        text, date = item
    if not isinstance(text, str):
        raise InputError(f"a document's text must be a string, not {type(text).__name__}")
    sentences = None if sentences is None else _checked(sentences, len(text))
    return Document(text, id, own_dct(date, None, words) or own_dct(dct, None, words), sentences)


class SpanError(InputError, ValueError):
    """A given token that does not fit its text."""


def _checked(sentences: Iterable[Iterable[Any]], length: int) -> list[list[tuple[int, int]]]:
    """A copy, as the tokens may be made after the caller has changed the original."""
    checked, reached = [], 0
    for number, sentence in enumerate(sentences, 1):
        spans = [(index(start), index(end)) for start, end in sentence]
        for start, end in spans:
            if not reached <= start < end <= length:
                cause = f"the token at {start}:{end} is empty, out of order or outside its text"
                raise SpanError(f"sentence {number}: {cause}")
            reached = end
        checked.append(spans)
    return checked


def id_text(id: Any) -> str:
    if isinstance(id, str):
        return id.replace(MARK, "\ufffd")
    if isinstance(id, bool | float | list | tuple | dict):
        return json.dumps(id, default=str)
    return "" if id is None else str(id)
