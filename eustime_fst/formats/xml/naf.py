"""Writes NAF, the NLP Annotation Format, valid by version 3's DTD."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import IO

from eustime_fst.core.output.batch_docs import passing
from eustime_fst.core.output.flat_table import FlatTable
from eustime_fst.core.output.naf import NafWriter
from eustime_fst.formats import kept
from eustime_fst.formats.reading import Entry, special
from eustime_fst.formats.writing import WHOLE, BaseWriter, Output, Place, id_text
from eustime_fst.formats.xml import naf_layers
from eustime_fst.formats.xml.common import Collection, attributes, escape
from eustime_fst.formats.xml.naf_layers import EVENT_LAYERS
from eustime_fst.model import Doc, Entity, Event, Record, Timex

_POS = {
    "NOUN": "N", "PROPN": "R", "ADJ": "G", "VERB": "V", "AUX": "V", "ADP": "P", "ADV": "A",
    "CCONJ": "C", "SCONJ": "C", "DET": "D", "PRON": "Q",
}  # fmt: skip
_COLUMNS = ("start", "end", "sentence", "text", "lemma", "upos", "feats", "analyser", "analysis")
#: The sections whose layer is left out if they are empty, as the DTD demands.
_OPTIONAL = {1: "text", 2: "terms", **dict(enumerate((*EVENT_LAYERS, "entities"), 4))}
#: The count that the ids with each prefix run on by, from block to block.
_COUNTS = {"f": "e", "rl": "r", "tlink": "l"}


class Writer(BaseWriter):
    extension = ".naf"
    implies = ("tokens",)
    one_per_file = True
    wrappers = {index: (f"  <{layer}>\n", f"  </{layer}>\n") for index, layer in _OPTIONAL.items()}  # noqa: RUF012

    def open(self, stream: IO[bytes]) -> Output:
        return Collection(stream, "NAFCorpus")

    @property
    def _later_layers(self) -> tuple[str, ...]:
        count = len(EVENT_LAYERS) if "links" in self.layers else 2 if "events" in self.layers else 0
        return EVENT_LAYERS[:count] + ("entities",) * ("entities" in self.layers)

    def frame(self, doc: Doc) -> list[str]:
        head, before_raw, after_raw, before_times, after_times, tail = _frame(self._later_layers, doc.dct)
        head += attributes({"publicId": id_text(doc.id)}) + before_raw
        return [head, after_raw, "", before_times, after_times, "", "", "", tail]

    def label(self, head: bytes, meta: Record) -> bytes:
        tag, end, rest = head.partition(b">")
        return tag + end + f"\n  {kept.xml_comment(meta)}".encode() + rest

    def sections(self, doc: Doc, place: Place) -> list[str]:
        table = FlatTable(_COLUMNS, [doc], ("tokens",), offset=place.offset)
        place.count("w", table.rows)
        place.count("S", table.sentence_count())
        tokens = NafWriter(table, _classify, place is not WHOLE)
        items = [_times(doc, tokens, 0, place), *_later(doc, tokens, 0, place)]
        return [escape(doc.text), tokens.words(0), tokens.terms(0), *items]

    def pieces(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> list[bytes]:
        if any(entry.original and entry.original[0] == "naf" for entry in special(entries)):
            return super().pieces(docs, entries)
        tokens = NafWriter(FlatTable(_COLUMNS, docs, ("tokens",)), _classify)
        times = [_times(doc, tokens, at, WHOLE) if doc.timex else "" for at, doc in enumerate(passing(docs))]
        events = [
            "".join(self.wrapped(_later(doc, tokens, at, WHOLE), first=4))
            if doc.events or doc.links or doc.entities
            else ""
            for at, doc in enumerate(passing(docs))
        ]
        return tokens.documents(docs, partial(_frame, self._later_layers), id_text, times, events)

    def documents(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        return b"".join(self.pieces(docs, entries))

    def document(self, doc: Doc, entry: Entry | None = None) -> str:
        if entry is None or entry.original is None or entry.original[0] != "naf":
            return super().document(doc)
        from eustime_fst.formats.xml.naf_adding import extended

        table = FlatTable(_COLUMNS, [doc], ("tokens",))
        return extended(entry.original[1], doc, NafWriter(table, _classify), table.rows)


@lru_cache(maxsize=1024)
def _frame(later_layers: tuple[str, ...], dct: str | None) -> tuple[str, ...]:
    """What stands round the id, the text, the tokens' layers, the times and the later layers."""
    layers = ("text", "terms", "timeExpressions", *later_layers)
    processors = "".join(f"    {naf_layers.processor(layer)}\n" for layer in layers)
    # Links point to the document's date even when it is unknown.
    created = dct or (naf_layers.UNKNOWN_DATE if "temporalRelations" in layers else None)
    return (
        f'<NAF xml:lang="eu" version="v3">\n  <nafHeader>\n'
        f"    <fileDesc{attributes({'creationtime': dct})}/>\n    <public",
        f"/>\n{processors}  </nafHeader>\n  <raw>",
        "</raw>\n",
        f"  <timeExpressions>\n{naf_layers.creation_time(created, 'tx1')}",
        "  </timeExpressions>\n",
        "</NAF>\n",
    )


def _classify(upos: str) -> tuple[str, str]:
    pos = _POS.get(upos, "O")
    return "open" if pos in "NRGVA" else "close", pos


def _name(place: Place, item: str) -> str:
    if item[0] == "e":
        return "pr" + place.id(item)[1:]
    return "tx1" if item == "t0" else "tx" + place.number("t", int(item[1:]), 1)


def _covered(
    prefix: str, tokens: NafWriter, document: int, place: Place, item: Timex | Entity | Event
) -> list[str]:
    start, end = (item.start or 0) + place.offset, (item.end or 0) + place.offset
    return [prefix + place.number("w", at + 1) for at in tokens.covered(document, start, end)]


def _times(doc: Doc, tokens: NafWriter, document: int, place: Place) -> str:
    def name(timex: str) -> str | None:
        return _name(place, timex) if doc.dct or timex != "t0" else None

    return naf_layers.times(doc.timex, partial(_covered, "w", tokens, document, place), name)


def _later(doc: Doc, tokens: NafWriter, document: int, place: Place) -> list[str]:
    """The events' layers, then the entities."""

    def new_id(prefix: str, number: int) -> str:
        return prefix + place.number(_COUNTS[prefix], number)

    terms = partial(_covered, "t", tokens, document, place)
    events = naf_layers.events(doc, terms, partial(_name, place), new_id)
    return [*events, naf_layers.entities(doc.entities, terms, place.id)]
