"""Web pages, and the HTML inside books, mail and crawls."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lxml import etree

from eustime_fst.decoding.charsets import decode_declared
from eustime_fst.errors import InputError
from eustime_fst.formats.documents.boilerplate import main_content
from eustime_fst.formats.documents.extraction import Content, readable_date, text_file
from eustime_fst.formats.documents.flow import LINE, Element, Role, flow, is_note_mark, words_of
from eustime_fst.formats.documents.page_dates import page_dates
from eustime_fst.formats.reading import Item, ReadOptions, Source

_BLOCKS = """
    address article aside blockquote body caption center dd details dir div dl dt fieldset figcaption figure
    footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu ol p section summary table td th tr ul
"""
_UNSEEN = """
    annotation annotation-xml audio button canvas datalist del dialog iframe map nav noembed noframes noscript
    object rp rt script select style svg template textarea title video xml
"""
_ROLES: dict[str, Role | str] = {
    **dict.fromkeys(_BLOCKS.split(), Role.BLOCK),
    **dict.fromkeys(_UNSEEN.split(), Role.SKIP),
    **dict.fromkeys(("pre", "listing", "xmp", "plaintext"), Role.VERBATIM),
    "br": LINE,
}
_HIDDEN = re.compile(r"(?i)display\s*:\s*none|visibility\s*:\s*hidden|mso-hide\s*:\s*all")
_NOT_TEXT = re.compile(r"noteref|backlink|pagebreak|\btoc\b|footnote-(ref|back)|^sd(foot|end)note(anc|sym)")
_CHARSET = (
    rb"""(?is)<!--.*?(?:-->|\Z)|<(?:meta\s[^<>]*?charset|\?xml\s[^<>]*?encoding)\s*=\s*["']?([\w.:-]+)"""
)


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    return text_file(extract, source, options, markup=4)


def extract(data: bytes, options: ReadOptions, charset: str | None = None) -> Content:
    """A page of a site. `charset` is what its server said, which wins over what the page says."""
    root = parse(decoded(data, charset, options))
    date = next((date for date in page_dates(root) if date and readable_date(date, options)), None)
    return Content(text_of(main_content(root)), [date])


def decoded(data: bytes, charset: str | None, options: ReadOptions) -> str:
    declared = (found[1].decode() for found in re.finditer(_CHARSET, data[:65536]) if found[1])
    return decode_declared(data, charset or next(declared, None), options.encoding)


def parse(markup: str) -> Element:
    """The tree of what a browser shows, with the head."""
    # Browsers read on past these end tags, and libxml2 does not.
    markup = re.sub(r"</(?i:body|html)\s*>", "", markup)
    # XHTML may close these at once, and in HTML they would swallow the page.
    markup = re.sub(r"<((?i:title|script|style|textarea|iframe))\b[^<>]*/>", r"<\1></\1>", markup)
    data = markup.encode(errors="replace").translate(None, bytes(range(9)))
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    root = etree.fromstring(data or b" ", parser)
    for fault in parser.error_log:
        if fault.level_name == "FATAL" and "depth" in fault.message:
            raise InputError("the page's elements are nested too deeply to be read", None, fault.line)
    return etree.Element("html") if root is None else root


def text_of(roots: list[Element]) -> str:
    return flow(roots, _role)


def _role(element: Element) -> Role | str:
    tag = element.tag
    role = _ROLES.get(tag, Role.INLINE)
    if tag == "sup" and _is_note_mark(element):
        return Role.SKIP
    if tag in ("html", "body") or not element.attrib:  # some pages hide all until their script has run
        return role
    get = element.get
    if get("hidden") not in (None, "until-found") or _HIDDEN.search(get("style", "")):
        return Role.SKIP
    if tag == "div" and get("title") in ("header", "footer"):  # as LibreOffice writes those of the page
        return Role.SKIP
    if tag == "span" and element.find("p") is not None and re.search("float|absolute", get("style", "")):
        return Role.FLOAT
    kinds = f"{get('class', '') if tag == 'a' else ''} {get('role', '')} {get('epub:type', '')}"
    if _NOT_TEXT.search(kinds) or (tag == "a" and get("href", "").startswith(("#_ftn", "#_edn"))):
        return Role.SKIP
    return role


def _is_note_mark(raised: Element) -> bool:
    text = words_of(raised)
    return is_note_mark(text) or (
        len(text) < 12 and (raised.find(".//a") is not None or raised.getparent().tag == "a")
    )
