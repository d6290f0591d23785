"""Parquet, with the rows and columns of CSV. It needs the extra `parquet`."""

from __future__ import annotations

import pickle
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import chain
from typing import IO, Any

from eustime_fst.core.output.flat_table import FlatTable
from eustime_fst.decoding.columns import COLUMN_HINT, Place, place
from eustime_fst.decoding.lines import MAX_RECORD, too_long
from eustime_fst.errors import EustimeError, InputError
from eustime_fst.formats import kept
from eustime_fst.formats.reading import Entry, Item, ReadOptions, Source, row_entry
from eustime_fst.formats.writing import BaseWriter, BlockPlace, Output
from eustime_fst.model import Doc
from eustime_fst.pipeline.arrow import batch_of, pyarrow, schema_of
from eustime_fst.pipeline.data_frames import arrow_shape, rows
from eustime_fst.pipeline.flat_table import block_tables, flat_table

#: A row group is written once this many bytes of columns wait.
_GROUP = 8 << 20
#: Bytes that give the size of a packed table, or of a part of one. Each part is padded to a multiple of them.
_HEAD = 8
#: The columns by which a reader can pass over row groups. Statistics of all would take half as long again.
_RANGED = ("doc_id", "dct", "layer", "value", "earliest", "latest", "anchor", "when")


def read(source: Source, options: ReadOptions, groups: range | None = None, first: int = 1) -> Iterator[Item]:
    """All the rows, or those of some row groups, which are numbered from `first`."""
    with _opened(source) as table:
        places, leaves = _columns(table, options)
        batches = table.iter_batches(256, groups and list(groups), list(set(leaves)), use_threads=False)
        for number, row in enumerate(rows(batches, places), first):
            is_long = isinstance(row[0], str) and len(row[0]) > MAX_RECORD
            yield too_long(source.name, number) if is_long else row_entry(row, source.name, number, options)


def row_groups(source: Source, options: ReadOptions) -> tuple[tuple[int, int], ...]:
    """Each one's rows, and the bytes of its text column."""
    with _opened(source) as table:
        text, about = _columns(table, options)[1][0], table.metadata
        paths = [about.schema.column(number).path for number in range(about.num_columns)]
        columns = [number for number, path in enumerate(paths) if f"{path}.".startswith(f"{text}.")]
        return tuple(
            (group.num_rows, sum(group.column(number).total_uncompressed_size for number in columns))
            for group in map(about.row_group, range(about.num_row_groups))
        )


@contextmanager
def _opened(source: Source) -> Iterator[Any]:
    arrow = pyarrow()
    try:
        with source.open() as stream:
            # The table of contents is at the end, so what cannot seek is held in memory.
            plain = source.is_file and stream.seekable() and stream.read(4) == b"PAR1"
            content = stream if plain else BytesIO(b"".join(source.bytes()))
            yield pyarrow("pyarrow.parquet").ParquetFile(content, buffer_size=1 << 20, pre_buffer=False)
    except (arrow.ArrowException, UnicodeDecodeError, OverflowError) as error:
        raise InputError(f"not a readable Parquet file: {str(error).splitlines()[0]}", source.name) from None


def _columns(table: Any, options: ReadOptions) -> tuple[Sequence[Place | None], list[str]]:
    shape = arrow_shape(table.schema_arrow)
    try:
        places = options.columns.match(shape)
    except InputError as error:
        raise InputError(error.cause + COLUMN_HINT) from None
    return places, [_leaf(shape, at) for at in places if at]


def _leaf(shape: dict[str, Any], at: Place) -> str:
    """The file's own name for a place, so that a struct's other fields are not read."""
    fields = shape[at.key]
    deeper = place(at.inside, tuple(fields)) if at.inside and isinstance(fields, dict) else None
    return f"{at.key}.{_leaf(fields, deeper)}" if deeper else str(at.key)


class Writer(BaseWriter):
    """Workers send their columns packed, and need no pyarrow. Only the `Output` makes Parquet of them."""

    extension = ".parquet"
    binary = True

    def frame(self, doc: Doc) -> list[str]:
        return [""] * (len(self.layers) + 1)

    def documents(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        return _packed(flat_table(docs, self.layers))

    def with_meta(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        table = flat_table(docs, self.layers)
        table.add_columns(kept.table_columns(self.keep, [entry.meta for entry in entries]))
        return _packed(table)

    def block(self, doc: Doc, place: BlockPlace) -> list[bytes]:
        tables, place.counts = block_tables(doc, self.layers, place.offset)
        for table in tables:
            table.add_columns(kept.table_columns(self.keep, [place.meta]))
        return [pickle.dumps(table) if table.rows else b"" for table in tables]

    def settle(self, section: bytes, before: dict[str, int]) -> bytes:
        return _packed(pickle.loads(section).renumbered(before))

    def open(self, stream: IO[bytes]) -> Output:
        return _Table(stream, schema_of(self.layers, kept.table_columns(self.keep, ())))


def _packed(table: FlatTable) -> bytes:
    """Its size, its shape, and its buffers as they are."""
    if not table.rows:
        return b""
    buffers: Iterable[list[Any]] = table.buffers().values()
    columns = [[memoryview(buffer) for buffer in column] for column in buffers]
    shape = pickle.dumps((table.rows, [list(map(len, column)) for column in columns]))
    parts: list[Any] = [len(shape).to_bytes(_HEAD), shape, *chain.from_iterable(columns)]
    padded = [piece for part in parts for piece in (part, bytes(-len(part) % _HEAD))]
    return b"".join([sum(map(len, padded)).to_bytes(_HEAD), *padded])


def _unpacked(data: memoryview, schema: Any) -> Any:
    """A record batch that lies in the data, which starts after its size."""

    def take(size: int) -> memoryview:
        nonlocal data
        part, data = data[:size], data[size + -size % _HEAD :]
        return part

    rows, sizes = pickle.loads(take(int.from_bytes(take(_HEAD))))
    return batch_of(rows, [list(map(take, column)) for column in sizes], schema)


class _Table(Output):
    def __init__(self, stream: IO[bytes], schema: Any) -> None:
        self.schema, ranged = schema, [name for name in schema.names if name in _RANGED]
        self.file = pyarrow("pyarrow.parquet").ParquetWriter(
            stream, schema, compression="zstd", write_statistics=ranged
        )
        self.begun = b""
        self.waiting: list[memoryview] = []
        self.size = 0

    def write(self, data: bytes) -> None:
        """A long document's spools come in pieces that end anywhere."""
        rest = memoryview(self.begun + data)
        while len(rest) >= (end := _HEAD + int.from_bytes(rest[:_HEAD])):
            self.waiting.append(rest[_HEAD:end])
            rest, self.size = rest[end:], self.size + end
            if self.size >= _GROUP:
                self._write_group()
        self.begun = bytes(rest)

    def _write_group(self) -> None:
        if not self.waiting:
            return
        arrow = pyarrow()
        try:
            batches = [_unpacked(data, self.schema) for data in self.waiting]
        except arrow.ArrowInvalid as error:
            raise EustimeError(f"cannot write Parquet: {error}") from None
        self.file.write_table(arrow.Table.from_batches(batches))
        self.waiting, self.size = [], 0

    def close(self) -> None:
        self._write_group()
        self.file.close()

    def __del__(self) -> None:
        # A run that was cut short must not have pyarrow write a footer to the closed stream.
        if hasattr(self, "file"):
            self.file.is_open = False
