"""Documents from the shapes that Python callers have them in."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from eustime_fst.dates import parse_dct
from eustime_fst.errors import InputError
from eustime_fst.model import Document


def as_document(item: Any, dct: Any = None) -> Document:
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
    # The last three are a data frame's missing values.
    if date is None or str(date).strip() in ("", "nan", "NaT", "<NA>"):
        date = dct
    return Document(text, id, None if date is None else parse_dct(date), sentences)
