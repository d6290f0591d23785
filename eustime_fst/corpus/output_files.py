"""Opens the file that a command writes, or standard output."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import IO

from eustime_fst.core.base.whole_files import whole_file
from eustime_fst.corpus.urls import is_url, whole_remote_file
from eustime_fst.decoding.compression import codec
from eustime_fst.formats.registry import COMPRESSION


@contextmanager
def output_file(path: str, sync: bool = True) -> Iterator[IO[bytes]]:
    """A file that appears whole or not at all. Its extension may compress it."""
    whole = whole_remote_file(path) if is_url(path) else whole_file(path, sync)
    with whole as file, _compressed(file, os.path.splitext(path)[1].lower()) as stream:
        yield stream


@contextmanager
def _compressed(file: IO[bytes], suffix: str) -> Iterator[IO[bytes]]:
    if suffix not in COMPRESSION:
        yield file
        return
    module = codec(COMPRESSION[suffix])
    # gzip would record the time and the draft's name, and no two runs would give the same bytes.
    with (
        module.GzipFile("", "wb", 6, file, mtime=0) if suffix == ".gz" else module.open(file, "wb") as stream
    ):
        yield stream


def open_output(output: str | None) -> AbstractContextManager[IO[bytes]]:
    return nullcontext(sys.stdout.buffer) if output is None or output == "-" else output_file(output)
