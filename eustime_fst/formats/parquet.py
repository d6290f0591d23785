"""Parquet, with the rows and columns of CSV. It needs the extra `parquet`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from importlib import import_module
from io import BytesIO
from typing import IO, Any

from eustime_fst.decoding.lines import MAX_RECORD, too_long
from eustime_fst.errors import EustimeError, InputError
from eustime_fst.formats.flat_table import COLUMN_HINT, columns, rows
from eustime_fst.formats.reading import Item, ReadOptions, Source, make_entry
from eustime_fst.formats.writing import BaseWriter, Output, Place
from eustime_fst.model import Doc

#: A row group is written once this many bytes of rows wait.
_GROUP = 16 << 20
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode


def _arrow(module: str = "pyarrow") -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError("Parquet needs pyarrow: pip install 'eustime-fst[parquet]'") from None


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    arrow = _arrow()
    try:
        with source.open() as stream:
            # The table of contents is at the end, so what cannot seek is held in memory.
            plain = source.is_file and stream.seekable() and stream.read(4) == b"PAR1"
            content = stream if plain else BytesIO(b"".join(source.bytes()))
            table = _arrow("pyarrow.parquet").ParquetFile(content, buffer_size=1 << 20, pre_buffer=False)
            yield from _entries(table, source.name, options)
    except (arrow.ArrowException, UnicodeDecodeError, OverflowError) as error:
        raise InputError(f"not a readable Parquet file: {str(error).splitlines()[0]}", source.name) from None


def _entries(table: Any, path: str, options: ReadOptions) -> Iterator[Item]:
    present = {name.strip().lower(): name for name in table.schema_arrow.names}
    named = (options.text_column, options.id_column, options.dct_column)
    for name in filter(None, named):
        if name.lower() not in present:
            raise InputError(f"no column {name!r} (found: {', '.join(present)[:120]}){COLUMN_HINT}", path)
    wanted = [
        present.get((name or usual).lower()) for name, usual in zip(named, ("text", "id", "dct"), strict=True)
    ]
    number = 0
    for batch in table.iter_batches(256, columns=list(set(filter(None, wanted))), use_threads=False):
        cells = [batch[name].to_pylist() if name else [None] * len(batch) for name in wanted]
        for text, id, dct in zip(*cells, strict=True):
            number += 1
            if isinstance(text, bytes):
                text = text.decode("utf-8", "replace")
            if isinstance(text, str) and len(text) > MAX_RECORD:
                yield too_long(path, number)
            else:
                yield make_entry(text, id if id == id else None, dct, path, number, options)


class Writer(BaseWriter):
    """Workers render rows as JSON lines, which pyarrow turns into columns faster than Python could."""

    extension = ".parquet"
    binary = True

    def frame(self, doc: Doc) -> list[str]:
        return [""] * (len(self.layers) + 1)

    def sections(self, doc: Doc, place: Place) -> list[str]:
        return ["".join([_encode(row) + "\n" for row in layer]) for layer in rows(doc, self.layers, place)]

    def open(self, stream: IO[bytes]) -> Output:
        return _Table(stream, columns(self.layers))


class _Table(Output):
    def __init__(self, stream: IO[bytes], names: tuple[str, ...]) -> None:
        arrow = _arrow()
        types = {"start": arrow.int64(), "end": arrow.int64(), "invalid": arrow.bool_()}
        types["earliest"] = types["latest"] = arrow.timestamp("ms")
        self.sent = arrow.schema([(name, types.get(name, arrow.string())) for name in names])
        types["sentence"] = arrow.int64()
        self.schema = arrow.schema([(name, types.get(name, arrow.string())) for name in names])
        self.file = _arrow("pyarrow.parquet").ParquetWriter(stream, self.schema, compression="zstd")
        self.waiting = bytearray()

    def write(self, data: bytes) -> None:
        self.waiting += data
        if len(self.waiting) >= _GROUP:
            self._write_group()

    def _write_group(self) -> None:
        end = self.waiting.rfind(b"\n") + 1
        if not end:
            return
        arrow, reader = _arrow(), _arrow("pyarrow.json")
        try:
            table = reader.read_json(
                arrow.BufferReader(bytes(memoryview(self.waiting)[:end])),
                reader.ReadOptions(use_threads=False, block_size=end),
                reader.ParseOptions(explicit_schema=self.sent),
            )
        except arrow.ArrowInvalid as error:
            raise EustimeError(f"cannot write Parquet: {error}") from None
        self.file.write_table(table.cast(self.schema))
        del self.waiting[:end]

    def close(self) -> None:
        self._write_group()
        self.file.close()

    def __del__(self) -> None:
        # A run that was cut short must not have pyarrow write a footer to the closed stream.
        if hasattr(self, "file"):
            self.file.is_open = False
