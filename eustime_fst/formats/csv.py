"""CSV: a row is a document on the way in, and an item on the way out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import IO

from eustime_fst.core.output.csv_rows import csv_rows, csv_section
from eustime_fst.decoding.columns import COLUMN_HINT
from eustime_fst.decoding.tables import Header, table_rows
from eustime_fst.errors import InputError
from eustime_fst.formats import kept
from eustime_fst.formats.reading import Entry, Item, ReadOptions, Source, row_entry
from eustime_fst.formats.writing import WHOLE, BaseWriter, Output, Place
from eustime_fst.model import Doc
from eustime_fst.pipeline.flat_table import columns, flat_table, layer_tables
from eustime_fst.pipeline.joining import shift


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    return read_rows(source.chunks(options.encoding), source.name, options)


def read_rows(
    chunks: Iterable[str], path: str, options: ReadOptions, header: Header | None = None
) -> Iterator[Item]:
    named, places = options.columns, None
    try:
        for row in table_rows(chunks, path, named.required, header=header):
            if isinstance(row, InputError):
                yield row
                continue
            line, cells = row
            places = places or named.match(dict.fromkeys(cells))
            values = [cells[place.key] if place else None for place in places]
            values[1] = (values[1] or "").strip() or None
            yield row_entry(values, path, line, options)
    except InputError as error:
        hint = COLUMN_HINT if error.cause.startswith("no column") else ""
        raise InputError(error.cause + hint, error.path, error.line) from None


class Writer(BaseWriter):
    extension = ".csv"

    @property
    def separator(self) -> str:
        return "\t" if self.suffix in (".tsv", ".tab") else ","

    def open(self, stream: IO[bytes]) -> Output:
        from eustime_fst.formats.table_rows import sheet_lines

        names = [*columns(self.layers), *kept.table_columns(self.keep, ())]
        return Output(stream, next(sheet_lines([names], self.separator)) + "\r\n")

    def frame(self, doc: Doc) -> list[str]:
        return [""] * (len(self.layers) + 1)

    def sections(self, doc: Doc, place: Place) -> list[str]:
        if place is not WHOLE:
            shift(doc, place.offset, place.id)
        tables = layer_tables(doc, self.layers, place.offset)
        for table in tables:
            table.add_columns(kept.table_columns(self.keep, [place.meta]))
            place.count("S", table.sentence_count())
        return [csv_section(table, self.separator, place is not WHOLE) for table in tables]

    def documents(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        return csv_rows(flat_table(docs, self.layers), self.separator)

    def with_meta(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        table = flat_table(docs, self.layers)
        table.add_columns(kept.table_columns(self.keep, [entry.meta for entry in entries]))
        return csv_rows(table, self.separator)
