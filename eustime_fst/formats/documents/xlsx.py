"""Excel workbooks: a row is a document, in each sheet that has the named columns."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, time
from functools import cache, partial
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
_Rows = Iterator[tuple[int, Sequence[Any]]]


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    library("openpyxl", _KIND)
    data = held(source.bytes())
    Package(data, _KIND)  # it checks the limits
    sheets = [sheet for sheet in _book(data, values=True).worksheets if sheet.sheet_state == "visible"]
    # A sheet without the text's column holds something else, unless none has it.
    others = []
    for sheet in sheets:
        rows = _rows(sheet)
        path = f"{source.name}/{sheet.title}" if len(sheets) > 1 and source.is_file else source.name
        places = _header(rows, options, path)
        if not isinstance(places, InputError):
            yield from _entries(rows, places, cache(partial(_formulas, data, sheet.title)), path, options)
        elif places.cause.startswith(f"no column {options.text_column!r}"):
            others.append(places)
        else:
            yield places
    if len(others) == len(sheets):
        raise min(others, key=lambda fault: fault.line is None, default=InputError("it shows no sheet"))


@contextmanager
def _quietly() -> Iterator[None]:
    """openpyxl warns of each feature that it would not save again."""
    with library_faults("workbook"), warnings.catch_warnings(action="ignore"):
        yield


def _book(data: bytes, values: bool) -> Any:
    with _quietly():
        load = library("openpyxl", _KIND).load_workbook
        return load(BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _rows(sheet: Any) -> _Rows:
    sheet.reset_dimensions()  # some programs state too few rows
    rows = enumerate(sheet.iter_rows(), 1)
    while True:
        with _quietly():
            batch = list(islice(rows, 256))
        if not batch:
            return
        for number, cells in batch:
            if any(cell.value is not None and str(cell.value).strip() for cell in cells):
                yield number, cells


def _formulas(data: bytes, title: str) -> set[tuple[int, int]]:
    """The row's number and the place in it of each formula."""
    rows = _rows(_book(data, values=False)[title])
    return {(number, at) for number, cells in rows for at, cell in enumerate(cells) if cell.data_type == "f"}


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
        names = ["" if cell.value is None else folded(cell.value) for cell in cells]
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


def _entries(
    rows: _Rows,
    places: list[int | None],
    formulas: Callable[[], set[tuple[int, int]]],
    path: str,
    options: ReadOptions,
) -> Iterator[Item]:
    for number, cells in rows:
        wanted = {at: cells[at] for at in places if at is not None and at < len(cells)}
        # A cell that is stored, yet has no value. A formula that gives an empty text has a type.
        blank = [at for at, cell in wanted.items() if cell.value is None and hasattr(cell, "row")]
        if any(wanted[at].data_type == "n" and (number, at) in formulas() for at in blank):
            yield InputError(
                "a formula has no saved value; open the workbook and save it again", path, number
            )
            continue
        values = [_value(wanted[at].value) if at in wanted else None for at in places]
        values[0] = "" if values[0] is None else str(values[0])
        if values[1] is not None and not isinstance(values[1], int):
            values[1] = str(values[1]).strip() or None
        entry = row_entry(values, path, number, options)
        if isinstance(entry, Entry):
            entry.__class__ = Extracted
        yield entry
