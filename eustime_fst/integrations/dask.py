"""A pipeline mapped over a Dask bag or data frame. Workers get its lexicon and grammar with it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from eustime_fst.corpus.cluster import Portable
from eustime_fst.decoding.columns import OPEN, Columns
from eustime_fst.model import Doc, Record
from eustime_fst.pipeline import Pipeline
from eustime_fst.pipeline.arrow import record_batch, schema_of
from eustime_fst.pipeline.data_frames import frame_items
from eustime_fst.pipeline.flat_table import columns, flat_table

_TYPES = {
    "start": "Int64",
    "end": "Int64",
    "sentence": "Int64",
    "invalid": "boolean",
    "earliest": "datetime64[ms]",
    "latest": "datetime64[ms]",
}


def tag_bag(bag: Any, pipeline: Pipeline, dct: Any = None) -> Any:
    """A bag of JSONL records, from a bag of what `Pipeline.pipe` takes."""
    return bag.map_partitions(_tag_items, Portable(pipeline), dct)


def tag_frame(
    frame: Any, pipeline: Pipeline, text: str = "text", id: str | None = None, dct: str | None = None
) -> Any:
    """A data frame with the rows and columns of Parquet output. The arguments name the input's columns.

    Columns named `id` and `dct` are used if there are any; the index stands in for a missing id.
    """
    Columns(text, id, dct).match(dict.fromkeys(frame.columns, OPEN))
    meta = _table([], pipeline.layers)
    return frame.map_partitions(_tag_rows, Portable(pipeline), text, id, dct, meta=meta, clear_divisions=True)


def _tag_items(items: Iterable[Any], portable: Portable, dct: Any) -> list[Record]:
    return [doc.to_dict() for doc in portable.pipeline().pipe(items, dct=dct)]


def _tag_rows(part: Any, portable: Portable, text: str, id: str | None, dct: str | None) -> Any:
    pipeline = portable.pipeline()
    documents = list(frame_items(part, Columns(text, id, dct)) or ())
    for document, label in zip(documents, part.index.astype(str), strict=True):
        if document.id is None:
            document.id = label
    return _table(pipeline.pipe(documents), pipeline.layers)


def _table(docs: Iterable[Doc], layers: tuple[str, ...]) -> Any:
    table = record_batch(flat_table(docs, layers), schema_of(layers)).to_pandas()
    return table.astype({name: _TYPES.get(name, "string") for name in columns(layers)})
