"""The members of zip and tar archives, streamed, within limits. Nothing is written to disk."""

from __future__ import annotations

import lzma
import stat
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import IO

from eustime_fst.decoding.compression import CHUNK, as_stream, compression_of, decompressed
from eustime_fst.errors import InputError

#: The most bytes that an archive may unpack to, with the archives inside it.
MAX_UNPACKED = 100_000_000_000
#: Past `ANY_RATIO` bytes, it may unpack to so many times its own size. Prose gives 3 to 10.
MAX_RATIO, ANY_RATIO = 200, 32_000_000
#: How many archives may lie one inside another.
MAX_DEPTH = 3

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, OverflowError)

#: A member's name in its archive, and its bytes or why they cannot be read.
Member = tuple[str, Iterator[bytes] | str]


class Allowance:
    """What an archive may still unpack to. `holds` says whether it has so many bytes itself."""

    def __init__(self, holds: Callable[[int], bool]) -> None:
        self.holds, self.spent = holds, 0
        #: Whether a limit has been passed, which ends the outermost archive.
        self.is_spent = False

    def expect(self, size: int) -> None:
        total = self.spent + size
        if total > MAX_UNPACKED or (total > ANY_RATIO and not self.holds(total // MAX_RATIO)):
            self.is_spent = True
            limit = f"{MAX_UNPACKED // 10**9} GB" if total > MAX_UNPACKED else f"{MAX_RATIO} times its size"
            raise InputError(f"refused: the archive unpacks to more than the limit of {limit}")

    def unpacked(self, member: Iterator[bytes]) -> Iterator[bytes]:
        """A member's content. If it is compressed in its turn, that counts too."""
        head = next(member, b"")
        chunks = chain([head], member)
        yield from self.metered(decompressed(as_stream(chunks))) if compression_of(head) else chunks

    def metered(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            self.expect(len(chunk))
            self.spent += len(chunk)
            yield chunk


def open_zip(stream: IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(stream)
    except (*_ZIP_FAULTS, NotImplementedError):
        raise InputError("the zip file is cut or corrupt: its table of contents cannot be read") from None


def zip_chunks(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> Iterator[bytes]:
    """zipfile stops at a member's stated size, so the table of contents can be trusted for the limits."""
    if info.flag_bits & 1:
        raise InputError("it is encrypted; save it without a password")
    try:
        with archive.open(info) as member:
            while chunk := member.read(CHUNK):
                yield chunk
    except RuntimeError:
        cause = f"it is packed by zip's method {info.compress_type}, which is not read; use deflate"
        raise InputError(cause) from None
    except _ZIP_FAULTS as error:
        raise InputError(f"it is cut or corrupt ({error or 'its data ends early'})") from None


def zip_members(archive: zipfile.ZipFile, allowance: Allowance) -> Iterator[Member]:
    """In the order of a folder."""
    files = [
        (_zip_name(info), info) for info in archive.infolist() if not info.filename.endswith(("/", "\\"))
    ]
    allowance.expect(sum(info.file_size for _, info in files))
    for name, info in sorted(files, key=lambda file: file[0].split("/")):
        if stat.S_ISLNK(info.external_attr >> 16):
            yield name, "a link, which is not followed"
        else:
            yield name, allowance.metered(zip_chunks(archive, info))


def _zip_name(info: zipfile.ZipInfo) -> str:
    name = info.filename.replace("\\", "/")
    if not info.flag_bits & 0x800:  # macOS and Linux write UTF-8 without saying so
        with suppress(UnicodeError):
            return name.encode("cp437").decode()
    return name


def tar_members(chunks: Iterable[bytes], allowance: Allowance) -> Iterator[Member]:
    """In the order stored."""
    stream, last = as_stream(chunks), None
    try:
        with tarfile.open(fileobj=stream, mode="r|", tarinfo=_Header, encoding="utf-8") as archive:
            while info := archive.next():
                archive.members.clear()  # type: ignore[attr-defined]
                last = info.name
                if info.isreg() and not info.issparse():
                    allowance.expect(max(info.size - 2 * CHUNK, 0))  # some has been read ahead
                    yield info.name, _tar_chunks(archive, info)
                elif not info.isdir():
                    link = info.issym() or info.islnk()
                    yield info.name, "a link, which is not followed" if link else "not a regular file"
    except (tarfile.TarError, ValueError, OverflowError, RecursionError) as error:
        place = f" at or after {last}" if last else ""
        raise InputError(f"the tar file is cut or corrupt{place} ({error})") from None
    # The checksum of its compression comes after the padding.
    while stream.read(CHUNK):
        pass


class _Header(tarfile.TarInfo):
    @classmethod
    def fromtarfile(cls, archive: tarfile.TarFile) -> _Header:
        """tarfile takes a damaged header for the end, and would drop the other members in silence."""
        try:
            return super().fromtarfile(archive)
        except tarfile.HeaderError as error:
            if str(error) == "end of file header":
                raise
            raise tarfile.ReadError(str(error)) from None


def _tar_chunks(archive: tarfile.TarFile, info: tarfile.TarInfo) -> Iterator[bytes]:
    member = archive.extractfile(info)
    try:
        while member and (chunk := member.read(CHUNK)):
            yield chunk
    except tarfile.TarError as error:
        raise InputError(f"it is cut or corrupt ({error})") from None
