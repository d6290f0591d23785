"""Files that appear whole or not at all: a reader, or a process that has one mapped, never sees half."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from eustime_fst.core.base import system

UNFINISHED = ".unfinished"


@contextmanager
def whole_file(path: str, sync: bool = True) -> Iterator[IO[bytes]]:
    """Write under a hidden name, and take the real one only on success."""
    in_place = system.is_stream(path)
    if not in_place:
        system.check_replaceable(path)
    target = os.path.realpath(path)
    folder, name = os.path.split(target)
    draft = path if in_place else os.path.join(folder, f".{name[:100]}.{os.urandom(4).hex()}{UNFINISHED}")
    is_kept = False
    try:
        with open(draft, "ab" if in_place else "wb") as file:
            yield file
            file.flush()
            if sync and not in_place:
                os.fsync(file.fileno())
        if not in_place:
            with suppress(FileNotFoundError):
                os.chmod(draft, os.stat(target).st_mode)
            try:
                system.replace(draft, target)
            except PermissionError as error:
                # The work may have taken hours, and only its name is wanting.
                is_kept, error.strerror = True, f"{error.strerror}; what was written is in {draft}"
                raise
    except BaseException as error:
        if not in_place and not is_kept:
            with suppress(OSError):
                system.remove(draft)
        if isinstance(error, OSError) and error.filename in (None, draft):
            error.filename = path
        raise
