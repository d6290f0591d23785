"""Long documents, cut into blocks that are tagged alone, and their results joined again.

A block bounds memory and the reach of anaphora. Where it ends depends on the text alone, so a result never
depends on how the text arrived or on how many processes tag it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from eustime_fst.model import Doc, Document, Token

#: The most characters in a block: some 40,000 words.
BLOCK = 300_000
#: Short documents are tagged together until they hold this many characters.
BATCH = 120_000
#: What a document weighs in a batch beyond its text, so that empty ones fill it too.
OVERHEAD = 16

Annotate = Callable[[Sequence[Document]], list[Doc]]

# From best to worst: a paragraph's end, a sentence's end at a line end or within a line, any space.
_CUTS = (
    r"\n[ \t\r]*\n",
    r"[.!?…][\"'»”)]?[ \t]*(?:\r\n?|\n)",
    r"[^\W\d_]{4}[.!?…][\"'»”)]? (?=[A-Z])",
    r"[^-\xad\r]\r?\n",
    r"[^-\xad\r]\s",
)


def _cut(text: str, start: int) -> int:
    """Where the block that begins at `start` ends: as late as it can, in its second half."""
    for pattern in _CUTS:
        if found := re.compile(rf"(?s:.*){pattern}").match(text, start + BLOCK // 2, start + BLOCK):
            return found.end()
    return start + BLOCK


def cut_text(chunks: Iterable[str]) -> Iterator[str]:
    """The blocks of a text that arrives in chunks of any size. There is always at least one."""
    text = ""
    for chunk in chunks:
        text, start = text + chunk, 0
        while len(text) - start > BLOCK:
            end = _cut(text, start)
            yield text[start:end]
            start = end
        text = text[start:]
    yield text


def split(document: Document) -> Iterator[tuple[int, Document]]:
    """A document's blocks, each with its offset. Ready-made sentences are kept whole."""
    text, offset = document.text, 0
    if document.sentences is None:
        for block in cut_text([text]):
            yield offset, Document(block, document.id, document.dct)
            offset += len(block)
        return
    sentences: list[list[tuple[int, int]]] = []
    for sentence in filter(None, document.sentences):
        if sentences and sentence[-1][1] - offset > BLOCK:
            yield offset, Document(text[offset : sentence[0][0]], document.id, document.dct, sentences)
            offset, sentences = sentence[0][0], []
        sentences.append([(start - offset, end - offset) for start, end in sentence])
    yield offset, Document(text[offset:], document.id, document.dct, sentences)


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
    for event in doc.events:
        event.id, event.start, event.end = rename(event.id), event.start + offset, event.end + offset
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


def merge(document: Document, blocks: Iterable[tuple[int, Doc]]) -> Doc:
    """One Doc from those of a document's blocks, which are used up."""
    whole, numbering, parts = Doc(document.text, document.id), Numbering(), []
    for offset, doc in blocks:
        shift(doc, offset, numbering.rename)
        numbering.next_block(numbering.highest)
        whole.dct, whole.layers = doc.dct, doc.layers
        whole.timex += doc.timex
        whole.signals += doc.signals
        whole.mwus += doc.mwus
        whole.events += doc.events
        whole.links += doc.links
        parts.append((offset, doc))
    whole.token_source = partial(merge_tokens, parts)
    return whole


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


def annotate_whole(annotate: Annotate, document: Document) -> Doc:
    """Tag a document of any length, a block at a time."""
    if len(document.text) <= BLOCK:
        return annotate([document])[0]
    return merge(document, ((offset, annotate([block])[0]) for offset, block in split(document)))
