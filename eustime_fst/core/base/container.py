"""The byte format of every compiled file: a header, a directory and named sections.

All numbers are little-endian.

    magic     8 bytes   b"EUSTIME\\0"
    kind      8 bytes   what the sections hold, such as b"net", padded with zeros
    version   u32       of that kind's layout
    checksum  u32       CRC-32 of all that follows it
    count     u64       of sections
    directory           for each: name (16 bytes), offset (u64), size (u64)
    sections            each at a multiple of 16, so that mapped arrays are aligned
"""

from __future__ import annotations

import mmap
import struct
import zlib
from array import array
from collections.abc import Mapping
from pathlib import Path

from eustime_fst.core.base.system import mapped
from eustime_fst.core.base.whole_files import whole_file
from eustime_fst.errors import NetError

MAGIC = b"EUSTIME\0"
HEADER = struct.Struct("<8s8sII")
COUNT = struct.Struct("<Q")
ENTRY = struct.Struct("<16sQQ")
ALIGNMENT = 16

Sections = Mapping[str, "bytes | memoryview | array[int]"]


def pack(kind: str, version: int, sections: Sections) -> bytes:
    offset = HEADER.size + COUNT.size + ENTRY.size * len(sections)
    directory, body = [COUNT.pack(len(sections))], []
    for name, section in sections.items():
        data = bytes(section)
        directory.append(ENTRY.pack(name.encode(), offset, len(data)))
        body.append(data + bytes(-len(data) % ALIGNMENT))
        offset += len(body[-1])
    rest = b"".join(directory + body)
    return HEADER.pack(MAGIC, kind.encode(), version, zlib.crc32(rest)) + rest


def unpack(
    data: bytes | mmap.mmap, kind: str, version: int | tuple[int, ...], path: object = None
) -> dict[str, memoryview]:
    versions = (version,) if isinstance(version, int) else version
    view = memoryview(data)
    if len(view) < HEADER.size + COUNT.size or view[: len(MAGIC)] != MAGIC:
        raise NetError(f"not a compiled {kind} file", path)
    _, found_kind, found_version, checksum = HEADER.unpack_from(view)
    if found_kind.rstrip(b"\0") != kind.encode():
        raise NetError(f"not a compiled {kind} file", path)
    if found_version not in versions:
        raise NetError(f"{kind} format {found_version}, but this release reads format {versions[-1]}", path)
    (count,) = COUNT.unpack_from(view, HEADER.size)
    start = HEADER.size + COUNT.size
    if zlib.crc32(view[HEADER.size :]) != checksum or start + count * ENTRY.size > len(view):
        raise NetError(f"this {kind} file is cut or corrupt", path)
    sections = {}
    for name, offset, size in ENTRY.iter_unpack(view[start : start + count * ENTRY.size]):
        if offset % ALIGNMENT or offset + size > len(view):
            raise NetError(f"this {kind} file is cut or corrupt", path)
        sections[name.rstrip(b"\0").decode(errors="replace")] = view[offset : offset + size]
    return sections


def read(path: Path, kind: str, version: int | tuple[int, ...]) -> dict[str, memoryview]:
    """Map a file and check it. The mapping lives as long as any of its sections."""
    return unpack(mapped(path), kind, version, path)


def write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with whole_file(str(path), sync=False) as file:
        file.write(data)
