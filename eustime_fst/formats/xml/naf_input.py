"""Reads a NAF document: its text and tokens to tag afresh, or its times and events as gold."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Entry, ReadOptions, make_entry
from eustime_fst.formats.xml import common
from eustime_fst.formats.xml.naf_layers import RESOURCE
from eustime_fst.formats.xml.timeml import EVENT, LINKS
from eustime_fst.model import Doc, Event, Link, Timex

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

CREATION = "timeExpressions/timex3[@functionInDocument='CREATION_TIME']"


def word_forms(root: Element) -> list[Element]:
    return [word for word in root.iterfind("text/wf") if (word.text or "").strip()]


def _text_and_spans(root: Element, words: list[Element]) -> tuple[str, list[tuple[int, int]]]:
    """The raw text and each word's place in it. If it lacks the words, the text is made of them."""
    raw, spans, position = root.findtext("raw") or "", [], 0
    forms = [(word.text or "").strip() for word in words]
    for word, form in zip(words, forms, strict=True):
        offset, length = word.get("offset", ""), word.get("length", "")
        start = int(offset) if re.fullmatch(r"[0-9]{1,12}", offset) else -1
        if start < position or not raw.startswith(form, start):
            # Some tools count bytes or UTF-16 units, and some give no offsets.
            start = raw.find(form, position, position + len(form) + 1000)
        if start < 0:
            break
        position = start + len(form)
        spans.append((start, position))
    else:
        return raw, spans
    pieces: list[str] = []
    spans, position, last_end = [], 0, None
    for word, form in zip(words, forms, strict=True):
        offset, length = word.get("offset", ""), word.get("length", "")
        known = re.fullmatch(r"[0-9]{1,12} [0-9]{1,12}", f"{offset} {length}")
        gap = " " * (bool(pieces) and not (known and int(offset) == last_end))
        last_end = int(offset) + int(length) if known else None
        pieces.append(gap + form)
        spans.append((position + len(gap), position := position + len(gap + form)))
    return "".join(pieces), spans


def entry(root: Element, path: str, options: ReadOptions) -> Entry | InputError:
    from lxml import etree

    def value(where: str, name: str) -> str | None:
        element = root.find(where)
        return None if element is None else element.get(name)

    words = word_forms(root)
    if not words and root.find("raw") is None:
        raise InputError("the NAF document has neither a raw nor a text layer")
    text, spans = _text_and_spans(root, words)
    name = value("nafHeader/public", "publicId") or value("nafHeader/fileDesc", "filename") or root.get("doc")
    date = value(CREATION, "value")
    date = date if date and "X" not in date else value("nafHeader/fileDesc", "creationtime")
    found = make_entry(text, name, date, path, common.line_of(root), options)
    if isinstance(found, Entry):
        found.original = "naf", etree.tostring(root, encoding="unicode", with_tail=False)
        if words:
            found.sentences = []
            for index, word in enumerate(words):
                if index == 0 or word.get("sent") != words[index - 1].get("sent"):
                    found.sentences.append([])
                found.sentences[-1].append(spans[index])
    return found


def targets(element: Element) -> list[str]:
    return [target.get("id", "") for target in element.iterfind("span/target")]


def labelled(root: Element, path: str) -> Doc:
    """A document with its times, and with the events and links that are laid out as we write them."""
    found = entry(root, path, ReadOptions())
    if isinstance(found, InputError):
        raise found
    has_events = root.find("nafHeader/*[@layer='srl']/lp[@name='eustime-fst']") is not None
    has_links = root.find("nafHeader/*[@layer='temporalRelations']/lp[@name='eustime-fst']") is not None
    layers = ("timex", *["events"] * has_events, *["links"] * has_links)
    doc = Doc(found.text, found.id or path, found.dct, layers)
    words = word_forms(root)
    places = dict(zip((word.get("id") for word in words), _text_and_spans(root, words)[1], strict=True))

    def extent(element: Element) -> tuple[int, int] | None:
        parts = [places[name] for name in targets(element) if name in places]
        return (min(parts)[0], max(parts)[1]) if parts else None

    places |= {term.get("id"): span for term in root.iterfind("terms/term") if (span := extent(term))}
    created, names = root.find(CREATION), {}
    for element in root.iterfind("timeExpressions/timex3"):
        get = element.get
        names[get("id")] = name = "t0" if element is created else f"t{len(doc.timex) + 1}"
        if element is not created:
            timex = Timex(name, None, None, None, get("type", "DATE"), get("value", ""))
            timex.mod, timex.quant, timex.freq = get("mod"), get("quant"), get("freq")
            if span := extent(element):
                span = _narrowed(span, element, doc)
                timex.start, timex.end, timex.text = *span, doc.text[slice(*span)]
            doc.timex.append(timex)
    _read_events(root, doc, extent, names)
    return doc


def _narrowed(span: tuple[int, int], element: Element, doc: Doc) -> tuple[int, int]:
    """A span is whole words, but the comment before it has a time's own text: half of 2010-2014, say."""
    words = (element[0].text or "").strip() if not common.kind(element[0]) else ""
    taken = (doc.timex[-1].end or 0) if doc.timex else 0
    start = doc.text.find(words, max(span[0], taken), span[1])
    return (start, start + len(words)) if words and start >= 0 else span


def _read_events(
    root: Element, doc: Doc, extent: Callable[[Element], tuple[int, int] | None], names: dict[str | None, str]
) -> None:
    facts: dict[object, dict[str, str]] = {}
    for factuality in root.iterfind("factualities/factuality"):
        for value in factuality.iterfind("factVal"):
            resource, _, key = value.get("resource", "").partition(":")
            if resource == RESOURCE:
                facts.setdefault(extent(factuality), {})[key] = value.get("value", "")
    predicates: list[Element] = []
    by_extent: dict[object, str] = {}
    for predicate in root.iterfind("srl/predicate"):
        references = predicate.iterfind(f"externalReferences/externalRef[@resource='{RESOURCE}']")
        given = {reference.get("reftype"): reference.get("reference", "") for reference in references}
        if given and (span := extent(predicate)):
            names[predicate.get("id")] = by_extent[span] = name = f"e{len(doc.events) + 1}"
            event = Event(name, *span, doc.text[slice(*span)], "OTHER", given.get("class", "OCCURRENCE"))
            for key in ("pos", "anchor", *EVENT):
                setattr(event, key, facts.get(span, {}).get(key) or given.get(key, getattr(event, key)))
            doc.events.append(event)
            predicates.append(predicate)
    for tlink in root.iterfind("temporalRelations/tlink"):
        if (source := names.get(tlink.get("from"))) and (target := names.get(tlink.get("to"))):
            doc.links.append(Link("TLINK", source, target, tlink.get("relType", "")))
    for event, predicate in zip(doc.events, predicates, strict=True):
        for role in predicate.iterfind("role"):
            kind, _, relation = role.get("semRole", "").partition(":")
            if kind in LINKS and (span := extent(role)) in by_extent:
                doc.links.append(Link(kind, event.id, by_extent[span], relation))
