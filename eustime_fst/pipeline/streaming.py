"""`Pipeline.pipe`: documents of any length, gathered into batches and given back in order."""

from __future__ import annotations

import gc
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from weakref import ref

from eustime_fst.core.output.batch_docs import BatchDocs
from eustime_fst.model import Doc, Document, token_strings
from eustime_fst.pipeline import blocks
from eustime_fst.pipeline.engine import Engine
from eustime_fst.pipeline.joining import merge
from eustime_fst.pipeline.token_source import HeldBatch, TokenSource
from eustime_fst.pipeline.workers import ordered_map

#: Documents, and the attributes of their tokens to send back with them.
_Task = tuple[list[Document], tuple[str, ...]]
_Tagged = tuple[Sequence[Doc], dict[str, list[list[str]]]]
#: The blocks of long documents, by their numbers in a batch: each one's document, and its offset there.
_Places = dict[int, tuple[Document, int]]


def until_failure(documents: Iterable[Document], failures: list[Exception]) -> Iterator[Document]:
    """The documents before a bad one are in a batch already, and are owed to the caller."""
    try:
        yield from documents
    except Exception as error:
        failures.append(error)


def annotate_at_once(annotate: blocks.Annotate, documents: list[Document]) -> Sequence[Doc]:
    """Pauses Python's collector, which a batch's many objects would send over the whole heap."""
    if not gc.isenabled():
        return annotate(documents)
    gc.disable()
    try:
        return annotate(documents)
    finally:
        gc.enable()


def pipe(
    annotate: blocks.Annotate, engine: Engine, documents: Iterable[Document], jobs: int = 1
) -> Iterator[Doc]:
    """Tag documents of any length in batches, lazily and in order.

    `annotate` gives `BatchDocs`. For jobs, it must pickle.
    """
    under_way: deque[tuple[list[Document], _Places]] = deque()
    failures: list[Exception] = []
    asked: set[str] = set()

    def tasks() -> Iterator[_Task]:
        for batch, places in _batches(until_failure(documents, failures)):
            under_way.append((batch, places))
            yield batch, tuple(asked)

    def docs() -> Iterator[Doc]:
        parts = []
        for tagged, strings in ordered_map(partial(_tag, annotate, jobs > 1), tasks(), jobs):
            batch, places = under_way.popleft()
            own = tagged if isinstance(tagged, BatchDocs) else None
            held = HeldBatch(own, strings, asked)
            weak = ref(held)
            for number, block in enumerate(batch):
                source = TokenSource(engine, block, weak, number)
                # A Doc that is made at its turn and dropped before the next never wakes the collector.
                doc = _received(tagged[number], source) if own is None else own.take(number, source)
                if number not in places:
                    yield doc
                    continue
                document, offset = places[number]
                parts.append((offset, doc))
                if offset + len(block.text) == len(document.text):
                    yield merge(document, parts)
                    parts = []
        if failures:
            raise failures[0]

    return docs()


def _batches(documents: Iterable[Document]) -> Iterator[tuple[list[Document], _Places]]:
    batch: list[Document] = []
    places: _Places = {}
    size = 0
    for document in documents:
        length = len(document.text)
        if length <= blocks.BLOCK:
            batch.append(document)
            size += length + blocks.OVERHEAD
            if size >= blocks.BATCH:
                yield batch, places
                batch, places, size = [], {}, 0
            continue
        for offset, block in blocks.split(document):
            places[len(batch)] = document, offset
            yield [*batch, block], places
            batch, places, size = [], {}, 0
    if batch:
        yield batch, places


def _tag(annotate: blocks.Annotate, to_send: bool, task: _Task) -> _Tagged:
    """Docs to send back are light: the parent has the text, and makes tokens if they are asked for."""
    documents, asked = task
    if not to_send:
        return annotate_at_once(annotate, documents), {}
    docs = annotate_at_once(lambda documents: list(annotate(documents)), documents)
    strings = {name: [token_strings(doc, name) for doc in docs] for name in asked}
    for doc in docs:
        doc.text, doc.token_source = "", doc.tokens if "tokens" in doc.layers else []
    return docs, strings


def _received(doc: Doc, source: TokenSource) -> Doc:
    doc.text = source.text
    if "tokens" not in doc.layers:
        doc.token_source = source
    return doc
