"""The flat table of CSV, Parquet and `Pipeline.table`: one row an item, with the columns of its layers."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from eustime_fst.core.output.flat_table import FlatTable
from eustime_fst.model import Doc
from eustime_fst.pipeline.documents import id_text
from eustime_fst.pipeline.joining import Numbering, shift

_COLUMNS = {
    "timex": "type value earliest latest mod quant freq anchorTimeID beginPoint endPoint invalid rule",
    "signals": "",
    "mwus": "lemma kind spans",
    "events": "pos class tense aspect polarity modality certainty factuality specialCases anchor",
    "links": "kind source target relation signal",
    "tokens": "sentence lemma upos feats analyser analysis",
}
#: These stand after all of the above, which keep the places that they were released in.
_LATER_COLUMNS = {
    "tokens": "standard",
    "events": "when whenBasis earliest latest who",
    "entities": "type lemma name",
}


@cache
def columns(layers: tuple[str, ...]) -> tuple[str, ...]:
    listed = (*_COLUMNS.items(), *_LATER_COLUMNS.items())
    own = (name for layer, names in listed if layer in layers for name in names.split())
    return tuple(dict.fromkeys(("doc_id", "dct", "layer", "id", "start", "end", "text", *own)))


def flat_table(docs: Iterable[Doc], layers: tuple[str, ...]) -> FlatTable:
    """The rows of whole documents."""
    return FlatTable(columns(layers), docs, layers, id_text)


def layer_tables(doc: Doc, layers: tuple[str, ...], offset: int) -> list[FlatTable]:
    """A table for each layer of a block, whose items have been shifted to its offset."""
    return [FlatTable(columns(layers), [doc], (layer,), id_text, offset) for layer in layers]


def block_tables(doc: Doc, layers: tuple[str, ...], offset: int) -> tuple[list[FlatTable], dict[str, int]]:
    """A block's tables, still to be `renumbered`, and how many sentences and ids of each kind it has."""
    numbering = Numbering()
    shift(doc, offset, numbering.rename)
    tables = layer_tables(doc, layers, offset)
    return tables, numbering.highest | {"S": max((table.sentence_count() for table in tables), default=0)}
