"""The rows of a pandas, Polars or Arrow table as documents. None of the three is imported for it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from importlib.util import find_spec
from itertools import chain
from typing import Any

from eustime_fst.decoding.columns import OPEN, Columns, Place, inside
from eustime_fst.errors import InputError
from eustime_fst.model import Document

#: Rows that become Python objects at a time.
_SLICE = 4096
_USUAL = Columns()


def frame_items(frame: Any, columns: Columns = _USUAL) -> Iterator[Any] | None:
    """A table's documents, or the cells of a single column. None if it is neither."""
    # Asked of the class, as a pandas frame shows its columns as attributes.
    kind = type(frame)
    parts: Iterable[Any]
    if hasattr(kind, "collect_schema") and hasattr(kind, "collect"):  # a lazy Polars frame
        places = columns.match(dict.fromkeys(frame.collect_schema().names(), OPEN))
        frame = frame.select(list({place.key for place in places if place}))
        parts = frame.collect_batches() if hasattr(kind, "collect_batches") else [frame.collect()]
    elif hasattr(kind, "iloc") and hasattr(kind, "columns"):
        places, parts = _pandas_parts(frame, columns)
    elif hasattr(kind, "get_columns"):
        places, parts = columns.match(dict.fromkeys(frame.columns, OPEN)), [frame]
    elif hasattr(kind, "to_list") or (hasattr(kind, "to_pylist") and not hasattr(kind, "schema")):
        return ("" if cell is None else cell for part in _slices(frame) for cell in _cells(part))
    elif hasattr(kind, "schema") and any(hasattr(kind, name) for name in _ARROW):
        places = columns.match(arrow_shape(frame.schema))
        parts = (
            frame.to_batches()
            if hasattr(kind, "to_batches")
            else [frame]
            if hasattr(kind, "slice")
            else frame
        )
    elif hasattr(kind, "__arrow_c_stream__") and find_spec("pyarrow"):
        return frame_items(import_module("pyarrow").RecordBatchReader.from_stream(frame), columns)
    else:
        return None
    return map(_document, rows(chain.from_iterable(map(_slices, parts)), places))


#: Methods of Arrow's tables and datasets, batches, and readers.
_ARROW = ("to_batches", "to_pylist", "read_next_batch")


def _pandas_parts(frame: Any, columns: Columns) -> tuple[tuple[Place | None, ...], Iterable[Any]]:
    """An index that has a name counts as a column."""
    levels = [name for name in getattr(frame.index, "names", ()) if name is not None and name not in frame]
    names = [*frame.columns, *levels]
    places = columns.match(dict.fromkeys(names, OPEN))
    for place in filter(None, places):
        if names.count(place.key) > 1:
            raise InputError(f"two columns are named {place.key!r}")
    if hasattr(type(frame), "partitions"):  # Dask's
        return places, (part.compute() for part in frame.partitions)
    return places, (part.reset_index(levels) if levels else part for part in _slices(frame))


def arrow_shape(fields: Iterable[Any]) -> dict[str, Any]:
    """What `Columns.match` takes, from a schema or a struct."""
    types = import_module("pyarrow.types")
    return {
        field.name: arrow_shape(field.type)
        if types.is_struct(field.type)
        else OPEN
        if types.is_nested(field.type)
        else None
        for field in fields
    }


def _slices(frame: Any) -> Iterator[Any]:
    is_pandas = hasattr(type(frame), "iloc")
    for start in range(0, len(frame), _SLICE):
        yield frame.iloc[start : start + _SLICE] if is_pandas else frame[start : start + _SLICE]


def _cells(column: Any) -> list[Any]:
    """With None for each of the libraries' missing values."""
    kind = type(column)
    if hasattr(kind, "notna"):
        return [cell if known else None for cell, known in zip(column.to_list(), column.notna(), strict=True)]
    if not hasattr(kind, "to_pylist"):
        cells: list[Any] = column.to_list()
    elif getattr(column.type, "unit", None) == "ns" and hasattr(column.type, "tz"):
        # Without pandas, pyarrow has no object for nanoseconds.
        cells = column.cast(import_module("pyarrow").timestamp("us", column.type.tz), safe=False).to_pylist()
    else:
        cells = column.to_pylist()
    return [cell if cell == cell else None for cell in cells]


def rows(parts: Iterable[Any], places: Sequence[Place | None]) -> Iterator[tuple[Any, ...]]:
    """Each row's values at the places. The first is its text."""
    for part in parts:
        cells = {key: _cells(part[key]) for key in {place.key for place in places if place}}
        texts, *others = (
            [None] * len(part)
            if place is None
            else [inside(cell, place.inside) for cell in cells[place.key]]
            if place.inside
            else cells[place.key]
            for place in places
        )
        texts = [text.decode(errors="replace") if isinstance(text, bytes) else text for text in texts]
        yield from zip(texts, *others, strict=True)


def _document(row: tuple[Any, ...]) -> Document:
    text, id, dct = row
    if isinstance(id, float) and id.is_integer():  # one gap turns pandas' integers into floats
        id = int(id)
    # A row without a text stays, so that the results line up with the table.
    return Document("" if text is None else text, id, dct)
