"""A stream's bytes, unpacked if it is compressed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from importlib import import_module
from typing import IO

from eustime_fst.errors import InputError

_CHUNK = 1 << 16
_COMPRESSED = {rb"\x1f\x8b": "gzip", rb"BZh[1-9](1AY&SY|\x17rE8P)": "bz2", rb"\xfd7zXZ\0": "lzma"}


def decompressed(stream: IO[bytes]) -> Iterator[bytes]:
    """The stream's bytes in chunks. Compression is known by its signature, whatever the file's name."""
    chunk = stream.read(_CHUNK)
    if chunk[:1] in b"\x1fB\xfd":
        for signature, module in _COMPRESSED.items():
            if re.match(signature, chunk):
                yield from _unpack(module, _Rejoined(chunk, stream))
                return
    while chunk:
        yield chunk
        chunk = stream.read(_CHUNK) if len(chunk) == _CHUNK else b""


class _Rejoined:
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self.head, self.rest = head, rest

    def read(self, size: int) -> bytes:
        data, self.head = self.head[:size], self.head[size:]
        return data or self.rest.read(size)


def _unpack(module: str, stream: _Rejoined) -> Iterator[bytes]:
    import lzma
    import zlib

    data = b""
    try:
        with import_module(module).open(stream) as unpacked:
            # Unlike read, read1 hands over all that comes before the damage.
            while piece := unpacked.read1(_CHUNK - len(data)):
                data += piece
                if len(data) == _CHUNK:
                    yield data
                    data = b""
    except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
        if data:
            yield data
        raise InputError(f"the compressed file is cut or corrupt ({error})") from None
    if data:
        yield data
