"""XML as TimeML and NAF share it: parsing that expands no entity and fetches nothing, and escaping."""

from __future__ import annotations

import re
from collections.abc import Generator, Iterable, Iterator
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

from eustime_fst.decoding.charsets import decode, wide_encoding
from eustime_fst.decoding.lines import MAX_RECORD, too_long
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Source
from eustime_fst.formats.writing import Output
from eustime_fst.pipeline.blocks import BLOCK

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'
_FORBIDDEN = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
# Huge trees lift libxml2's cap of 10 MB on a text; MAX_RECORD takes its place.
_SAFE: dict[str, Any] = {"resolve_entities": False, "no_network": True, "load_dtd": False, "huge_tree": True}
_ROOTS = ("TimeML", "NAF")


def escape(text: str) -> str:
    """Text for an element. What XML forbids becomes a space, and a CR survives parsing, so offsets hold."""
    if text.isalnum():
        return text
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text if text.isprintable() else re.sub(_FORBIDDEN, " ", text).replace("\r", "&#13;")


def attribute(text: str) -> str:
    return escape(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def attributes(values: dict[str, str | None]) -> str:
    """Those that have a value, each after a space."""
    return "".join([f' {name}="{attribute(str(value))}"' for name, value in values.items() if value])


class Collection(Output):
    """XML has one root, so any number of documents but one are wrapped in another element."""

    def __init__(self, stream: IO[bytes], *wrappers: str) -> None:
        from tempfile import SpooledTemporaryFile

        self.stream, self.count = stream, 0
        self.opening = "".join(f"<{name}>\n" for name in wrappers).encode()
        self.closing = "".join(f"</{name}>\n" for name in reversed(wrappers)).encode()
        self.first = SpooledTemporaryFile(1 << 22)  # noqa: SIM115

    def next_document(self) -> None:
        self.count += 1
        if self.count == 2:
            self._release()

    def write(self, data: bytes) -> None:
        (self.first if self.count == 1 else self.stream).write(data)

    def _release(self) -> None:
        self.stream.write(_DECLARATION + (b"" if self.count == 1 else self.opening))
        with self.first:
            self.first.seek(0)
            while data := self.first.read(1 << 20):
                self.stream.write(data)

    def close(self) -> None:
        if self.count < 2:
            self._release()
        if self.count != 1:
            self.stream.write(self.closing)


def chunks_of(source: Source, encoding: str | None) -> Iterator[str]:
    data = source.bytes()
    head = next(data, b"")
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)", head)
    # Editors change a file's encoding and leave its declaration, so the common ones are detected instead.
    if declared and not re.fullmatch(
        rb"(?i)utf.*|(iso.?8859.|latin.?)1|(windows.|cp)1252|.*ascii", declared[1]
    ):
        encoding = encoding or declared[1].decode()
    return decode(chain([head], data), source.name, encoding)


def documents(chunks: Iterable[str], path: str) -> Iterator[Element]:
    """Each TimeML or NAF element of a file."""
    root = yield from elements(chunks, path, _ROOTS)
    if root is not None and root.tag not in [f"{name}Corpus" for name in _ROOTS]:
        cause = (
            f"neither TimeML nor NAF, nor another XML format that is read: the root element is <{root.tag}>"
        )
        raise InputError(cause, path, line_of(root))


def elements(
    chunks: Iterable[str], path: str, names: Iterable[str]
) -> Generator[Element, None, Element | None]:
    """Each element with one of the names. One is emptied when the next is asked for.

    Returns the root if there was none.
    """
    from lxml import etree

    parser: Any = etree.XMLPullParser(("end",), tag=[f"{{*}}{name}" for name in names], **_SAFE)
    size, found, failure = 0, False, None
    prolog: str | None = ""
    for chunk in chain(chunks, [None]):
        try:
            if chunk is None:
                root = parser.close()
            else:
                if prolog is not None:
                    chunk = chunk if prolog else re.sub(r"^\s*<\?xml\s[^>]*>", _line_ends, chunk)
                    prolog = _check_prolog(prolog + chunk, path)
                size += len(chunk)
                parser.feed(re.sub(_FORBIDDEN, " ", chunk).encode())
        except etree.XMLSyntaxError as error:
            failure = _malformed(error, path)
        for _, element in parser.read_events():
            size, found = 0, True
            if element.find("TimeMLCorpus") is None:  # or it is the root of a strict collection
                yield element
            element.clear()
            while element.getparent() is not None and element.getprevious() is not None:
                del element.getparent()[0]
        if failure or size > MAX_RECORD:
            raise failure or too_long(path, None)
    return None if found else root


def _line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _check_prolog(text: str, path: str) -> str | None:
    """Refuse entity declarations before the parser sees them. None once the root element has begun."""
    for found in re.finditer(
        r"<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)|\"[^\"]*\"?|'[^']*'?|<!ENTITY|<\w", text, re.DOTALL
    ):
        if found[0] == "<!ENTITY":
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(
                "the XML declares entities, which are never expanded; write them out", path, line
            )
        if found[0][0] == "<" and found[0][1] not in "!?":
            return None
    if len(text) > BLOCK:
        raise InputError("not XML: no root element begins", path)
    return text


def parse_element(text: str) -> Element:
    """Parse what `documents` has already accepted."""
    from lxml import etree

    return etree.fromstring(text, etree.XMLParser(strip_cdata=False, **_SAFE))


def parse_file(data: bytes, path: str) -> Element:
    """The root of a whole file."""
    from lxml import etree

    _check_prolog(data[: 2 * BLOCK].decode(wide_encoding(data[:256]) or "latin-1", "replace"), path)
    try:
        return etree.fromstring(data.lstrip(), etree.XMLParser(**_SAFE))
    except etree.XMLSyntaxError as error:
        raise _malformed(error, path) from None


def _malformed(error: Any, path: str) -> InputError:
    cause = re.sub(r",? (use XML_PARSE_HUGE.*|line \d+, column \d+)", "", error.msg.splitlines()[0])
    return InputError(f"not well-formed XML: {cause}", path, error.lineno or None)


def kind(element: Element) -> str:
    """An element's name without its namespace; empty for a comment."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def line_of(element: Element) -> int | None:
    line: Any = element.sourceline
    return int(line) if line else None


def check_entities(root: Element, path: str) -> None:
    from lxml import etree

    entity: Any = etree.Entity
    for found in root.iter(entity):
        raise InputError(f"the entity {found.text} is never expanded; write it out", path, line_of(found))
