"""Flat tables handed to pyarrow, which is an extra and is imported when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from typing import Any

from eustime_fst.core.output.flat_table import FlatTable
from eustime_fst.errors import InputError
from eustime_fst.pipeline.flat_table import columns


def pyarrow(module: str = "pyarrow", user: str = "Parquet") -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(f"{user} needs pyarrow: pip install 'eustime-fst[parquet]'") from None


def schema_of(layers: tuple[str, ...], more: Iterable[str] = ()) -> Any:
    arrow = pyarrow()
    types = dict.fromkeys(("start", "end", "sentence"), arrow.int64())
    types |= dict.fromkeys(("earliest", "latest"), arrow.timestamp("ms")) | {"invalid": arrow.bool_()}
    return arrow.schema([(name, types.get(name, arrow.string())) for name in (*columns(layers), *more)])


def record_batch(table: FlatTable, schema: Any) -> Any:
    """It shares the table's memory, but for the timestamps and flags, which are parsed from strings."""
    return batch_of(table.rows, table.buffers().values(), schema)


def batch_of(rows: int, columns: Iterable[Iterable[Any]], schema: Any) -> Any:
    """The same from each column's buffers."""
    arrow, arrays = pyarrow(), []
    for field, buffers in zip(schema, columns, strict=True):
        kind = field.type if field.type == arrow.int64() else arrow.string()
        array = arrow.Array.from_buffers(kind, rows, list(map(arrow.py_buffer, buffers)))
        arrays.append(array if kind == field.type else array.cast(field.type))
    return arrow.RecordBatch.from_arrays(arrays, schema=schema)
