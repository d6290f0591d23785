"""Rows that a command has made in Python, as a table or as JSON records."""

from __future__ import annotations

import csv
import json
from collections.abc import Iterable, Iterator, Sequence
from io import StringIO
from itertools import chain

Row = Sequence[object]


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


def json_lines(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    return (json.dumps(dict(zip(columns, row, strict=True)), ensure_ascii=False) for row in rows)


def plain_lines(rows: Iterable[Row]) -> Iterator[str]:
    """Cells between tabs, as they are: for `cut` and `awk`."""
    return ("\t".join(map(str, row)) for row in rows)


def sheet_lines(rows: Iterable[Row], separator: str) -> Iterator[str]:
    """Cells quoted and guarded: for a spreadsheet or a data frame."""
    for row in rows:
        line = StringIO()
        csv.writer(line, delimiter=separator).writerow(map(inert, row))
        yield line.getvalue().removesuffix("\r\n")


def table_lines(columns: Sequence[str], rows: Iterable[Row], layout: str) -> Iterator[str]:
    """In the layout `csv`, `tsv`, `jsonl` or `json`; the array of the last is the file's to add."""
    if layout in ("json", "jsonl"):
        return json_lines(columns, rows)
    return (
        sheet_lines(chain([columns], rows), ",") if layout == "csv" else plain_lines(chain([columns], rows))
    )
