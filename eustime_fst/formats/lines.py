"""Plain text: a line is a document, even an empty one, so that the output lines up with the input."""

from __future__ import annotations

from collections.abc import Iterator

from eustime_fst.core.base.slots import Slots
from eustime_fst.decoding.lines import split_lines
from eustime_fst.formats.reading import Entry, Item, ReadOptions, Source, line_packets, without_surrogates
from eustime_fst.formats.text import dated_chunks

_new_entry = Slots(Entry, ("text", "id", "dct", "path", "line", "sentences", "original", "meta"))


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    chunks, options = dated_chunks(source, options)
    return line_packets(parse, chunks, source.name, options)


def parse(run: str, path: str, first: int, options: ReadOptions) -> list[Entry]:
    lines, dct = enumerate(split_lines(run), first), options.dct
    if options.many:
        name = without_surrogates(path)
        return [
            _new_entry(line, f"{name}:{number}", dct, path, number, None, None, None)
            for number, line in lines
        ]
    return [_new_entry(line, number, dct, path, number, None, None, None) for number, line in lines]
