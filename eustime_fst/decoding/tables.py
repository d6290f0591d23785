"""The rows of a CSV or TSV table, whatever its separator and whatever stands above its header."""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from eustime_fst.decoding.charsets import read_chunks
from eustime_fst.decoding.columns import absent, folded
from eustime_fst.decoding.lines import MAX_RECORD, line_runs
from eustime_fst.errors import InputError

#: A table's header is looked for in this many lines.
HEADER_LINES = 100


class Header(NamedTuple):
    names: list[str]
    separator: str
    #: Whether a space follows the separator.
    spaced: bool
    #: The line that the rows follow.
    line: int


class _Lines:
    """Numbered lines for a CSV reader, which can be put back when a row turns out to be broken."""

    def __init__(self, chunks: Iterable[str], path: object, first: int = 1) -> None:
        self.runs = line_runs(chunks, path, first)
        self.ahead: deque[tuple[int, str]] = deque()
        self.taken: list[tuple[int, str]] = []
        self.errors: list[InputError] = []
        self.size = 0
        #: The furthest line that a broken row has reached, and that two have. Up to the second a row is one
        #: line, or each would be read to the end of the file.
        self.broken = self.broken_twice = 0

    def __iter__(self) -> _Lines:
        return self

    def __next__(self) -> str:
        if self.taken and (self.taken[0][0] < self.broken_twice or self.size > MAX_RECORD):
            raise StopIteration
        while not self.ahead:
            run = next(self.runs)
            if isinstance(run, InputError):
                self.errors.append(run)
            else:
                self.ahead.extend(enumerate(re.findall(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n", run[1]), run[0]))
        self.taken.append(self.ahead.popleft())
        self.size += len(self.taken[-1][1])
        return self.taken[-1][1]

    def next_row(self) -> None:
        self.taken, self.size = [], 0

    def put_back(self, keep: int) -> None:
        if len(self.taken) > keep:
            self.broken_twice, self.broken = min(self.broken, self.taken[-1][0]), self.taken[-1][0]
        self.ahead.extendleft(reversed(self.taken[keep:]))
        del self.taken[keep:]


def _find_header(lines: _Lines, required: tuple[str, ...], path: object) -> Header:
    """Leaves `lines` under the header."""
    import csv

    nearest: tuple[tuple[int, int], int, list[str]] = (-1, 0), 1, []
    declared = ""
    for line in islice(lines, HEADER_LINES):
        line = line.rstrip("\r\n")
        if hint := re.fullmatch(r'"?sep=(.)"?[\s,;]*', line, re.IGNORECASE):
            declared = hint[1]
            continue
        marks = "" if len(line) > 2000 else "".join(re.findall(r'[^\w"\s]', line)[:4])
        for separator in dict.fromkeys(declared + "\t,;|" + marks + " "):
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            names = list(map(folded, cells))
            found = sum(folded(name) in names for name in required)
            usual = separator in declared + "\t,;|"
            # A title such as "Text of the news" is no header: an unusual separator needs plain names.
            plain = all(re.fullmatch(r"\w*", name) for name in names) and (separator != " " or found > 1)
            if found == len(required) and any(names) and (usual or plain):
                if separator in line or not any(other in line for other in "\t,;|"):
                    # With a single column, a comma is part of the text.
                    between = separator if len(names) > 1 else "\x1f"
                    return _checked(
                        Header(names, between, f"{separator} " in line, lines.taken[-1][0]), required, path
                    )
            elif usual and (rank := (found, sum(map(bool, names)))) > nearest[0]:
                nearest = rank, lines.taken[-1][0], names
    _, number, names = nearest
    if not any(names):
        raise InputError(f"the table is empty; it needs a header with {', '.join(required)}", path)
    missing = [name for name in required if folded(name) not in names]
    raise InputError(absent(missing, names, " in the header").cause, path, number)


def _checked(header: Header, required: tuple[str, ...], path: object) -> Header:
    for name in required:
        if header.names.count(folded(name)) > 1:
            raise InputError(f"two columns are named {name!r}", path, header.line)
    return header


def header_of(chunks: Iterable[str], path: object, required: tuple[str, ...]) -> Header:
    return _find_header(_Lines(chunks, path), required, path)


def table_rows(
    chunks: Iterable[str],
    path: object,
    required: tuple[str, ...],
    comments: bool = False,
    header: Header | None = None,
) -> Iterator[tuple[int, dict[str, str]] | InputError]:
    """A table's rows, cells untouched, with an error in the place of each broken one.

    If the header is given, the chunks hold only rows.
    """
    import csv

    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD))
    lines = _Lines(chunks, path, header.line + 1 if header else 1)
    names, separator, spaced, _ = header or _find_header(lines, required, path)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=spaced, strict=True)
    while True:
        lines.next_row()
        try:
            cells = next(reader, None)
        except csv.Error:
            cells = _mend_row(lines, separator, spaced, len(names))
        yield from lines.errors
        lines.errors.clear()
        if not lines.taken:
            return
        number, first = lines.taken[0]
        if comments and first.lstrip('" ').startswith("#"):
            lines.put_back(1)
        elif cells is None:
            yield InputError("a quotation mark opens a cell and does not close it", path, number)
        elif any(cell.strip() for cell in cells[len(names) :]):
            cause = f"{len(cells)} cells under {len(names)} columns; quote a cell that holds {separator!r}"
            yield InputError(cause, path, number)
        elif any(cell.strip() for cell in cells):
            cells += [""] * (len(names) - len(cells))
            yield number, {name: cell for name, cell in zip(names, cells, strict=False) if name}


def _mend_row(lines: _Lines, separator: str, spaced: bool, width: int) -> list[str] | None:
    """Read a row that breaks the quoting rules, if it can mean only one thing."""
    import csv

    text = [line for _, line in lines.taken]
    text[-1] = text[-1].rstrip()
    try:
        return next(csv.reader(text, delimiter=separator, skipinitialspace=spaced, strict=True))
    except csv.Error:
        lines.put_back(1)
    # Programs that never quote write a text's own quotation marks as they are.
    cells = text[0].rstrip("\r\n").split(separator)
    balanced = separator == "\t" or all(cell.count('"') % 2 == 0 for cell in cells)
    return cells if balanced and len(cells) <= width else None


def read_table(
    path: str | os.PathLike[str], required: tuple[str, ...], encoding: str | None = None
) -> Iterator[tuple[int, dict[str, str]]]:
    """Line numbers and rows of a table whose header has the `required` columns, named in lower case.

    Cells are trimmed and their accents composed. Empty rows, ``#`` comments and all above the header are
    skipped. Raises InputError at a broken row.
    """
    from unicodedata import normalize

    for row in table_rows(read_chunks(path, encoding), path, required, comments=True):
        if isinstance(row, InputError):
            raise row
        number, cells = row
        for name, cell in cells.items():
            if not cell.isascii():
                cell = normalize("NFC", cell).replace("\xa0", " ").replace("\xad", "")
            cells[name] = cell.replace("\0", "").strip()
        yield number, cells
