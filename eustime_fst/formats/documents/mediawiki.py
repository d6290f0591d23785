"""MediaWiki dumps: each article's last revision, streamed. Redirects and other namespaces are passed over."""

from __future__ import annotations

from collections.abc import Iterator

from eustime_fst.decoding.extras import library
from eustime_fst.errors import InputError
from eustime_fst.formats.documents import wikitext
from eustime_fst.formats.documents.extraction import Content, packet
from eustime_fst.formats.reading import Item, ReadOptions, Source
from eustime_fst.formats.xml.common import chunks_of, elements, kind, line_of

#: The namespaces of media, files and categories, whose links are not part of a sentence.
_APART = ("-2", "6", "14")


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    library("mwparserfromhell", "a MediaWiki dump")
    namespaces: dict[str, str] = {}
    apart, found = wikitext.APART, False
    title, space, text, is_redirect = "", None, None, False
    # Each of these is dropped once it is read, so a page's whole history is never held.
    names = ("namespace", "title", "ns", "redirect", "revision", "page")
    for element in elements(chunks_of(source, options.encoding), source.name, names):
        name, value = kind(element), element.text or ""
        if name == "namespace":
            namespaces[value], found = element.get("key", ""), True
            apart |= {value.lower()} if element.get("key") in _APART else set()
        elif name == "title":
            title = value
        elif name == "ns":
            space = value.strip()
        elif name == "redirect":
            is_redirect = True
        elif name == "revision":
            is_wikitext = element.findtext("{*}model", "wikitext") == "wikitext"
            text = element.findtext("{*}text") if is_wikitext else None
        else:
            space = space or (namespaces.get(title.partition(":")[0], "0") if ":" in title else "0")
            if space == "0" and text and not is_redirect and not wikitext.is_redirect(text):
                line = line_of(element) or 1
                yield packet(_extract, (text, apart), len(text), title, source.name, options, line)
            title, space, text, is_redirect, found = "", None, None, False, True
    if not found:
        raise InputError("not a MediaWiki dump: it has no pages")


def _extract(page: tuple[str, frozenset[str]], options: ReadOptions) -> Content:
    return Content(wikitext.plain_text(*page))
