"""The grammar's source files: the shipped ones, overlaid by a user's folder."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Container, Iterator, Mapping
from copy import copy
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, TypeVar

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.contents import SHIPPED_COLUMN, TABLES, Added
from eustime_fst.grammar.source_files import Row, read_rows, read_source

#: The version of the grammar language. A folder states its own in this file.
FORMAT, MANIFEST = 2, "grammar.toml"

PACKAGE = Path(__file__).parents[1]
#: A wheel carries the sources in `_data`; a checkout has them beside the package.
SHIPPED = PACKAGE / "_data" if (PACKAGE / "_data" / "fst").is_dir() else PACKAGE.parent
#: The shipped files that hold what a released file held. In format 1, a file of that name replaces them too.
SUCCESSORS: dict[str, tuple[str, ...]] = {
    "fst/cascade/70-event-definitions.rules": ("fst/events/roles.tsv", "fst/events/scales.tsv"),
    "fst/phonology/core.rules": ("fst/phonology/core.twol",),
}
#: Ends the key of what a user names, where the shipped grammar has that name too.
OWN = " (own)"

_Value = TypeVar("_Value")


class Finding(NamedTuple):
    """What compiles, but is not what its writer meant, or may not be."""

    error: GrammarError
    is_mistake: bool

    def __str__(self) -> str:
        cause, *place = self.error.args
        return str(self.error if self.is_mistake else GrammarError(f"warning: {cause}", *place))


class Grammar:
    """A user's file adds to the shipped ones or, under the same name, replaces one."""

    def __init__(self, folder: str | os.PathLike[str] | None = None, shipped: Path = SHIPPED) -> None:
        self.folder = None if folder is None else Path(folder)
        self.shipped = shipped
        self.format = FORMAT if self.folder is None else _format_of(self.folder)
        #: What the readers of these files have noted so far.
        self.findings: list[Finding] = []
        self._digests: dict[str, bytes] = {}

    @cached_property
    def _shipped(self) -> dict[str, str]:
        return _files_under(self.shipped)

    @cached_property
    def _own(self) -> dict[str, str]:
        return {} if self.folder is None else _files_under(self.folder)

    def _successors(self, name: str) -> tuple[str, ...]:
        return SUCCESSORS.get(name, ()) if self.format == 1 else ()

    @cached_property
    def _paths(self) -> dict[str, str]:
        hidden = {name for old in self._own for name in self._successors(old)}
        shipped = {name: path for name, path in self._shipped.items() if name not in hidden}
        return dict(sorted((shipped | self._own).items()))

    @cached_property
    def _own_paths(self) -> dict[Path, str]:
        return {Path(path): name for name, path in self._own.items()}

    def is_own(self, path: Path) -> bool:
        """Whether a file is in the user's folder."""
        return path in self._own_paths

    def is_added(self, path: Path) -> bool:
        """Whether a file is the user's, and takes the place of no shipped one."""
        name = self._own_paths.get(path)
        return name is not None and name not in self._shipped and name not in SUCCESSORS

    def meant(self, name: str, path: Path, keys: Container[str]) -> str:
        """The key of what a name means in a file: the user's files see the user's, and the others do not."""
        return name + OWN if name + OWN in keys and self.is_own(path) else name

    def seen_from(self, path: Path, table: Mapping[str, _Value]) -> dict[str, _Value]:
        """The same for a whole table."""
        return {name: table[name] for name in table if not name.endswith(OWN)} | {
            key.removesuffix(OWN): table[key] for key in table if key.endswith(OWN) and self.is_own(path)
        }

    def format_of(self, path: Path) -> int:
        return self.format if self.is_own(path) else FORMAT

    def mistake(self, error: GrammarError, opens: bool = False) -> None:
        """Refuse what format 1 let pass. Such a folder must go on opening, so only `build` stops at it.

        `opens` says the same of any format: for what a later release of the shipped grammar may cause.
        """
        # In a shipped file, it is the side effect of a user's change.
        is_theirs = self.folder is None or self.is_own(Path(str(error.path)))
        if is_theirs and self.format > 1 and not opens:
            raise error
        self.findings.append(Finding(error, is_theirs))

    def suspect(self, error: GrammarError) -> None:
        """Warn of what may be meant. It fails `check --strict`."""
        self.findings.append(Finding(error, False))

    def only(self, patterns: tuple[str, ...]) -> Grammar:
        """The same grammar with no findings yet, and without the files that match none of the patterns."""
        kept = {name for pattern in patterns for name in self.names(pattern)}
        part = copy(self)
        part._paths, part.findings = {name: path for name, path in self._paths.items() if name in kept}, []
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

    def name_of(self, path: Path) -> str:
        """The inverse of `path`."""
        return self._names.get(path, str(path))

    @cached_property
    def _names(self) -> dict[Path, str]:
        return {Path(path): name for name, path in (self._shipped | self._own).items()}

    def files(self, pattern: str, added: Added = None) -> list[Path]:
        paths = [Path(self._paths[name]) for name in self.names(pattern)]
        if added and self.folder:
            paths.sort(key=lambda path: self.is_added(path) == (added == "last"))
        return paths

    def rows(self, pattern: str, required: tuple[str, ...]) -> Iterator[Row]:
        """The rows of the matching tables, but for those switched off. No required column is empty."""
        table = TABLES.get(pattern)
        rows = [
            row for path in self.files(pattern, table and table.added) for row in read_rows(path, required)
        ]
        for change in [row for row in rows if row.cells.get(SHIPPED_COLUMN)] if self.folder else ():
            action = change[SHIPPED_COLUMN]
            if action not in ("off", "replace"):
                self.mistake(change.error(f"the column {SHIPPED_COLUMN} holds off or replace, not {action}"))
                continue
            gone = [change] * (action == "off")
            if table is not None:
                names = table.key.split() if action == "replace" else table.columns[:-1]
                cells = [(name, change[name]) for name in names if change[name]]
                found = [row for row in rows if all(row[name] == cell for name, cell in cells)]
                if not (found := [row for row in found if cells and not self.is_added(row.path)]):
                    described = " ".join(cell for _, cell in cells)
                    self.mistake(change.error(f"no shipped row is {described or 'empty'}"), opens=True)
                gone += found
            rows = [row for row in rows if row not in gone]
        return iter(rows)

    def replacements(self) -> Iterator[tuple[str, Path, list[Path]]]:
        """The user's files that take the place of shipped ones: the name, the file, and those others."""
        for name, path in sorted(self._own.items()):
            if hidden := [each for each in (name, *self._successors(name)) if each in self._shipped]:
                yield name, Path(path), [Path(self._shipped[each]) for each in hidden]

    def fingerprint(self, patterns: tuple[str, ...] = ("*",)) -> str:
        """A hash of the matching files: their names, their contents, whose they are and in which format."""
        digest = hashlib.sha256()
        for pattern in patterns:
            for name in self.names(pattern):
                if name not in self._digests:
                    label = f"{name} of format {self.format}" if name in self._own else name
                    content = os.fsencode(label)
                    # A replaced file still lends what the others need of it.
                    for path in filter(None, (self._own.get(name), self._shipped.get(name))):
                        content += b"\0" + hashed_bytes(path)
                    self._digests[name] = hashlib.sha256(content).digest()
                digest.update(self._digests[name])
        return digest.hexdigest()[:20]


def hashed_bytes(path: str) -> bytes:
    """A source with LF, so that a copy with Windows' line ends has the same hash."""
    with open(path, "rb") as file:
        data = file.read()
    return data.replace(b"\r\n", b"\n") if b"\r" in data else data


def _files_under(root: Path) -> dict[str, str]:
    """Each file's path, by its relative name. Hidden ones are left out."""
    paths = {}
    for top in ("lexicon", "fst"):
        for folder, _, names in os.walk(root / top, followlinks=True):
            place = top + folder[len(str(root / top)) :].replace(os.sep, "/")
            paths.update({f"{place}/{n}": os.path.join(folder, n) for n in names if n[0] != "."})
    return paths


def _format_of(folder: Path) -> int:
    if not (folder / "lexicon").is_dir() and not (folder / "fst").is_dir():
        raise GrammarError("not a grammar folder: it has neither lexicon/ nor fst/", folder)
    manifest = folder / MANIFEST
    if not manifest.exists():  # a folder without one is of the first format
        return 1
    stated = re.search(r"^format\s*=\s*(\d+)\s*(#.*)?$", "\n".join(read_source(manifest)), re.MULTILINE)
    if stated is None:
        raise GrammarError(f"no line such as: format = {FORMAT}", manifest)
    if int(stated[1]) > FORMAT:
        raise GrammarError(f"grammar format {stated[1]}, but this release reads up to {FORMAT}", manifest)
    return int(stated[1])
