"""TimeML that is valid by TempEval-3's schema: flat tags, a MAKEINSTANCE for each event, and its values."""

from __future__ import annotations

from dataclasses import replace
from typing import IO

from eustime_fst.formats.writing import Output, Place
from eustime_fst.formats.xml import timeml
from eustime_fst.formats.xml.common import Collection, attributes, escape
from eustime_fst.formats.xml.strict_values import strict_grammar, strict_link, strict_timex
from eustime_fst.model import Doc, Event

_XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_ROOT = f'<TimeML {_XSI} xsi:noNamespaceSchemaLocation="http://timeml.org/timeMLdocs/TimeML_1.2.1.xsd">'


class Writer(timeml.Writer):
    def open(self, stream: IO[bytes]) -> Output:
        # The schema allows no other root, and would compare the ids of documents that stood right under it.
        return Collection(stream, "TimeML", "TimeMLCorpus")

    def frame(self, doc: Doc) -> list[str]:
        head, *rest, tail = super().frame(doc)
        return [head.replace("<TimeML>", _ROOT, 1), *rest, "", tail]

    def sections(self, doc: Doc, place: Place) -> list[str]:
        tags, textless = [], []
        for timex in map(strict_timex, doc.timex):
            if timex.start is None or timex.end is None:
                textless.append(f"<TIMEX3{timeml.timex_attributes(timex, place)}/>\n")
            else:
                tags.append((timex.start, timex.end, "TIMEX3", timeml.timex_attributes(timex, place)))
        for event in doc.events:
            tags.append(
                (event.start, event.end, "EVENT", f' eid="{place.id(event.id)}" class="{event.class_}"')
            )
        # An id may stand only once, so each part of an interrupted signal has its own. Links name the first.
        signals: dict[str | None, str] = {}
        for number, signal in enumerate(doc.signals, 1):
            signals.setdefault(signal.id, f"s{number}")
            tags.append((signal.start, signal.end, "SIGNAL", f' sid="s{place.number("s", number)}"'))
        links = [
            timeml.link_element(replace(link, signal=signals.get(link.signal)), number, place)
            for number, link in enumerate(map(strict_link, doc.links), 1)
        ]
        instances = [_instance(event, place) for event in doc.events]
        return [_flat(doc.text, tags), "".join(textless), "".join(instances), "".join(links)]


def _flat(text: str, tags: list[tuple[int, int, str, str]]) -> str:
    """No tag may hold another, so one that overlaps an earlier one gets only the text that is left."""
    pieces, position = [], 0
    for start, end, name, values in sorted(tags, key=lambda tag: (tag[0], -tag[1])):
        start, end = max(start, position), max(end, position)
        pieces += [escape(text[position:start]), f"<{name}{values}>{escape(text[start:end])}</{name}>"]
        position = end
    return "".join(pieces) + escape(text[position:])


def _instance(event: Event, place: Place) -> str:
    pos, tense, aspect = strict_grammar(event)
    name, modality = place.id(event.id), attributes({"modality": event.modality}) * (event.modality != "NONE")
    return (
        f'<MAKEINSTANCE eventID="{name}" eiid="ei{name[1:]}" tense="{tense}" aspect="{aspect}" '
        f'polarity="{event.polarity}" pos="{pos}"{modality}/>\n'
    )
