"""Long documents, cut into blocks that are tagged alone.

A block bounds memory and the reach of anaphora. Where it ends depends on the text alone, so a result never
depends on how the text arrived or on how many processes tag it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from eustime_fst.model import Doc, Document

#: The most characters in a block: some 40,000 words.
BLOCK = 300_000
#: Short documents are tagged together until they hold this many characters. Each step must first bring its
#: tables back into the processor's cache, so smaller batches are slower.
BATCH = 300_000
#: What a document weighs in a batch beyond its text, so that empty ones fill it too.
OVERHEAD = 16
#: Stands on both sides of a number that is settled when the blocks are joined. No text holds it.
MARK = "\udbff"

Annotate = Callable[[Sequence[Document]], Sequence[Doc]]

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
