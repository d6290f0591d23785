"""Inline TimeML 1.2.1, with EusTimeML's event attributes."""

from __future__ import annotations

from typing import IO

from eustime_fst.formats import kept
from eustime_fst.formats.writing import BaseWriter, Output, Place, id_text
from eustime_fst.formats.xml import common
from eustime_fst.formats.xml.common import attributes, escape
from eustime_fst.model import Doc, Event, Link, Record, Timex

_UNKNOWN_DATE = "XXXX-XX-XX"
EVENT = ("tense", "aspect", "polarity", "modality", "certainty", "factuality", "specialCases")
QUALIFIERS = ("mod", "quant", "freq")
POINTERS = ("beginPoint", "endPoint", "anchorTimeID")
LINKS = ("TLINK", "SLINK", "ALINK")
TARGETS = ("relatedToEventInstance", "subordinatedEventInstance", "relatedToTime")


class Writer(BaseWriter):
    extension = ".tml"
    one_per_file = True

    def open(self, stream: IO[bytes]) -> Output:
        return common.Collection(stream, "TimeMLCorpus")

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

    def label(self, head: bytes, meta: Record) -> bytes:
        return kept.after_first_line(head, [kept.xml_comment(meta)])

    def sections(self, doc: Doc, place: Place) -> list[str]:
        text, pieces, position, outside = doc.text, [], 0, []
        tags = []
        for timex in doc.timex:
            if timex.start is None or timex.end is None:
                outside.append(f"<TIMEX3{timex_attributes(timex, place)}/>\n")
            else:
                tags.append((timex.start, timex.end, "TIMEX3", timex_attributes(timex, place)))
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
        links = [link_element(link, number, place) for number, link in enumerate(doc.links, 1)]
        return ["".join(pieces), "".join(outside), "".join(links)]


def timex_attributes(timex: Timex, place: Place) -> str:
    values = {"type": timex.type, "value": timex.value} | {name: getattr(timex, name) for name in QUALIFIERS}
    pointers = "".join(f' {name}="{place.id(to)}"' for name in POINTERS if (to := getattr(timex, name)))
    return f' tid="{place.id(timex.id)}"{attributes(values)}{pointers}' + ' comment="invalid"' * timex.invalid


def _event(event: Event, place: Place) -> str:
    values = {"class": event.class_, "pos": event.pos} | {name: getattr(event, name) for name in EVENT}
    number = place.id(event.id)[1:]
    return f' eid="e{number}" eiid="ei{number}"{attributes(values)}'


def link_element(link: Link, number: int, place: Place) -> str:
    def end(name: str, of_event: str, of_time: str) -> str:
        return f'{of_event}="ei{place.id(name)[1:]}"' if name[0] == "e" else f'{of_time}="{place.id(name)}"'

    source = end(link.source, "eventInstanceID", "timeID")
    target = end(link.target, TARGETS[link.kind == "SLINK"], "relatedToTime")
    signal = f' signalID="{place.id(link.signal)}"' if link.signal else ""
    name = place.number("l", number)
    return f'<{link.kind} lid="l{name}" {source} {target} relType="{link.relation}"{signal}/>\n'
