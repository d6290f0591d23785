"""CSV: a row is a document on the way in, and an item on the way out."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from io import StringIO
from typing import IO

from eustime_fst.decoding.tables import table_rows
from eustime_fst.errors import InputError
from eustime_fst.formats.flat_table import COLUMN_HINT, columns, rows
from eustime_fst.formats.reading import Item, ReadOptions, Source, make_entry
from eustime_fst.formats.writing import BaseWriter, Output, Place
from eustime_fst.model import Doc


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


def inert(cell: object) -> object:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    if not isinstance(cell, str) or cell.isalnum():
        return cell
    cell = cell.replace("\0", " ")
    return (
        "'" + cell
        if cell.startswith(("\t", "\r")) or cell.lstrip().startswith(tuple("=+-@＝＋－＠"))
        else cell
    )


class Writer(BaseWriter):
    extension = ".csv"

    @property
    def separator(self) -> str:
        return "\t" if self.suffix in (".tsv", ".tab") else ","

    def open(self, stream: IO[bytes]) -> Output:
        return Output(stream, self.separator.join(columns(self.layers)) + "\r\n")

    def sections(self, doc: Doc, place: Place) -> list[str]:
        return [self._table(list(layer)) for layer in rows(doc, self.layers, place)]

    def frame(self, doc: Doc) -> list[str]:
        return [""] * (len(self.layers) + 1)

    def _table(self, records: list[dict[str, object]]) -> str:
        if not records:
            return ""
        names, table = columns(self.layers), StringIO()
        cells = ([inert(record[name]) if name in record else None for name in names] for record in records)
        csv.writer(table, delimiter=self.separator).writerows(cells)
        return table.getvalue()
