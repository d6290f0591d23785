"""Reads a TimeML document: its text to tag afresh, or its own tags as gold."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Entry, ReadOptions, make_entry
from eustime_fst.formats.xml import common
from eustime_fst.formats.xml.common import kind
from eustime_fst.formats.xml.strict_values import is_eustimeml
from eustime_fst.formats.xml.timeml import EVENT, LINKS, POINTERS, QUALIFIERS, TARGETS
from eustime_fst.model import Doc, Event, Link, Signal, Timex

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_SCHEMA = "{http://www.w3.org/2001/XMLSchema-instance}noNamespaceSchemaLocation"


def _content(root: Element) -> tuple[str, dict[Element, tuple[int, int]]]:
    """The text without its tags, and the span of each. A file without TEXT has its text in the root."""
    body = root.find(".//{*}TEXT")
    pieces, position = [], 0
    spans: dict[Element, tuple[int, int]] = {}
    stack: list[tuple[Element, int | None]] = [(root if body is None else body, None)]
    while stack:
        element, start = stack.pop()
        if start is None:
            stack.append((element, position))
            if kind(element) in ("", "DOCID", "DCT"):
                continue
            stack += [(child, None) for child in reversed(element)]
            piece = element.text or ""
        else:
            spans[element] = start, position
            piece = (element.tail or "") if stack else ""
        pieces.append(piece)
        position += len(piece)
    return "".join(pieces), spans


def _creation_time(root: Element) -> Element | None:
    marked = root.find(".//{*}TIMEX3[@functionInDocument='CREATION_TIME']")
    return root.find("{*}DCT/{*}TIMEX3") if marked is None else marked


def entry(root: Element, path: str, options: ReadOptions) -> Entry | InputError:
    """A document to tag afresh: its own tags are left out."""
    created = _creation_time(root)
    date = root.findtext("{*}DCT") if created is None else created.get("value")
    name = (root.findtext("{*}DOCID") or "").strip() or None
    line = common.line_of(root if created is None else created)
    return make_entry(_content(root)[0], name, None if date and "X" in date else date, path, line, options)


def labelled(root: Element, path: str) -> Doc:
    """A document with its own tags and links. Raises InputError."""
    found = entry(root, path, ReadOptions())
    if isinstance(found, InputError):
        raise found
    doc = Doc(found.text, found.id or path, found.dct, ("timex", "signals", "events", "links"))
    _read_tags(root, doc)
    return doc


def is_strict(root: Element, doc: Doc) -> bool:
    """Whether a document has the form and the values of TempEval-3, and not those of EusTimeML."""
    has_form = root.get(_SCHEMA) is not None or root.find("{*}MAKEINSTANCE") is not None
    return has_form and not is_eustimeml(doc) and root.find(".//*[@factuality]") is None


def _read_tags(root: Element, doc: Doc) -> None:
    spans, created = _content(root)[1], _creation_time(root)
    # The names that links use for the document date and for event instances.
    names = {} if created is None else {created.get("tid", "t0"): "t0"}
    instances: dict[str | None, Element] = {}
    for element in (*root.iter("{*}EVENT"), *root.iter("{*}MAKEINSTANCE")):
        event = element.get("eventID") or element.get("eid", "")
        names[element.get("eiid", event)] = event
        instances[event] = element
    for element in root.iter():
        name, get = kind(element), element.get
        start, end = spans.get(element, (0, 0))
        if name and start == end and get("start", "").isdecimal() and get("end", "").isdecimal():
            start, end = int(get("start", "")), int(get("end", ""))
        text = doc.text[start:end]
        if name == "TIMEX3" and element is not created:
            timex = Timex(get("tid", ""), None, None, None, get("type", "DATE"), get("value", ""))
            if text:
                timex.start, timex.end, timex.text = start, end, text
            for key in (*QUALIFIERS, *POINTERS):
                setattr(timex, key, names.get(get(key, ""), get(key)))
            timex.invalid = get("comment") == "invalid"
            doc.timex.append(timex)
        elif name == "SIGNAL" and text:
            doc.signals.append(Signal(get("sid", ""), start, end, text))
        elif name == "EVENT" and text:
            given = {**dict(element.items()), **dict(instances[get("eid", "")].items())}
            values = {key: str(given[key]) for key in EVENT if key in given}
            pos = str(given.get("pos", "OTHER"))
            doc.events.append(
                Event(get("eid", ""), start, end, text, pos, get("class", "OCCURRENCE"), **values)
            )
        elif name in LINKS:
            source = get("eventInstanceID") or get("timeID", "")
            target = next(filter(None, map(get, TARGETS)), "")
            ends = names.get(source, source), names.get(target, target)
            doc.links.append(Link(name, *ends, get("relType", ""), get("signalID")))
    doc.timex.sort(key=lambda timex: re.sub(r"\D", "", timex.id).zfill(12))
    doc.signals.sort(key=lambda signal: signal.start)
    doc.events.sort(key=lambda event: event.start)
