"""Inline TimeML 1.2.1, with EusTimeML's event attributes."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING

from eustime_fst.errors import InputError
from eustime_fst.formats import xml_common
from eustime_fst.formats.reading import Entry, ReadOptions, Source, make_entry
from eustime_fst.formats.writing import BaseWriter, Output, Place, id_text
from eustime_fst.formats.xml_common import attributes, escape, kind
from eustime_fst.model import Doc, Event, Link, Signal, Timex

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_UNKNOWN_DATE = "XXXX-XX-XX"
_EVENT = ("tense", "aspect", "polarity", "modality", "certainty", "factuality", "specialCases")
_QUALIFIERS = ("mod", "quant", "freq")
_POINTERS = ("beginPoint", "endPoint", "anchorTimeID")
_LINKS = ("TLINK", "SLINK", "ALINK")
_TARGETS = ("relatedToEventInstance", "subordinatedEventInstance", "relatedToTime")


class Writer(BaseWriter):
    extension = ".tml"
    one_per_file = True

    def open(self, stream: IO[bytes]) -> Output:
        return xml_common.Collection(stream, "TimeMLCorpus")

    def frame(self, doc: Doc) -> list[str]:
        # Links point to t0 even when its date is unknown.
        value = doc.dct or _UNKNOWN_DATE
        head = (
            f"<TimeML>\n<DOCID>{escape(id_text(doc.id))}</DOCID>\n"
            f'<DCT><TIMEX3 tid="t0" type="{"TIME" if "T" in value else "DATE"}" value="{value}" '
            f'temporalFunction="false" functionInDocument="CREATION_TIME">{doc.dct or ""}</TIMEX3></DCT>\n'
            "<TEXT>"
        )
        return [head, "</TEXT>\n", "", "</TimeML>\n"]

    def sections(self, doc: Doc, place: Place) -> list[str]:
        text, pieces, position, outside = doc.text, [], 0, []
        tags = []
        for timex in doc.timex:
            if timex.start is None or timex.end is None:
                outside.append(f"<TIMEX3{_timex(timex, place)}/>\n")
            else:
                tags.append((timex.start, timex.end, "TIMEX3", _timex(timex, place)))
        tags += [
            (signal.start, signal.end, "SIGNAL", f' sid="{place.id(signal.id)}"') for signal in doc.signals
        ]
        tags += [(event.start, event.end, "EVENT", _event(event, place)) for event in doc.events]
        tags.sort(key=lambda tag: (tag[0], -tag[1]))
        opened: list[tuple[int, str]] = []
        for start, end, name, values in [*tags, (len(text), len(text), "", "")]:
            while opened and opened[-1][0] <= start:
                stop, closing = opened.pop()
                pieces += [escape(text[position:stop]), f"</{closing}>"]
                position = stop
            if opened and end > opened[-1][0]:
                # Elements cannot cross, so this one stands outside the text with its offsets.
                outside.append(
                    f'<{name}{values} start="{start + place.offset}" end="{end + place.offset}"/>\n'
                )
            elif name:
                pieces += [escape(text[position:start]), f"<{name}{values}>"]
                position = start
                opened.append((end, name))
        pieces.append(escape(text[position:]))
        links = [_link(link, number, place) for number, link in enumerate(doc.links, 1)]
        return ["".join(pieces), "".join(outside), "".join(links)]


def _timex(timex: Timex, place: Place) -> str:
    values = {"type": timex.type, "value": timex.value} | {name: getattr(timex, name) for name in _QUALIFIERS}
    pointers = "".join(f' {name}="{place.id(to)}"' for name in _POINTERS if (to := getattr(timex, name)))
    return f' tid="{place.id(timex.id)}"{attributes(values)}{pointers}' + ' comment="invalid"' * timex.invalid


def _event(event: Event, place: Place) -> str:
    values = {"class": event.class_, "pos": event.pos} | {name: getattr(event, name) for name in _EVENT}
    number = place.id(event.id)[1:]
    return f' eid="e{number}" eiid="ei{number}"{attributes(values)}'


def _link(link: Link, number: int, place: Place) -> str:
    def end(name: str, of_event: str, of_time: str) -> str:
        return f'{of_event}="ei{place.id(name)[1:]}"' if name[0] == "e" else f'{of_time}="{place.id(name)}"'

    source = end(link.source, "eventInstanceID", "timeID")
    target = end(link.target, _TARGETS[link.kind == "SLINK"], "relatedToTime")
    signal = f' signalID="{place.id(link.signal)}"' if link.signal else ""
    name = place.number("l", number)
    return f'<{link.kind} lid="l{name}" {source} {target} relType="{link.relation}"{signal}/>\n'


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
    line = xml_common.line_of(root if created is None else created)
    return make_entry(_content(root)[0], name, None if date and "X" in date else date, path, line, options)


def read_docs(path: str | os.PathLike[str], encoding: str | None = None) -> Iterator[Doc]:
    """The documents of a TimeML file with their own tags and links, as gold. Raises InputError."""
    name = os.fspath(path)
    for root in xml_common.documents(xml_common.chunks_of(Source(name), encoding), name):
        xml_common.check_entities(root, name)
        if kind(root) != "TimeML":
            raise InputError("this is NAF, not TimeML", name, xml_common.line_of(root))
        found = entry(root, name, ReadOptions())
        if isinstance(found, InputError):
            raise found
        doc = Doc(found.text, found.id or name, found.dct, ("timex", "signals", "events", "links"))
        _read_tags(root, doc)
        yield doc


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
            for key in (*_QUALIFIERS, *_POINTERS):
                setattr(timex, key, names.get(get(key, ""), get(key)))
            timex.invalid = get("comment") == "invalid"
            doc.timex.append(timex)
        elif name == "SIGNAL" and text:
            doc.signals.append(Signal(get("sid", ""), start, end, text))
        elif name == "EVENT" and text:
            given = {**dict(element.items()), **dict(instances[get("eid", "")].items())}
            values = {key: str(given[key]) for key in _EVENT if key in given}
            pos = str(given.get("pos", "OTHER"))
            doc.events.append(
                Event(get("eid", ""), start, end, text, pos, get("class", "OCCURRENCE"), **values)
            )
        elif name in _LINKS:
            source = get("eventInstanceID") or get("timeID", "")
            target = next(filter(None, map(get, _TARGETS)), "")
            ends = names.get(source, source), names.get(target, target)
            doc.links.append(Link(name, *ends, get("relType", ""), get("signalID")))
    doc.timex.sort(key=lambda timex: re.sub(r"\D", "", timex.id).zfill(12))
    doc.signals.sort(key=lambda signal: signal.start)
    doc.events.sort(key=lambda event: event.start)
