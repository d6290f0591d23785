"""Sources that are read only once: an archive's member, and one whose first bytes have been looked at."""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from io import BytesIO
from itertools import chain
from typing import IO

from eustime_fst.decoding.compression import as_stream, held
from eustime_fst.formats.reading import Source


class Inside(Source):
    """A member of an archive, named as if that were a folder."""

    __slots__ = ("content",)

    def __init__(self, name: str, content: Iterator[builtins.bytes]) -> None:
        super().__init__(name)
        self.content = content

    def bytes(self) -> Iterator[builtins.bytes]:
        return self.content


class Begun(Source):
    """`head` is the first chunk of the source, unpacked. It is still there to be read."""

    __slots__ = ("head", "rest", "source", "whole")

    def __init__(self, source: Source) -> None:
        super().__init__(source.name, source.size, source.data)
        self.source, self.location, self.rest = source, source.location, source.bytes()
        self.head = next(self.rest, b"")
        self.whole: builtins.bytes | None = None

    @property
    def is_file(self) -> bool:
        return self.source.is_file

    def bytes(self) -> Iterator[builtins.bytes]:
        return chain([self.head], self.rest) if self.whole is None else iter([self.whole])

    def open(self) -> AbstractContextManager[IO[builtins.bytes]]:  # type: ignore[override]
        """The file itself where it can be opened again."""
        return nullcontext(as_stream(self.bytes())) if self.size is None else self.source.open()

    @contextmanager
    def seekable(self) -> Iterator[IO[builtins.bytes]]:
        """The unpacked content, which is held in memory unless it is a plain file."""
        if self.size is not None:
            with self.source.open() as stream:
                if stream.seekable() and stream.read(4) == self.head[:4]:
                    yield stream
                    return
        if self.whole is None:
            self.whole = held(self.bytes())
        yield BytesIO(self.whole)

    def holds(self, size: int) -> bool:
        """Whether it has so many bytes as it is stored, for all that can be told."""
        return self.source.pipe.holds(size) if self.source.pipe else (self.size or 0) >= size
