"""A stream's bytes, unpacked if it is compressed."""

from __future__ import annotations

import io
import re
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import IO, Any

from eustime_fst.decoding.extras import library
from eustime_fst.errors import InputError

CHUNK = 1 << 16
#: The most bytes of a file that has to be held whole.
MAX_HELD = 250_000_000
_COMPRESSED = {
    rb"\x1f\x8b": "gzip",
    rb"BZh[1-9](1AY&SY|\x17rE8P)": "bz2",
    rb"\xfd7zXZ\0": "lzma",
    # pzstd begins with a frame that is to be skipped.
    rb"\x28\xb5\x2f\xfd|P\x2a\x4d\x18": "zstd",
}


def codec(name: str) -> Any:
    """The module that packs and unpacks `gzip`, `bz2`, `lzma` or `zstd`."""
    if name != "zstd":
        return import_module(name)
    return library("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd", "zstd")


def compression_of(head: bytes) -> str | None:
    if head[:1] not in b"\x1fB\xfd\x28P":
        return None
    return next((name for signature, name in _COMPRESSED.items() if re.match(signature, head)), None)


def decompressed(stream: IO[bytes]) -> Iterator[bytes]:
    """The stream's bytes in chunks. Compression is known by its signature, whatever the file's name."""
    chunk = stream.read(CHUNK)
    if name := compression_of(chunk):
        yield from _unpack(name, _Rejoined(chunk, stream))
        return
    while chunk:
        yield chunk
        chunk = stream.read(CHUNK) if len(chunk) == CHUNK else b""


def held(chunks: Iterable[bytes], limit: int = MAX_HELD) -> bytes:
    data = io.BytesIO()
    for chunk in chunks:
        if data.write(chunk) and data.tell() > limit:
            raise InputError(f"it has to be held whole, and is over the limit of {limit:,} bytes")
    return data.getvalue()


def as_stream(chunks: Iterable[bytes]) -> IO[bytes]:
    """Chunks as a file that cannot seek, for a library that wants one."""
    return io.BufferedReader(_Chunks(iter(chunks)), CHUNK)


class Pipe:
    """A stream whose size is not known until it has been read."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream, self.taken, self.has_ended = stream, 0, False
        self.ahead: deque[bytes] = deque()

    def chunks(self) -> Iterator[bytes]:
        while self.ahead or self._take():
            yield self.ahead.popleft()

    def holds(self, size: int) -> bool:
        """Whether it may have so many bytes in all. It reads up to 32 MB ahead to find out."""
        while self.taken < size and len(self.ahead) < 500 and self._take():
            pass
        return self.taken >= size or not self.has_ended

    def _take(self) -> bool:
        if self.has_ended:  # a terminal would wait for a second end
            return False
        self.ahead.append(chunk := self.stream.read(CHUNK))
        self.taken, self.has_ended = self.taken + len(chunk), len(chunk) < CHUNK
        return True


class _Chunks(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.chunks, self.left, self.position = filter(None, chunks), memoryview(b""), 0

    def readable(self) -> bool:
        return True

    def tell(self) -> int:
        return self.position

    def readinto(self, buffer: Any) -> int:
        self.left = self.left or memoryview(next(self.chunks, b""))
        size = min(len(buffer), len(self.left))
        buffer[:size], self.left = self.left[:size], self.left[size:]
        self.position += size
        return size


class _Rejoined:
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self.head, self.rest = head, rest

    def read(self, size: int) -> bytes:
        data, self.head = self.head[:size], self.head[size:]
        return data or self.rest.read(size)


def _unpack(name: str, stream: _Rejoined) -> Iterator[bytes]:
    import lzma
    import zlib

    module, data, settings = codec(name), b"", {}
    faults: tuple[type[Exception], ...] = (EOFError, OSError, zlib.error, lzma.LZMAError)
    if name == "zstd":
        # Large corpora are often packed with --long=31.
        settings = {"options": {module.DecompressionParameter.window_log_max: 31}}
        faults += (module.ZstdError,)
    try:
        with module.open(stream, **settings) as unpacked:
            # Unlike read, read1 hands over all that comes before the damage.
            while piece := unpacked.read1(CHUNK - len(data)):
                data += piece
                if len(data) == CHUNK:
                    yield data
                    data = b""
    except faults as error:
        if data:
            yield data
        raise InputError(f"the compressed file is cut or corrupt ({error})") from None
    if data:
        yield data
