"""OpenDocument text, zipped or flat, with its tracked changes accepted. Notes follow the text."""

from __future__ import annotations

import re
from collections.abc import Iterator

from eustime_fst.decoding.compression import held
from eustime_fst.decoding.signatures import text_format
from eustime_fst.errors import InputError
from eustime_fst.formats.documents.extraction import Content, name_of, packet
from eustime_fst.formats.documents.flow import (
    LINE,
    Element,
    Role,
    attribute,
    flow,
    is_note_mark,
    local,
    words_of,
)
from eustime_fst.formats.documents.packages import Package, package_packet
from eustime_fst.formats.reading import Item, ReadOptions, Source
from eustime_fst.formats.xml.common import parse_file

_KIND = "an OpenDocument text"
_UNSEEN = """
    annotation tracked-changes note-citation note-ref ruby-text desc binary-data object forms table-of-content
    alphabetical-index illustration-index table-index object-index user-index bibliography-source
    covered-table-cell hidden-text hidden-paragraph script placeholder number
"""
_ROLES: dict[str, Role | str] = {
    **dict.fromkeys(_UNSEEN.split(), Role.SKIP),
    **dict.fromkeys(("s", "tab"), " "),
    **dict.fromkeys(("p", "h"), Role.BLOCK),
    **dict.fromkeys(("frame", "custom-shape", "rect", "ellipse", "caption", "g"), Role.FLOAT),
    "line-break": LINE,
    "note": Role.WRAPPER,
    "note-body": Role.NOTE,
}


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    data = held(source.bytes())
    if text_format(data[:16384]) == "odt":
        yield packet(_extract_flat, data, len(data) // 8, name_of(source), source.name, options)
    else:
        yield package_packet(extract, _KIND, 3, data, source, options)


def extract(data: bytes, options: ReadOptions) -> Content:
    package = Package(data, _KIND)
    if "META-INF/manifest.xml" in package and b"encryption-data" in package.bytes("META-INF/manifest.xml"):
        raise InputError("it is encrypted; save it without a password")
    return _content(
        package.xml("content.xml"), *([package.xml("styles.xml")] if "styles.xml" in package else [])
    )


def _extract_flat(data: bytes, options: ReadOptions) -> Content:
    return _content(parse_file(data, ""))


def _content(root: Element, *styles: Element) -> Content:
    body = root.find("{*}body/{*}text")
    if body is None:
        raise InputError(f"not {_KIND}; save a spreadsheet as .xlsx, and a presentation as PDF")
    settings = [properties for part in (root, *styles) for properties in part.iter("{*}text-properties")]

    def styles_with(setting: str, value: str) -> set[str]:
        found = (each.getparent() for each in settings if re.match(value, attribute(each, setting)))
        return {attribute(style, "name") for style in found} - {""}

    hidden, raised = styles_with("display", "none"), styles_with("text-position", "super|[1-9]")

    def role(element: Element) -> Role | str:
        name, style = local(element), attribute(element, "style-name")
        if style in hidden or (name == "span" and style in raised and is_note_mark(words_of(element))):
            return Role.SKIP
        if name == "section" and attribute(element, "display") == "none":
            return Role.SKIP
        if name == "title" and "svg" in element.tag:  # of a picture; the other is a field in the text
            return Role.SKIP
        return _ROLES.get(name, Role.INLINE)

    return Content(flow([body], role))
