"""Web crawls, WARC and WET, streamed: each page, plain text or PDF is a document, named by its address."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator
from contextlib import redirect_stderr
from io import BytesIO, StringIO
from typing import Any, NamedTuple

from eustime_fst.decoding.charsets import decode_declared
from eustime_fst.decoding.compression import as_stream, decompressed, held
from eustime_fst.decoding.extras import library
from eustime_fst.decoding.lines import MAX_RECORD
from eustime_fst.decoding.signatures import binary_format, text_format
from eustime_fst.errors import InputError
from eustime_fst.formats.documents import html, pdf
from eustime_fst.formats.documents.extraction import Content, library_faults, packet
from eustime_fst.formats.reading import Item, ReadOptions, Source

_PURPOSE = "a WARC file"
#: By media type, about how many bytes give a character of text. With no type, the content has to show it.
_READ = {"text/html": 4, "application/xhtml+xml": 4, "text/plain": 1, "application/pdf": 20, "": 4}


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
    stream = as_stream(source.bytes())
    records = library("warcio.archiveiterator", _PURPOSE).ArchiveIterator(stream)
    number = 0
    while True:
        number += 1
        try:
            # warcio prints what it cannot read.
            with library_faults("WARC file"), redirect_stderr(StringIO()) as warnings:
                if (record := next(records, None)) is None:
                    return
                address = (record.rec_headers.get_header("WARC-Target-URI") or "").strip("<>")
                body = _body(record, address)
                records.read_to_end()
                if getattr(record.raw_stream, "limit", 0) or warnings.getvalue():
                    raise InputError(f"the record of {address or 'the crawl'} is cut, or its length is wrong")
        except InputError as error:
            raise InputError(error.cause, source.name, number) from None
        if body and len(body.data) > MAX_RECORD:
            yield InputError(f"{address}: it is over the limit of {MAX_RECORD:,} bytes", source.name, number)
        elif body and body.data:
            size = len(body.data) * (4 if body.coding else 1) // _READ[body.type]
            yield packet(_extract, body, size, address or None, source.name, options, number)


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
    if body.type == "application/pdf" or binary_format(data) == "pdf":
        return pdf.extract(data, options)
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
