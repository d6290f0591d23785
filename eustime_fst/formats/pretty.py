"""For a person at a terminal: the text with its spans marked, and a line for each item."""

from __future__ import annotations

import re

from eustime_fst.decoding.graphemes import padded, width
from eustime_fst.formats import kept
from eustime_fst.formats.writing import BaseWriter, Place, feature_text, id_text, one_line
from eustime_fst.model import Doc, Record

_STYLES = {
    "timex": "1;36",
    "signals": "33",
    "entities": "4",
    "events": "32",
    "mwus": "35",
    "links": "34",
    "note": "2",
}
_ORDER = ("timex", "signals", "entities", "events", "links", "mwus", "foreign", "tokens")
#: A cell wider than this does not widen its column.
_WIDEST = 40


class Writer(BaseWriter):
    extension = ".txt"
    needs_id = False

    def _paint(self, text: str, style: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.colour and style in _STYLES else text

    def frame(self, doc: Doc) -> list[str]:
        title = "  ".join(filter(None, [one_line(id_text(doc.id)), doc.dct and f"dct {doc.dct}"]))
        return [self._paint(f"# {title}", "note") + "\n" if title else "", *[""] * len(_ORDER), "\n"]

    def label(self, head: bytes, meta: Record) -> bytes:
        lines = [self._paint(one_line(f"# {name}: {text}"), "note") for name, text in kept.texts(meta)]
        return "".join([line + "\n" for line in lines]).encode() + head

    def sections(self, doc: Doc, place: Place) -> list[str]:
        tables = (self._table(layer, doc, place) if layer in self.layers else "" for layer in _ORDER)
        return [self._text(doc), *tables]

    def _text(self, doc: Doc) -> str:
        # A text's own escape codes must not reach the terminal.
        text = re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", " ", doc.text)
        spans = [(t.start, t.end, "timex") for t in doc.timex if t.start is not None and t.end is not None]
        spans += [(signal.start, signal.end, "signals") for signal in doc.signals]
        spans += [(event.start, event.end, "events") for event in doc.events]
        spans += [(entity.start, entity.end, "entities") for entity in doc.entities]
        pieces, position = [], 0
        for start, end, layer in sorted(spans):
            if start >= position:
                words = text[start:end] if self.colour or layer != "timex" else f"[{text[start:end]}]"
                pieces += [text[position:start], self._paint(words, layer)]
                position = end
        return ("".join(pieces) + text[position:]).rstrip() + "\n"

    def _table(self, layer: str, doc: Doc, place: Place) -> str:
        rows = [[one_line(cell) for cell in row] for row in _rows(layer, doc, place)]
        widths = [min(_WIDEST, max(map(width, column))) for column in zip(*rows, strict=True)]
        lines = []
        for name, words, *rest in rows:
            label = (place.id(name) if name[1:].isdigit() else name) + " " * (5 - len(name))
            cells = [self._paint(padded(words, widths[1]), layer), *map(padded, rest, widths[2:])]
            lines.append(f"  {self._paint(label, 'note')} {'  '.join(cells)}".rstrip() + "\n")
        return "".join(lines)


def _rows(layer: str, doc: Doc, place: Place) -> list[list[str]]:
    if layer == "timex":
        rows = []
        for timex in doc.timex:
            notes = [
                f"{name}={value}" for name in ("mod", "quant", "freq") if (value := getattr(timex, name))
            ]
            notes += ["invalid"] * timex.invalid
            rows.append([timex.id, timex.text or "(implied)", timex.type, timex.value, " ".join(notes)])
        return rows
    if layer == "signals":
        return [[signal.id, signal.text, "SIGNAL"] for signal in doc.signals]
    if layer == "entities":
        return [[entity.id, entity.text, entity.type, entity.name] for entity in doc.entities]
    if layer == "events":
        names = {entity.id: entity.name for entity in doc.entities}
        return [
            [e.id, e.text, e.class_, e.tense, e.aspect, e.polarity, e.factuality, e.when or e.anchor or ""]
            + [names.get(e.who or "", "")] * bool(names)
            for e in doc.events
        ]
    if layer == "links":
        words = {"t0": "(document date)"} | {timex.id: timex.text or timex.value for timex in doc.timex}
        words |= {event.id: event.text for event in doc.events}
        return [
            [
                k.kind,
                words.get(k.source) or place.id(k.source),
                k.relation,
                words.get(k.target) or place.id(k.target),
            ]
            for k in doc.links
        ]
    if layer == "foreign":
        return [["", stretch.text, "foreign"] for stretch in doc.foreign]
    if layer == "mwus":
        return [
            ["unit", " ".join(doc.text[a:b] for a, b in unit.spans), unit.kind, unit.lemma]
            for unit in doc.mwus
        ]
    return [["", token.text, token.lemma, token.upos, feature_text(token.feats)] for token in doc.tokens]
