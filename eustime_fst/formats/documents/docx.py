"""Word documents, with their tracked changes accepted. Footnotes and endnotes follow the text."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator

from eustime_fst.decoding.compression import held
from eustime_fst.formats.documents import eml, html
from eustime_fst.formats.documents.extraction import Content
from eustime_fst.formats.documents.flow import LINE, Element, Role, attribute, flow, is_note_mark, local
from eustime_fst.formats.documents.packages import Package, beside, package_packet
from eustime_fst.formats.reading import Item, ReadOptions, Source

_KIND = "a Word document"
_ROLES: dict[str, Role | str] = {
    **dict.fromkeys(("del", "moveFrom", "instrText", "rt", "pPr", "rPr", "sdtPr", "Fallback"), Role.SKIP),
    **dict.fromkeys(("tab", "ptab"), " "),
    **dict.fromkeys(("br", "cr"), LINE),
    "p": Role.ENDED,
    "t": Role.INLINE,
    "noBreakHyphen": "-",
    "txbxContent": Role.FLOAT,
}
#: A deleted row, and a form's field that still shows its prompt.
_UNLESS = {"tr": "{*}trPr/{*}del", "sdt": "{*}sdtPr/{*}showingPlcHdr"}


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    yield package_packet(extract, _KIND, 8, held(source.bytes()), source, options)


def extract(data: bytes, options: ReadOptions) -> Content:
    package = Package(data, _KIND)
    main = next((part for kind, part in _related(package, "").values() if kind == "officeDocument"), "")
    main = main or "word/document.xml"
    body, related = package.xml(main), _related(package, main)
    notes: dict[tuple[str, str], Element] = {}
    for kind, part in related.values():
        if kind in ("footnotes", "endnotes") and part in package:
            found = package.xml(part).iterchildren("{*}footnote", "{*}endnote")
            notes |= {(f"{local(note)}Reference", attribute(note, "id")): note for note in found}
    cited, problems = [], []

    def role(element: Element) -> Role | str:
        name = local(element)
        if name in ("footnoteReference", "endnoteReference"):
            if (note := notes.pop((name, attribute(element, "id")), None)) is not None:
                cited.append(note)
        elif name == "altChunk":
            part = related.get(attribute(element, "id"), ("", ""))[1]
            if re.search(r"(?i)\.(x?html?|mht(ml)?)$", part):
                return _imported(package, part, options)
            problems.append(f"the imported part {part} is left out; open it in Word and save it again")
        return _role(element, name)

    text = flow([body], role)
    return Content("\n\n".join(filter(None, [text, flow(cited, role)])), (), problems)


def _related(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """By id, the kind and the name of each part that this one refers to."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    return {
        link.get("Id"): (link.get("Type", "").rpartition("/")[2], beside(part, link.get("Target", "")))
        for link in (package.xml(listing).iter("{*}Relationship") if listing in package else ())
    }


def _imported(package: Package, part: str, options: ReadOptions) -> str:
    """Web programs export a page as it is, and leave it to Word to convert."""
    data = package.bytes(part)
    if ".mht" in part.lower():
        text = eml.extract(data, options).text
    else:
        text = html.text_of([html.parse(html.decoded(data, None, options))])
    return f"\n\n{text}\n\n".replace("\n", LINE)


def _role(element: Element, name: str) -> Role | str:
    if name == "r":
        if _is_on(element.find("{*}rPr/{*}vanish")):
            return Role.SKIP
        marks = (attribute(mark, "val") for mark in element.iterfind("{*}rPr/{*}*"))
        is_raised = any(mark == "superscript" or mark.endswith("noteReference") for mark in marks)
        if is_raised and is_note_mark(element.findtext("{*}t", "")):
            return Role.SKIP
    elif name == "p":
        style = element.find("{*}pPr/{*}pStyle")
        if style is not None and re.fullmatch(r"(?i)(TOC|TDC|TM|Contents|EA)\d", attribute(style, "val")):
            return Role.SKIP
        if any(element.find(f"{{*}}pPr/{{*}}rPr/{{*}}{mark}") is not None for mark in ("del", "moveFrom")):
            return Role.WRAPPER  # its end is deleted, so it runs on into the next
    elif name in _UNLESS and element.find(_UNLESS[name]) is not None:
        return Role.SKIP
    elif name == "sdt" and (gallery := element.find("{*}sdtPr//{*}docPartGallery")) is not None:
        return Role.SKIP if attribute(gallery, "val") == "Table of Contents" else Role.WRAPPER
    elif name == "br" and attribute(element, "type") in ("page", "column"):
        return " "
    return _ROLES.get(name, Role.WRAPPER)


def _is_on(switch: Element | None) -> bool:
    return switch is not None and attribute(switch, "val") not in ("0", "false", "off")
