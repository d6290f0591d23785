"""Plain text: a line is a document, even an empty one, so that the output lines up with the input."""

from __future__ import annotations

from collections.abc import Iterator

from eustime_fst.decoding.lines import split_lines
from eustime_fst.formats.reading import Entries, Item, ReadOptions, Source, line_packets, without_surrogates
from eustime_fst.formats.text import dated_chunks


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    chunks, options = dated_chunks(source, options)
    return line_packets(parse, chunks, source.name, options)


def parse(run: str, path: str, first: int, options: ReadOptions) -> Entries:
    texts = split_lines(run)
    count = len(texts)
    lines = range(first, first + count)
    ids = list(map(f"{without_surrogates(path)}:".__add__, map(str, lines))) if options.many else lines
    return Entries(texts, ids, [options.dct] * count, [path] * count, lines)
