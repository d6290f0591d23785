"""The grammar's source files: the shipped ones, overlaid by a user's folder."""

from __future__ import annotations

import hashlib
import os
import re
import unicodedata
from collections.abc import Iterator
from copy import copy
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

from eustime_fst.errors import GrammarError

#: The version of the grammar language. A folder states its own in this file.
FORMAT, MANIFEST = 1, "grammar.toml"

PACKAGE = Path(__file__).parents[1]
#: A wheel carries the sources in `_data`; a checkout has them beside the package.
SHIPPED = PACKAGE / "_data" if (PACKAGE / "_data" / "fst").is_dir() else PACKAGE.parent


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
        for column in required:
            if not row.cells.get(column):
                raise row.error(f"the column {column} is empty (tabs separate them)")
        yield row


class Grammar:
    """A user's file adds to the shipped ones or, under the same name, replaces one."""

    def __init__(self, folder: str | os.PathLike[str] | None = None, shipped: Path = SHIPPED) -> None:
        self.folder = None if folder is None else Path(folder)
        self.shipped = shipped
        self._digests: dict[str, bytes] = {}
        if self.folder is not None:
            _check_folder(self.folder)

    @cached_property
    def _paths(self) -> dict[str, str]:
        paths = {}
        for root in (self.shipped, self.folder) if self.folder else (self.shipped,):
            for top in ("lexicon", "fst"):
                for folder, _, names in os.walk(root / top, followlinks=True):
                    place = top + folder[len(str(root / top)) :].replace(os.sep, "/")
                    paths.update({f"{place}/{n}": os.path.join(folder, n) for n in names if n[0] != "."})
        return dict(sorted(paths.items()))

    def only(self, patterns: tuple[str, ...]) -> Grammar:
        """The same grammar without the files that match none of the patterns."""
        part = copy(self)
        kept = {name for pattern in patterns for name in self.names(pattern)}
        part._paths = {name: path for name, path in self._paths.items() if name in kept}
        return part

    def names(self, pattern: str) -> list[str]:
        """The relative names that match a pattern with `*` in its last part, in order."""
        start = pattern.partition("*")[0]
        if pattern.count("*") == 1:  # compiling a pattern for fnmatch would slow every start
            end = pattern.partition("*")[2]
            return [name for name in self._paths if name.startswith(start) and name.endswith(end)]
        return [n for n in self._paths if n.startswith(start) and (n == pattern or fnmatchcase(n, pattern))]

    def path(self, name: str) -> str:
        return self._paths.get(name, name)

    def files(self, pattern: str) -> list[Path]:
        return [Path(self._paths[name]) for name in self.names(pattern)]

    def rows(self, pattern: str, required: tuple[str, ...]) -> Iterator[Row]:
        """The rows of the matching tables. The required columns are never empty."""
        for path in self.files(pattern):
            yield from read_rows(path, required)

    def fingerprint(self, patterns: tuple[str, ...] = ("*",)) -> str:
        """A hash of the matching files' names and contents."""
        digest = hashlib.sha256()
        for pattern in patterns:
            for name in self.names(pattern):
                if name not in self._digests:
                    with open(self._paths[name], "rb") as file:
                        self._digests[name] = hashlib.sha256(name.encode() + b"\0" + file.read()).digest()
                digest.update(self._digests[name])
        return digest.hexdigest()[:20]


def _check_folder(folder: Path) -> None:
    if not (folder / "lexicon").is_dir() and not (folder / "fst").is_dir():
        raise GrammarError("not a grammar folder: it has neither lexicon/ nor fst/", folder)
    manifest = folder / MANIFEST
    if not manifest.exists():  # a folder without one is of the first format
        return
    stated = re.search(r"^format\s*=\s*(\d+)\s*(#.*)?$", "\n".join(read_source(manifest)), re.MULTILINE)
    if stated is None:
        raise GrammarError(f"no line such as: format = {FORMAT}", manifest)
    if int(stated[1]) > FORMAT:
        raise GrammarError(f"grammar format {stated[1]}, but this release reads up to {FORMAT}", manifest)
