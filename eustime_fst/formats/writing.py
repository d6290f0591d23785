"""What writers share.

A document is written as a fixed `frame` with `sections` in its gaps. That lets the blocks of a long document
be rendered by different processes and never be held together: each block adds to every section.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import IO, ClassVar

from eustime_fst.core.output.block_numbers import settle
from eustime_fst.formats.reading import Entry
from eustime_fst.model import Doc, Record, Token
from eustime_fst.pipeline.blocks import MARK
from eustime_fst.pipeline.documents import id_text as id_text

#: What `MARK` becomes in bytes; UTF-8 never holds it.
MARK_BYTE = b"\xff"


class Place:
    """Where a Doc stands in its document. This one is a whole document."""

    #: To add to every offset that is written out.
    offset = 0
    first = True
    #: The document's kept columns.
    meta: Record | None = None

    def number(self, kind: str, number: int, add: int = 0) -> str:
        """`add` plus the document-wide number of this Doc's item `number`, from 1, of its kind."""
        return str(number + add)

    def count(self, kind: str, count: int) -> None:
        """Note that native code has numbered so many items of a kind."""
        self.number(kind, count)

    def id(self, name: str) -> str:
        """The document-wide form of an id such as ``t3``."""
        return name


WHOLE = Place()


class BlockPlace(Place):
    """A block of a long document. It cannot know what earlier blocks count, so it marks its numbers."""

    def __init__(self, offset: int) -> None:
        self.offset, self.first = offset, offset == 0
        self.counts: dict[str, int] = {}

    def number(self, kind: str, number: int, add: int = 0) -> str:
        if number > self.counts.get(kind, 0):
            self.counts[kind] = number
        return f"{MARK}{kind}{number + add}{MARK}"

    def id(self, name: str) -> str:
        return name if name == "t0" else name[0] + self.number(name[0], int(name[1:]))


class Output:
    """One file that is being written: what stands around its documents."""

    def __init__(self, stream: IO[bytes], header: str = "", footer: str = "") -> None:
        self.stream, self.footer = stream, footer
        stream.write(header.encode())

    def next_document(self) -> None:
        """Called before each document, if the writer is `one_per_file`."""

    def write(self, data: bytes) -> None:
        self.stream.write(data)

    def close(self) -> None:
        self.stream.write(self.footer.encode())


class BaseWriter:
    """Subclass it as `Writer`. An instance is sent to the workers, so it has to pickle."""

    extension: ClassVar[str]
    #: Layers that the format cannot do without.
    implies: ClassVar[tuple[str, ...]] = ()
    #: Whether a document without an id is given its file and line as one.
    needs_id: ClassVar[bool] = True
    #: Whether a folder of output has a file for each document.
    one_per_file: ClassVar[bool] = False
    binary: ClassVar[bool] = False
    #: Stands between two blocks' shares of a section.
    joiner: ClassVar[str] = ""
    #: By a section's number: what stands before and after it, unless it is empty.
    wrappers: ClassVar[dict[int, tuple[str, str]]] = {}
    #: The names of the input's columns that go with each document.
    keep: tuple[str, ...] = ()

    def __init__(self, layers: tuple[str, ...], colour: bool = False, suffix: str = "") -> None:
        self.layers, self.colour, self.suffix = layers, colour, suffix

    def frame(self, doc: Doc) -> list[str]:
        """What stands before, between and after the sections. It may depend only on the id and the date."""
        return ["", ""]

    def sections(self, doc: Doc, place: Place) -> list[str]:
        raise NotImplementedError

    def document(self, doc: Doc, entry: Entry | None = None) -> str:
        """A whole document."""
        frame, sections = self.frame(doc), self.sections(doc, WHOLE)
        if self.wrappers:
            sections = self.wrapped(sections)
        return frame[0] + "".join(map("".join, zip(sections, frame[1:], strict=True)))

    def wrapped(self, sections: list[str], first: int = 0) -> list[str]:
        """A whole document's sections, from the one numbered `first`, in their `wrappers`."""
        return [
            text and text.join(self.wrappers.get(at, ("", ""))) for at, text in enumerate(sections, first)
        ]

    def documents(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        return encode("".join(map(self.document, docs, entries)))

    def pieces(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> list[bytes]:
        """Whole documents, one by one, if the writer is `one_per_file`."""
        return list(map(encode, map(self.document, docs, entries)))

    def with_meta(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        """As `documents`, with the kept columns."""
        pairs = zip(docs, entries, strict=True)
        return b"".join(
            [self.label(self.documents([doc], [entry]), self.meta_of(entry)) for doc, entry in pairs]
        )

    def label(self, head: bytes, meta: Record) -> bytes:
        """A document, or its beginning, with its kept columns. A table has them in its rows instead."""
        return head

    def closed_with_text(self, end: bytes, text: str) -> bytes:
        """The end of a document whose text was extracted, with that text if the format would not hold it."""
        return end

    def meta_of(self, entry: Entry) -> Record:
        return entry.meta or dict.fromkeys(self.keep)

    def block(self, doc: Doc, place: BlockPlace) -> list[bytes]:
        """A block's sections, with their numbers still to be settled."""
        return [_marked(text) for text in self.sections(doc, place)]

    def settle(self, section: bytes, before: dict[str, int]) -> bytes:
        """A block's section, once it is known how many of each kind the earlier blocks count."""
        return settle(section, before)

    def open(self, stream: IO[bytes]) -> Output:
        return Output(stream)


def _marked(text: str) -> bytes:
    data = text.encode("utf-8", "surrogatepass").replace(MARK.encode("utf-8", "surrogatepass"), MARK_BYTE)
    if b"\xed" in data:  # perhaps another lone surrogate, which has to become an escape
        return MARK_BYTE.join(map(encode, text.split(MARK)))
    return data


def encode(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")


def source_of(entry: Entry, line: int) -> str:
    """Where a passage is from, for a person. `line` is its line in a document that is a whole file."""
    if entry.line is None:
        return str(line) if entry.id is None else one_line(f"{id_text(entry.id)}:{line}")
    return one_line(entry.place if entry.id is None else id_text(entry.id))


def one_line(text: str) -> str:
    """The text with one space for each run of spaces, line ends and control characters.

    0x91 to 0x97 stay: they are quotes and dashes of Windows-1252 that were once read as Latin-1.
    """
    if text.isprintable() and " " not in text:
        return text
    return re.sub(r"[\s\x00-\x1f\x7f-\x90\x98-\x9f]+", " ", text.replace("\xad", "")).strip()


def word_form(text: str) -> str:
    """A token or lemma for a line-based format: composed, on one line, and never empty."""
    if text.isascii() and text.isalnum():
        return text
    from unicodedata import normalize

    if not text.isprintable():
        text = re.sub(r"(?<=[-\xad])\s+", "", text)
    # The UD validator and CG-3 both take the replacement character for a broken file.
    return normalize("NFC", one_line(text)).replace("\ufffd", "?") or "?"


def feature_text(feats: dict[str, str]) -> str:
    """Features as Universal Dependencies writes and orders them."""
    return "|".join([f"{name}={feats[name]}" for name in sorted(feats, key=str.lower)])


def sentences(doc: Doc) -> Iterator[list[Token]]:
    return (list(tokens) for _, tokens in groupby(doc.tokens, attrgetter("sentence")))
