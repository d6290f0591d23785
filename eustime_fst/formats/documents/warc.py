"""Web crawls, WARC and WET, streamed: each page or other document is named by its address."""

from __future__ import annotations

import logging
import re
import zlib
from collections.abc import Iterator
from io import BytesIO
from typing import IO, Any, NamedTuple

from eustime_fst.decoding.charsets import decode_declared
from eustime_fst.decoding.compression import CHUNK, as_stream, decompressed, held
from eustime_fst.decoding.extras import library
from eustime_fst.decoding.lines import MAX_RECORD
from eustime_fst.decoding.signatures import binary_format, text_format
from eustime_fst.errors import InputError
from eustime_fst.formats.documents import docx, epub, html, odt, pdf
from eustime_fst.formats.documents.extraction import Content, library_faults, packet
from eustime_fst.formats.reading import Item, ReadOptions, Source

_PURPOSE = "a WARC file"
_FILES = {
    "application/pdf": pdf.extract,
    "application/epub+zip": epub.extract,
    "application/vnd.oasis.opendocument.text": odt.extract,
    "application/vnd.openxmlformats-officedocument.wordprocessingml.document": docx.extract,
}
#: By media type, about how many bytes give a character of text. With no type, the content has to show it.
_READ = {"text/html": 4, "application/xhtml+xml": 4, "text/plain": 1, "": 4} | dict.fromkeys(_FILES, 20)

# warcio would print a line for each address that it mends.
logging.getLogger("warcio").addHandler(logging.NullHandler())


class _Body(NamedTuple):
    """A response as it was sent."""

    data: bytes
    type: str
    charset: str | None
    chunked: bool = False
    coding: str = ""
    #: Whether it is a WET record, in which each line is a paragraph.
    converted: bool = False


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    loader = library("warcio.recordloader", _PURPOSE).ArcWarcRecordLoader(verify_http=False)
    stream, number, address, is_lost = as_stream(source.bytes()), 0, "", False
    while line := stream.readline(CHUNK):
        if not line.startswith((b"WARC/1.", b"WARC/0.")):
            if line.strip() and not number:
                raise InputError("not a WARC file: it does not begin with a record")
            if line.strip() and not is_lost:
                is_lost = True
                cause = f"the record of {address or 'the crawl'} has a wrong length, or the next is damaged"
                yield InputError(cause, source.name, number)
            continue
        number, is_lost = number + 1, False
        try:
            address, body = _record(loader, stream, line)
        except InputError as error:
            is_lost = True
            yield InputError(error.cause, source.name, number)
            continue
        if body and len(body.data) > MAX_RECORD:
            yield InputError(f"{address}: it is over the limit of {MAX_RECORD:,} bytes", source.name, number)
        elif body and body.data:
            size = len(body.data) * (4 if body.coding else 1) // _READ[body.type]
            yield packet(_extract, body, size, address or None, source.name, options, number)


def _record(loader: Any, stream: IO[bytes], first_line: bytes) -> tuple[str, _Body | None]:
    """Its address and its document. Leaves the stream at its end."""
    with library_faults("record"):
        record = loader.parse_record_stream(stream, first_line, "warc")
        address = (record.rec_headers.get_header("WARC-Target-URI") or "").strip("<>")
        if record.length is None:
            raise InputError(f"the record of {address or 'the crawl'} states no length")
        body = _body(record, address)
        while record.raw_stream.read(CHUNK):
            pass
    if record.raw_stream.limit:
        raise InputError(f"the record of {address or 'the crawl'} is cut")
    return address, body


def _body(record: Any, address: str) -> _Body | None:
    """None for what is no document: a request, an error page, a picture, a script, the crawler's log."""
    http = record.http_headers
    if record.rec_type not in ("response", "resource", "conversion") or address.endswith("/robots.txt"):
        return None
    if address.startswith(("metadata:", "urn:", "dns:")) or (
        http and http.get_statuscode() not in ("200", "203")
    ):
        return None
    header = (http or record.rec_headers).get_header
    declared = (header("Content-Type") or "").lower()
    kind, charset = declared.partition(";")[0].strip(), re.search(r"charset\s*=\s*[\"']?([\w.:-]+)", declared)
    if kind not in _READ:
        return None
    data = record.raw_stream.read(MAX_RECORD + 1)
    coding = (header("Content-Encoding") or "").strip().lower()
    if not kind and not coding and not (text_format(data) == "html" or binary_format(data) == "pdf"):
        return None
    chunked = "chunked" in (header("Transfer-Encoding") or "").lower()
    return _Body(
        data, kind, charset[1] if charset else None, chunked, coding, record.rec_type == "conversion"
    )


def _extract(body: _Body, options: ReadOptions) -> Content:
    data = body.data
    with library_faults("response"):
        if body.chunked:
            data = library("warcio.bufferedreaders", _PURPOSE).ChunkedDataReader(BytesIO(data)).read()
        data = _unpacked(data, body.coding)
    if extract := pdf.extract if binary_format(data) == "pdf" else _FILES.get(body.type):
        return extract(data, options)
    if body.type != "text/plain":
        return html.extract(data, options, body.charset)
    text = decode_declared(data, body.charset, options.encoding).strip()
    return Content("\n\n".join(filter(str.strip, text.splitlines())) if body.converted else text)


def _unpacked(data: bytes, coding: str) -> bytes:
    """Some crawlers unpack a body and leave its header, so gzip and zstd are known by their signatures."""
    if coding not in ("br", "deflate") or text_format(data):
        return held(decompressed(BytesIO(data)), MAX_RECORD)
    if coding == "br":
        data = library("brotli", _PURPOSE).Decompressor().process(data, output_buffer_limit=MAX_RECORD + 1)
    else:  # with zlib's header or without
        data = zlib.decompressobj(15 if int.from_bytes(data[:2]) % 31 == 0 else -15).decompress(
            data, MAX_RECORD + 1
        )
    return held([data], MAX_RECORD)
