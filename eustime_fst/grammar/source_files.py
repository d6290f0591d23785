"""Reads one source file, as lines or as the rows of a table."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from pathlib import Path

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.contents import SHIPPED_COLUMN


class Row:
    """A row of a table. A column that the table lacks is empty."""

    __slots__ = ("cells", "line", "path")

    def __init__(self, path: Path, line: int, cells: dict[str, str]) -> None:
        self.path, self.line, self.cells = path, line, cells

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def error(self, cause: str) -> GrammarError:
        return GrammarError(cause, self.path, self.line)


def read_source(path: Path) -> list[str]:
    """A source file's lines, with accents composed as the tokeniser composes them."""
    data = path.read_bytes()
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise GrammarError("not UTF-8; save the file in that encoding", path, line) from None
    if "\0" in text:
        raise GrammarError("not a text file", path, text.count("\n", 0, text.index("\0")) + 1)
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n").split("\n")


def read_rows(path: Path, required: tuple[str, ...]) -> Iterator[Row]:
    header: list[str] = []
    for number, line in enumerate(read_source(path), 1):
        if not line.strip() or line.startswith("#"):
            continue
        cells = [cell.strip() for cell in line.rstrip().split("\t")]
        if not header:
            header = [cell.lower() for cell in cells]
            if missing := [column for column in required if column not in header]:
                raise GrammarError(
                    f"the header lacks the column {missing[0]} (tabs separate them)", path, number
                )
            continue
        if len(cells) > len(header):
            raise GrammarError(f"{len(cells)} columns, but the header has {len(header)}", path, number)
        row = Row(path, number, dict(zip(header, cells, strict=False)))
        for column in required if row[SHIPPED_COLUMN] != "off" else ():
            if not row.cells.get(column):
                raise row.error(f"the column {column} is empty (tabs separate them)")
        yield row
