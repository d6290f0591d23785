"""Reads TimeML and NAF files. Either kind is known by its root, whatever the file is called."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Entry, Item, Packet, ReadOptions, Source
from eustime_fst.formats.xml import naf_input, timeml_input
from eustime_fst.formats.xml.common import check_entities, chunks_of, documents, kind, line_of
from eustime_fst.model import Doc
from eustime_fst.pipeline.blocks import BLOCK


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    """The documents of a TimeML or NAF file. A worker parses a small file; a large one is streamed here."""
    chunks, held = chunks_of(source, options.encoding), ""
    for chunk in chunks:
        held += chunk
        if len(held) > BLOCK:
            yield from _entries(chain([held], chunks), source.name, options)
            return
    yield Packet(_parse, held, source.name, 1, options, len(held))


def read_gold(path: str) -> Iterator[tuple[Doc, bool]]:
    """A file's documents with their own labels, and whether each is strict TimeML. Raises InputError."""
    for root in documents(chunks_of(Source(path), None), path):
        check_entities(root, path)
        if kind(root) == "NAF":
            yield naf_input.labelled(root, path), False
        else:
            doc = timeml_input.labelled(root, path)
            yield doc, timeml_input.is_strict(root, doc)


def _parse(content: str, path: str, line: int, options: ReadOptions) -> Iterator[Entry | InputError]:
    return _entries([content], path, options)


def _entries(chunks: Iterable[str], path: str, options: ReadOptions) -> Iterator[Entry | InputError]:
    try:
        for root in documents(chunks, path):
            try:
                check_entities(root, path)
                yield (naf_input.entry if kind(root) == "NAF" else timeml_input.entry)(root, path, options)
            except InputError as error:
                yield InputError(error.cause, path, error.line or line_of(root))
    except InputError as error:
        yield error
