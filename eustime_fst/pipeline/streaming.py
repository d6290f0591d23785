"""`Pipeline.pipe`: documents of any length, gathered into batches and given back in order."""

from __future__ import annotations

import gc
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import count
from typing import Any

from eustime_fst.core.output.batch_docs import BatchDocs
from eustime_fst.core.output.document_columns import DocumentColumns
from eustime_fst.model import Doc, Document, token_strings
from eustime_fst.pipeline import blocks
from eustime_fst.pipeline.engine import Engine
from eustime_fst.pipeline.joining import merge
from eustime_fst.pipeline.token_source import HeldBatch, TokenSource, sources_of
from eustime_fst.pipeline.workers import ordered_map

#: Documents, and the attributes of their tokens to send back with them.
_Task = tuple[DocumentColumns, tuple[str, ...]]
_Tagged = tuple[Sequence[Doc], dict[str, list[list[str]]]]
#: The blocks of long documents, by their numbers in a batch: each one's document, and its offset there.
_Places = dict[int, tuple[Document, int]]


def until_failure(documents: Iterable[Document | str], failures: list[Exception]) -> Iterator[Document | str]:
    """The documents before a bad one are in a batch already, and are owed to the caller."""
    try:
        yield from documents
    except Exception as error:
        failures.append(error)


def annotate_at_once(annotate: blocks.Annotate, documents: Sequence[Document]) -> Sequence[Doc]:
    """Pauses Python's collector, which a batch's many objects would send over the whole heap."""
    if not gc.isenabled():
        return annotate(documents)
    gc.disable()
    try:
        return annotate(documents)
    finally:
        gc.enable()


def pipe(
    annotate: blocks.Annotate, engine: Engine, documents: Iterable[Document | str], jobs: int = 1
) -> Iterator[Doc]:
    """Tag documents of any length in batches, lazily and in order.

    `annotate` gives `BatchDocs`. For jobs, it must pickle.
    """
    under_way: deque[tuple[DocumentColumns, _Places]] = deque()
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
            sources = sources_of(engine, batch, held)
            # A Doc that is made at its turn and dropped before the next never wakes the collector.
            made = map(_received, tagged, sources) if own is None else map(own.take, count(), sources)
            if not places:
                yield from made
                continue
            for number, doc in enumerate(made):
                if number not in places:
                    yield doc
                    continue
                document, offset = places[number]
                parts.append((offset, doc))
                if offset + len(batch.texts[number]) == len(document.text):
                    yield merge(document, parts)
                    parts = []
        if failures:
            raise failures[0]

    return docs()


def _batches(items: Iterable[Document | str]) -> Iterator[tuple[DocumentColumns, _Places]]:
    texts: list[str] = []
    #: By their numbers in the batch, those that are more than a text.
    documents: dict[int, Document] = {}
    size = 0
    for item in items:
        text = item if isinstance(item, str) else item.text
        if len(text) <= blocks.BLOCK:
            if not isinstance(item, str):
                documents[len(texts)] = item
            texts.append(text)
            size += len(text) + blocks.OVERHEAD
            if size >= blocks.BATCH:
                yield _columns(texts, documents), {}
                texts, documents, size = [], {}, 0
            continue
        document = Document(item) if isinstance(item, str) else item
        for offset, block in blocks.split(document):
            documents[len(texts)] = block
            yield _columns([*texts, block.text], documents), {len(texts): (document, offset)}
            texts, documents, size = [], {}, 0
    if texts:
        yield _columns(texts, documents), {}


def _columns(texts: list[str], documents: dict[int, Document]) -> DocumentColumns:
    nothing: list[Any] = [None] * len(texts)
    ids, dcts, sentences = nothing, nothing.copy(), nothing.copy()
    for at, document in documents.items():
        ids[at], dcts[at], sentences[at] = document.id, document.dct, document.sentences
    return DocumentColumns(texts, ids, dcts, sentences)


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
