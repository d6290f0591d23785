"""CSV: a row is a document on the way in, and an item on the way out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import IO

from eustime_fst.core.output.csv_rows import csv_rows, csv_section
from eustime_fst.decoding.tables import table_rows
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import COLUMN_HINT, Entry, Item, ReadOptions, Source, make_entry
from eustime_fst.formats.writing import WHOLE, BaseWriter, Output, Place
from eustime_fst.model import Doc
from eustime_fst.pipeline.flat_table import columns, flat_table, layer_tables
from eustime_fst.pipeline.joining import shift


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    named = (options.text_column, options.id_column, options.dct_column)
    text, id, dct = (
        (name or usual).strip().lower() for name, usual in zip(named, ("text", "id", "dct"), strict=True)
    )
    try:
        for row in table_rows(source.chunks(options.encoding), source.name, tuple(filter(None, named))):
            if isinstance(row, InputError):
                yield row
            else:
                line, cells = row
                name = cells.get(id, "").strip() or None
                yield make_entry(cells[text], name, cells.get(dct), source.name, line, options)
    except InputError as error:
        hint = COLUMN_HINT if error.cause.startswith("no column") else ""
        raise InputError(error.cause + hint, error.path, error.line) from None


class Writer(BaseWriter):
    extension = ".csv"

    @property
    def separator(self) -> str:
        return "\t" if self.suffix in (".tsv", ".tab") else ","

    def open(self, stream: IO[bytes]) -> Output:
        return Output(stream, self.separator.join(columns(self.layers)) + "\r\n")

    def frame(self, doc: Doc) -> list[str]:
        return [""] * (len(self.layers) + 1)

    def sections(self, doc: Doc, place: Place) -> list[str]:
        if place is not WHOLE:
            shift(doc, place.offset, place.id)
        tables = layer_tables(doc, self.layers, place.offset)
        for table in tables:
            place.count("S", table.sentence_count())
        return [csv_section(table, self.separator, place is not WHOLE) for table in tables]

    def documents(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        return csv_rows(flat_table(docs, self.layers), self.separator)
