"""Documents that are zip files of XML parts: docx, odt and epub."""

from __future__ import annotations

import posixpath
from io import BytesIO
from urllib.parse import unquote

from eustime_fst.decoding.archives import Allowance, open_zip, zip_chunks
from eustime_fst.decoding.binary_files import refuse_binary
from eustime_fst.errors import InputError
from eustime_fst.formats.documents.extraction import Extract, name_of, packet
from eustime_fst.formats.documents.flow import Element
from eustime_fst.formats.reading import Packet, ReadOptions, Source
from eustime_fst.formats.xml.common import parse_file

#: The most bytes that the text parts of one document may unpack to.
MAX_PARTS = 200_000_000


class Package:
    def __init__(self, data: bytes, kind: str) -> None:
        if not data.startswith(b"PK"):
            refuse_binary(data[:8192], narrow=False)
            raise InputError(f"not {kind}: " + ("it is no zip file" if data else "the file is empty"))
        self.kind, self.archive = kind, open_zip(BytesIO(data))
        self.parts = {info.filename.replace("\\", "/").lower(): info for info in self.archive.infolist()}
        Allowance(lambda size: len(data) >= size).expect(
            sum(info.file_size for info in self.archive.infolist())
        )
        self.unpacked = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.parts

    def markup_size(self) -> int:
        return sum(info.file_size for name, info in self.parts.items() if name.endswith(("ml", ".htm")))

    def bytes(self, name: str) -> bytes:
        if name not in self:
            raise InputError(f"not {self.kind}, or a damaged one: it has no {name}")
        info = self.parts[name.lower()]
        self.unpacked += info.file_size
        if self.unpacked > MAX_PARTS:
            raise InputError(f"refused: its text unpacks to over the limit of {MAX_PARTS:,} bytes")
        try:
            return b"".join(zip_chunks(self.archive, info))
        except InputError as error:
            raise InputError(f"{name}: {error.cause}") from None

    def xml(self, name: str) -> Element:
        data = self.bytes(name)
        try:
            return parse_file(data, name)
        except InputError as error:
            raise InputError(f"{name}: {error.cause}") from None


def beside(part: str, reference: str) -> str:
    """The part that another one refers to."""
    target = posixpath.join("/", posixpath.dirname(part), unquote(reference.partition("#")[0]))
    return posixpath.normpath(target).lstrip("/")


def package_packet(
    extract: Extract, kind: str, markup: int, data: bytes, source: Source, options: ReadOptions
) -> Packet:
    """A file that is one document, with about `markup` bytes of XML to each character of its text."""
    # Pictures count for a little, or a batch of documents with short texts could fill the memory.
    size = max(Package(data, kind).markup_size() // markup, len(data) // 100)
    return packet(extract, data, size, name_of(source), source.name, options)
