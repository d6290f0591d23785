"""Reads a NAF document: its text and tokens to tag afresh, or its times and events as gold."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Entry, ReadOptions, make_entry
from eustime_fst.formats.xml import common

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

CREATION = "timeExpressions/timex3[@functionInDocument='CREATION_TIME']"


def word_forms(root: Element) -> list[Element]:
    return [word for word in root.iterfind("text/wf") if (word.text or "").strip()]


def _text_and_spans(root: Element, words: list[Element]) -> tuple[str, list[tuple[int, int]]]:
    """The raw text and each word's place in it. If it lacks the words, the text is made of them."""
    raw, spans, position = root.findtext("raw") or "", [], 0
    forms = [(word.text or "").strip() for word in words]
    for word, form in zip(words, forms, strict=True):
        offset, length = word.get("offset", ""), word.get("length", "")
        start = int(offset) if re.fullmatch(r"[0-9]{1,12}", offset) else -1
        if start < position or not raw.startswith(form, start):
            # Some tools count bytes or UTF-16 units, and some give no offsets.
            start = raw.find(form, position, position + len(form) + 1000)
        if start < 0:
            break
        position = start + len(form)
        spans.append((start, position))
    else:
        return raw, spans
    pieces: list[str] = []
    spans, position, last_end = [], 0, None
    for word, form in zip(words, forms, strict=True):
        offset, length = word.get("offset", ""), word.get("length", "")
        known = re.fullmatch(r"[0-9]{1,12} [0-9]{1,12}", f"{offset} {length}")
        gap = " " * (bool(pieces) and not (known and int(offset) == last_end))
        last_end = int(offset) + int(length) if known else None
        pieces.append(gap + form)
        spans.append((position + len(gap), position := position + len(gap + form)))
    return "".join(pieces), spans


def entry(root: Element, path: str, options: ReadOptions) -> Entry | InputError:
    from lxml import etree

    def value(where: str, name: str) -> str | None:
        element = root.find(where)
        return None if element is None else element.get(name)

    words = word_forms(root)
    if not words and root.find("raw") is None:
        raise InputError("the NAF document has neither a raw nor a text layer")
    text, spans = _text_and_spans(root, words)
    name = value("nafHeader/public", "publicId") or value("nafHeader/fileDesc", "filename") or root.get("doc")
    date = value(CREATION, "value")
    date = date if date and "X" not in date else value("nafHeader/fileDesc", "creationtime")
    found = make_entry(text, name, date, path, common.line_of(root), options)
    if isinstance(found, Entry):
        found.original = "naf", etree.tostring(root, encoding="unicode", with_tail=False)
        if words:
            found.sentences = []
            for index, word in enumerate(words):
                if index == 0 or word.get("sent") != words[index - 1].get("sent"):
                    found.sentences.append([])
                found.sentences[-1].append(spans[index])
    return found
