"""Excel workbooks: a row is a document, in each sheet that has the named columns."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, time
from io import BytesIO
from itertools import islice
from typing import Any

from eustime_fst.decoding.columns import COLUMN_HINT, Place, absent, folded
from eustime_fst.decoding.compression import held
from eustime_fst.decoding.extras import library
from eustime_fst.decoding.tables import HEADER_LINES
from eustime_fst.errors import InputError
from eustime_fst.formats.documents.extraction import library_faults
from eustime_fst.formats.documents.packages import Package
from eustime_fst.formats.reading import Entry, Extracted, Item, ReadOptions, Source, row_entry

_KIND = "an Excel workbook"
#: A row's number and its cells.
_Rows = Iterator[tuple[int, list[Any]]]


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    openpyxl, data = library("openpyxl", _KIND), held(source.bytes())
    Package(data, _KIND)  # it checks the limits
    with library_faults("workbook"), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True, keep_links=False)
    with closing(book):
        faults = []
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for sheet in sheets:
            rows = _rows(sheet)
            path = f"{source.name}/{sheet.title}" if len(sheets) > 1 and source.is_file else source.name
            places = _header(rows, options, path)
            if isinstance(places, InputError):
                faults.append(places)
            else:
                yield from _entries(rows, places, path, options)
    # A sheet without the text's column holds something else, unless none has it.
    wrong = [
        fault
        for fault in faults
        if not re.match(rf"no column {re.escape(repr(options.text_column))}", fault.cause)
    ]
    if wrong or len(faults) == len(sheets):
        yield from (
            wrong
            or sorted(faults, key=lambda fault: fault.line is None)[:1]
            or [InputError("it has no sheet", source.name)]
        )


def _rows(sheet: Any) -> _Rows:
    sheet.reset_dimensions()  # some programs state too few rows
    rows = enumerate(sheet.iter_rows(values_only=True), 1)
    while True:
        with library_faults("workbook"), warnings.catch_warnings(action="ignore"):
            batch = list(islice(rows, 256))
        if not batch:
            return
        for number, cells in batch:
            if any(cell is not None and str(cell).strip() for cell in cells):
                yield number, list(map(_value, cells))


def _value(cell: Any) -> Any:
    if isinstance(cell, str) and "_x" in cell:  # Excel's escape for a control character
        return re.sub("_x(00[01][0-9A-Fa-f])_", lambda found: chr(int(found[1], 16)), cell)
    if isinstance(cell, datetime):
        return cell.date() if cell.time() == time() else cell.replace(microsecond=0)
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def _header(rows: _Rows, options: ReadOptions, path: str) -> list[int | None] | InputError:
    """Where the text, the id, the date and the kept columns are. Leaves `rows` under the header."""
    required = options.columns.required
    nearest: tuple[tuple[int, int], int | None, list[str]] = (0, 0), None, []
    for number, cells in islice(rows, HEADER_LINES):
        names = ["" if cell is None else folded(cell) for cell in cells]
        found = sum(folded(name) in names for name in required)
        if found == len(required):
            if twice := [name for name in required if names.count(folded(name)) > 1]:
                return InputError(f"two columns are named {twice[0]!r}", path, number)
            places: tuple[Place | None, ...] = options.columns.match(dict.fromkeys(names))
            return [place and names.index(place.key) for place in places]
        if (rank := (found, sum(map(bool, names)))) > nearest[0]:
            nearest = rank, number, names
    _, line, names = nearest
    missing = [name for name in required if folded(name) not in names]
    return InputError(absent(missing, names, " in the header").cause + COLUMN_HINT, path, line)


def _entries(rows: _Rows, places: list[int | None], path: str, options: ReadOptions) -> Iterator[Item]:
    for number, cells in rows:
        values = [cells[at] if at is not None and at < len(cells) else None for at in places]
        values[0] = "" if values[0] is None else str(values[0])
        if values[1] is not None and not isinstance(values[1], int):
            values[1] = str(values[1]).strip() or None
        entry = row_entry(values, path, number, options)
        if isinstance(entry, Entry):
            entry.__class__ = Extracted
        yield entry
