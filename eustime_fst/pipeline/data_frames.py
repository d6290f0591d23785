"""The rows of a pandas, Polars or Arrow table as documents. None of the three is imported."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from eustime_fst.errors import InputError
from eustime_fst.model import Document

#: Rows that become Python objects at a time.
_SLICE = 4096


def frame_documents(frame: Any) -> Iterator[Document] | None:
    """From the columns `text`, `id` and `dct`, in any letter case. None if it is no table."""
    parts: Iterable[Any]
    if hasattr(frame, "read_next_batch"):
        names, parts = frame.schema.names, chain.from_iterable(map(_slices, frame))
    elif hasattr(frame, "columns") and (hasattr(frame, "slice") or hasattr(frame, "iloc")):
        names = frame.column_names if _is_arrow(frame) else list(frame.columns)
        parts = _slices(frame)
    else:
        return None
    present = {str(name).strip().lower(): name for name in names} | {name: name for name in names}
    if "text" not in present:
        raise InputError(f"no column 'text' (found: {', '.join(map(str, names))[:120]})")
    return _documents(parts, [present.get(name) for name in ("text", "id", "dct")])


def _is_arrow(frame: Any) -> bool:
    # Asked of the class, as a pandas frame shows its columns as attributes.
    return hasattr(type(frame), "column_names")


def _slices(frame: Any) -> Iterator[Any]:
    for start in range(0, len(frame), _SLICE):
        yield frame.iloc[start : start + _SLICE] if hasattr(frame, "iloc") else frame.slice(start, _SLICE)


def _cells(column: Any) -> list[Any]:
    if hasattr(column, "notna"):  # pandas has several kinds of missing value
        return [cell if known else None for cell, known in zip(column.to_list(), column.notna(), strict=True)]
    cells: list[Any] = column.to_pylist() if hasattr(column, "to_pylist") else column.to_list()
    return cells


def _documents(parts: Iterable[Any], names: list[Any]) -> Iterator[Document]:
    for part in parts:
        cells = [[None] * len(part) if name is None else _cells(part[name]) for name in names]
        for text, id, dct in zip(*cells, strict=True):
            # A row without a text stays, so that the results line up with the table.
            yield Document("" if text is None else text, id, dct)
