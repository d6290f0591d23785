"""The files that a run reads, in a fixed order."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable, Iterator

from eustime_fst.core.base.system import Identity, identity_of, is_marked_hidden
from eustime_fst.corpus.urls import RemoteSource, is_url, remote_sources
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import STDIN, Source
from eustime_fst.formats.tagged.folders import is_manifest


def identity(file: str | int) -> Identity | None:
    """What a file or folder is, under whichever name or descriptor. None for a pipe or a device."""
    try:
        status = os.stat(file)
    except OSError:
        return None
    is_stored = stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode)
    return identity_of(file, status) if is_stored else None


def find_sources(paths: Iterable[str], skip: Iterable[Identity | None] = ()) -> list[Source | InputError]:
    """The paths in the order given, a folder's files by name at any depth, and `-` for standard input.

    Hidden files in a folder are left out, and so are those in `skip` and the manifest of an earlier run.
    """
    found: list[Source | InputError] = []
    for path in paths:
        if path == "-":
            found.append(Source(STDIN))
        elif is_url(path):
            found += remote_sources(path)
        else:
            before = len(found)
            found += _walk(path, set(filter(None, skip)))
            if len(found) == before and not is_manifest(path):
                found.append(InputError("the folder holds no files", path))
    return found


def _walk(top: str, skip: set[Identity]) -> Iterator[Source | InputError]:
    stack = [top]
    while stack:
        path = stack.pop()
        try:
            status = os.stat(path)
            if path != top and (identity_of(path, status) in skip or is_marked_hidden(status)):
                continue
            if stat.S_ISDIR(status.st_mode):
                skip.add(identity_of(path, status))  # a link may lead back here
                names = sorted((name for name in os.listdir(path) if not name.startswith(".")), reverse=True)
                stack += [os.path.join(path, name) for name in names]
            elif stat.S_ISREG(status.st_mode):
                if not is_manifest(path):
                    yield Source(path, status.st_size)
            else:
                # A pipe that is named is read; one that lies in a folder might never end.
                yield Source(path) if path == top else InputError("not a regular file", path)
        except OSError as error:
            hint = "; to read a text itself, give it with --text" if _is_prose(path) else ""
            yield InputError((error.strerror or str(error)) + hint, path)


def _is_prose(path: str) -> bool:
    """Whether a name that cannot be opened looks like words and not like a file's."""
    has_extension = os.path.splitext(path)[1][1:].isalnum()
    return " " in path and not (has_extension or os.path.dirname(path) or os.path.lexists(path))


def is_among(file: str | int, others: Iterable[str | int | None]) -> bool:
    """Whether a file is one of the others, under whichever name or descriptor."""
    target = identity(file)
    return target is not None and any(identity(other) == target for other in others if other is not None)


def version_of(source: Source) -> str:
    """Changes when the file does."""
    return source.version if isinstance(source, RemoteSource) else str(os.stat(source.location).st_mtime_ns)


class _Pinned(Source):
    """A file by its full path and its time, for a process that may have another file under that name."""

    __slots__ = ("marks",)

    def __init__(self, source: Source) -> None:
        super().__init__(source.name, source.size)
        self.location = os.path.join(os.getcwd(), source.location)
        self.marks = _marks(self.location)


def _marks(path: str) -> tuple[int, int, bool]:
    status = os.stat(path)
    return status.st_size, status.st_mtime_ns, os.access(path, os.R_OK)


def from_anywhere(source: Source) -> Source:
    return source if isinstance(source, RemoteSource) else _Pinned(source)


def is_reachable(source: Source) -> bool:
    """Whether this process finds the file that `from_anywhere` meant. Raises OSError if it finds none."""
    if isinstance(source, RemoteSource):
        return source.present_size() == source.size
    return isinstance(source, _Pinned) and _marks(source.location) == source.marks
