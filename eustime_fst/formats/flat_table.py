"""The flat table of CSV and Parquet output: one row an item, with the columns of the layers asked for."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from eustime_fst.formats.writing import WHOLE, Place, feature_text, id_text
from eustime_fst.model import Doc, Record
from eustime_fst.pipeline.joining import shift

COLUMN_HINT = "; name the columns with --text-column, --id-column and --dct-column"
_COLUMNS = {
    "timex": "type value earliest latest mod quant freq anchorTimeID beginPoint endPoint invalid rule",
    "signals": "",
    "mwus": "lemma kind spans",
    "events": "pos class tense aspect polarity modality certainty factuality specialCases anchor",
    "links": "kind source target relation signal",
    "tokens": "sentence lemma upos feats analyser analysis",
}


@cache
def columns(layers: tuple[str, ...]) -> tuple[str, ...]:
    own = (name for layer, names in _COLUMNS.items() if layer in layers for name in names.split())
    return tuple(dict.fromkeys(("doc_id", "dct", "layer", "id", "start", "end", "text", *own)))


def rows(doc: Doc, layers: tuple[str, ...], place: Place) -> Iterator[list[Record]]:
    """The rows of each layer. A token's sentence number is a string, since `place` may mark it."""
    if place is not WHOLE:
        shift(doc, place.offset, place.id)
    name, offset = id_text(doc.id), place.offset
    for layer in layers:
        records = [item.to_dict() for item in getattr(doc, layer)]
        for record in records:
            if layer == "tokens":
                record["start"] += offset
                record["end"] += offset
                record["sentence"] = place.number("S", record["sentence"] + 1, -1)
                record["feats"], record["analyser"] = feature_text(record["feats"]), record["layer"]
            elif layer == "mwus":
                spans = record["spans"]
                record["start"], record["end"] = min(spans)[0], max(spans)[1]
                record["text"] = doc.text[record["start"] - offset : record["end"] - offset]
                record["spans"] = " ".join(f"{start}:{end}" for start, end in spans)
            record["doc_id"], record["dct"], record["layer"] = name, doc.dct, layer
        yield records
