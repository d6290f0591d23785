"""Files that appear whole or not at all: a reader, or a process that has one mapped, never sees half."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

UNFINISHED = ".unfinished"


def is_stream(path: str) -> bool:
    """A device, a pipe, or a name for an open descriptor: whatever lies behind it must not be replaced."""
    descriptor = os.path.abspath(path).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/"))
    return descriptor or (os.path.exists(path) and not os.path.isfile(path))


@contextmanager
def whole_file(path: str, sync: bool = True) -> Iterator[IO[bytes]]:
    """Write under a hidden name, and take the real one only on success."""
    in_place = is_stream(path)
    target = os.path.realpath(path)
    folder, name = os.path.split(target)
    draft = path if in_place else os.path.join(folder, f".{name[:100]}.{os.urandom(4).hex()}{UNFINISHED}")
    try:
        with open(draft, "ab" if in_place else "wb") as file:
            yield file
            file.flush()
            if sync and not in_place:
                os.fsync(file.fileno())
        if not in_place:
            with suppress(FileNotFoundError):
                os.chmod(draft, os.stat(target).st_mode)
            os.replace(draft, target)
    except BaseException as error:
        if not in_place:
            with suppress(OSError):
                os.unlink(draft)
        if isinstance(error, OSError) and error.filename in (None, draft):
            error.filename = path
        raise
