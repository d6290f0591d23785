"""Which files can be read from the middle, and the reading of a stretch of one."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from eustime_fst.corpus.opening import as_problem, reading_of
from eustime_fst.decoding.charsets import decode, wide_encoding
from eustime_fst.decoding.columns import Columns, Sightings
from eustime_fst.decoding.compression import CHUNK
from eustime_fst.decoding.tables import Header, header_of
from eustime_fst.errors import InputError
from eustime_fst.formats.begun import Begun
from eustime_fst.formats.reading import Item, ReadOptions, Source, line_packets
from eustime_fst.formats.text import dated_chunks
from eustime_fst.formats.unnamed_table import format_of

#: Encodings in which a line end or a quotation mark is that one byte, whatever comes before it.
_BYTEWISE = r"utf-8|ascii|iso8859|cp12\d\d|cp437|cp85\d|mac-|koi8"
#: So many chunks of JSON Lines are searched for the keys that options name.
_SEARCHED = 16


class Layout(NamedTuple):
    """What only a file's beginning tells."""

    format: str
    #: With the date that the file's name or first line gives.
    options: ReadOptions
    #: The offset and the line of the first record.
    start: int = 0
    line: int = 1
    header: Header | None = None
    #: For Parquet: each row group's rows, and about how many bytes of text it has.
    groups: tuple[tuple[int, int], ...] = ()


class Span(NamedTuple):
    """Whole records: a range of bytes, or of Parquet's row groups. `line` is the first one's line or row."""

    layout: Layout
    start: int
    end: int
    line: int


def layout_of(source: Source, format: str | None, options: ReadOptions, size: int) -> Layout | None:
    """None if the file is to be read whole, which also reports whatever is wrong with it."""
    # Parquet is compressed, so a small file may hold much text.
    if not source.size or source.size <= size // 4:
        return None
    try:
        begun = Begun(source)
        with source.open() as stream:
            head, can_seek = stream.read(CHUNK), stream.seekable()
        if not can_seek or begun.head != head or not (reading := reading_of(begun, format, options)):
            return None
        name, options = reading
        name = format_of(begun, options) if name == "unnamed_table" else name
        can_be_cut = name == "parquet" or (name in ("lines", "jsonl", "csv") and source.size > size)
        return _layout(source, name, options, head) if can_be_cut else None
    except (InputError, OSError):
        return None


def _layout(source: Source, name: str, options: ReadOptions, head: bytes) -> Layout | None:
    if name == "parquet":
        from eustime_fst.formats.parquet import row_groups

        return Layout(name, options, groups=row_groups(source, options))
    if wide_encoding(head[:8192]) or not re.match(_BYTEWISE, codecs.lookup(options.encoding or "utf-8").name):
        return None
    text = next(decode([head], source.name, options.encoding), "")
    if name == "lines":
        return Layout(name, dated_chunks(source, options)[1])
    if name == "csv":
        header = header_of([text], source.name, options.columns.required)
        above = re.match(rb"(?:[^\r\n]*+(?:\r\n?+|\n)){%d}(?=.)" % header.line, head, re.DOTALL)
        is_usual = header.separator in "\t,;|\x1f"
        return Layout(name, options, above.end(), header.line + 1, header) if above and is_usual else None
    return Layout(name, options) if _has_a_record_a_line(source, text, options) else None


def _has_a_record_a_line(source: Source, head: str, options: ReadOptions) -> bool:
    """And has the named keys early on: only one reader of the whole file can say that it lacks one."""
    from eustime_fst.formats.jsonl import is_spread, records_of

    if is_spread(head):
        return False
    if options.columns == Columns():
        return True
    keys = Sightings(options.columns)
    keys.look_in(records_of(head))
    if keys.unseen:
        keys.look_in(records_of("".join(islice(source.chunks(options.encoding), _SEARCHED))))
    return not keys.unseen


def span_items(span: Span, source: Source, format: str | None, options: ReadOptions) -> Iterator[Item]:
    """As `items_of`. The span's layout has settled the format and the options."""
    try:
        yield from _items(span, source)
    except (InputError, OSError) as error:
        yield as_problem(error, source.name)


def _items(span: Span, source: Source) -> Iterator[Item]:
    from eustime_fst.formats import csv, jsonl, lines

    name, options = span.layout.format, span.layout.options
    if name == "parquet":
        from eustime_fst.formats import parquet

        return parquet.read(source, options, range(span.start, span.end), span.line)
    chunks = decode(_bytes(span, source), source.name, options.encoding, span.line)
    if header := span.layout.header:
        return csv.read_rows(chunks, source.name, options, header._replace(line=span.line - 1))
    return line_packets(
        lines.parse if name == "lines" else jsonl.parse, chunks, source.name, options, span.line
    )


def _bytes(span: Span, source: Source) -> Iterator[bytes]:
    with source.open() as stream:
        stream.seek(span.start)
        for start in range(span.start, span.end, CHUNK):
            if len(chunk := stream.read(size := min(CHUNK, span.end - start))) < size:
                raise InputError("the file has become shorter since the run began")
            yield chunk
