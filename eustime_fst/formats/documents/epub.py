"""EPUB books: the chapters in their reading order, as one document."""

from __future__ import annotations

from collections.abc import Iterator

from eustime_fst.decoding.compression import held
from eustime_fst.errors import InputError
from eustime_fst.formats.documents import html
from eustime_fst.formats.documents.extraction import Content
from eustime_fst.formats.documents.flow import Element, attribute, words_of
from eustime_fst.formats.documents.packages import Package, beside, package_packet
from eustime_fst.formats.reading import Item, ReadOptions, Source

_KIND = "an EPUB book"


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    yield package_packet(extract, _KIND, 1, held(source.bytes()), source, options)


def extract(data: bytes, options: ReadOptions) -> Content:
    package = Package(data, _KIND)
    start = package.xml("META-INF/container.xml").find(".//{*}rootfile")
    name = "content.opf" if start is None else beside("", start.get("full-path", ""))
    book, texts, problems = package.xml(name), [], []
    locked = _encrypted(package)
    for part in _chapters(book, name):
        if part in locked:
            raise InputError("it is encrypted (DRM)")
        try:
            texts.append(html.text_of([html.parse(html.decoded(package.bytes(part), None, options))]))
        except InputError as error:
            problems.append(f"the chapter {part} is left out: {error.cause.removeprefix(f'{part}: ')}")
    return Content("\n\n".join(filter(None, texts)), _dates(book), problems)


def _chapters(book: Element, name: str) -> list[str]:
    items = {item.get("id"): item for item in book.iter("{*}item")}
    listed = [items[ref.get("idref")] for ref in book.iter("{*}itemref") if ref.get("idref") in items]
    if not listed:
        raise InputError(f"not {_KIND}, or a damaged one: it lists no chapters")
    # The table of contents is a menu, unless the guide points into a chapter.
    guide = [ref.get("href", "") for ref in book.iter("{*}reference") if ref.get("type") == "toc"]
    return [
        beside(name, item.get("href", ""))
        for item in listed
        if "html" in item.get("media-type", "html")
        and (len(listed) == 1 or item.get("href") not in guide)
        and "nav" not in item.get("properties", "").split()
    ]


def _encrypted(package: Package) -> set[str]:
    if "META-INF/encryption.xml" not in package:
        return set()
    references = package.xml("META-INF/encryption.xml").iter("{*}CipherReference")
    return {beside("", reference.get("URI", "")) for reference in references}


def _dates(book: Element) -> list[str]:
    """Converters that are given no date write the moment of saving, which is no publication date."""
    saved = [words_of(meta) for meta in book.iter("{*}meta") if meta.get("property") == "dcterms:modified"]
    dates = [(attribute(date, "event"), words_of(date)) for date in book.iter("{*}date")]
    return [
        date
        for wanted in ("original-publication", "publication", "")
        for event, date in dates
        if event == wanted and not ("T" in date and date[:16] in [moment[:16] for moment in saved])
    ]
