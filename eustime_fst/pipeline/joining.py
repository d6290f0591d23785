"""Joins the results of a long document's blocks: offsets, ids and sentence numbers run on."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from eustime_fst.model import Doc, Document, Token, token_strings
from eustime_fst.pipeline import blocks


def shift(doc: Doc, offset: int, rename: Callable[[str], str]) -> None:
    """Move a block's items, all but its tokens, to their place in the whole document."""

    def renamed(name: str | None) -> str | None:
        return name and rename(name)

    for timex in doc.timex:
        timex.id, timex.anchorTimeID = rename(timex.id), renamed(timex.anchorTimeID)
        timex.beginPoint, timex.endPoint = renamed(timex.beginPoint), renamed(timex.endPoint)
        if timex.start is not None and timex.end is not None:
            timex.start, timex.end = timex.start + offset, timex.end + offset
    for signal in doc.signals:
        signal.id, signal.start, signal.end = rename(signal.id), signal.start + offset, signal.end + offset
    for entity in doc.entities:
        entity.id, entity.start, entity.end = rename(entity.id), entity.start + offset, entity.end + offset
    for event in doc.events:
        event.id, event.start, event.end = rename(event.id), event.start + offset, event.end + offset
        event.who = renamed(event.who)
    for stretch in doc.foreign:
        stretch.start, stretch.end = stretch.start + offset, stretch.end + offset
    for unit in doc.mwus:
        unit.spans = [(start + offset, end + offset) for start, end in unit.spans]
    for link in doc.links:
        link.source, link.target, link.signal = rename(link.source), rename(link.target), renamed(link.signal)


class Numbering:
    """Numbers that run on from block to block. Each kind, such as the `t` of `t3`, has its own count."""

    def __init__(self) -> None:
        self.before: dict[str, int] = {}
        self.highest: dict[str, int] = {}

    def rename(self, name: str) -> str:
        kind, number = name[0], int(name[1:])
        if number == 0:  # the document date is the same in every block
            return name
        self.highest[kind] = max(self.highest.get(kind, 0), number)
        return f"{kind}{self.before.get(kind, 0) + number}"

    def next_block(self, counts: dict[str, int]) -> None:
        for kind, count in counts.items():
            self.before[kind] = self.before.get(kind, 0) + count
        self.highest = {}


def merge(document: Document, tagged: Iterable[tuple[int, Doc]]) -> Doc:
    """One Doc from those of a document's blocks, which are used up."""
    whole, numbering, parts = Doc(document.text, document.id), Numbering(), []
    for offset, doc in tagged:
        shift(doc, offset, numbering.rename)
        numbering.next_block(numbering.highest)
        whole.dct, whole.layers = doc.dct, doc.layers
        whole.timex += doc.timex
        whole.signals += doc.signals
        whole.mwus += doc.mwus
        whole.entities += doc.entities
        whole.events += doc.events
        whole.links += doc.links
        whole.foreign += doc.foreign
        parts.append((offset, doc))
    whole.token_source = _JoinedTokens(parts)
    return whole


class _JoinedTokens:
    def __init__(self, parts: list[tuple[int, Doc]]) -> None:
        self.parts = parts

    def __call__(self) -> list[Token]:
        return merge_tokens(self.parts)

    def strings(self, name: str) -> list[str]:
        return [string for _, doc in self.parts for string in token_strings(doc, name)]

    def __reduce__(self) -> tuple[type, tuple[list[Token]]]:
        return list, (self(),)


def merge_tokens(parts: list[tuple[int, Doc]]) -> list[Token]:
    tokens: list[Token] = []
    for offset, doc in parts:
        first = tokens[-1].sentence + 1 if tokens else 0
        tokens += [
            replace(
                token, start=token.start + offset, end=token.end + offset, sentence=token.sentence + first
            )
            for token in doc.tokens
        ]
    return tokens


def annotate_whole(annotate: blocks.Annotate, document: Document) -> Doc:
    """Tag a document of any length, a block at a time."""
    if len(document.text) <= blocks.BLOCK:
        return annotate([document])[0]
    return merge(document, ((offset, annotate([block])[0]) for offset, block in blocks.split(document)))
