"""`Pipeline.pipe`: documents of any length, gathered into batches and given back in order."""

from __future__ import annotations

import gc
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any
from weakref import ref

from eustime_fst.model import Doc, Document, token_strings
from eustime_fst.pipeline import blocks
from eustime_fst.pipeline.engine import Engine
from eustime_fst.pipeline.joining import merge
from eustime_fst.pipeline.token_source import HeldBatch, TokenSource
from eustime_fst.pipeline.workers import ordered_map

#: Documents, and the attributes of their tokens to send back with them.
_Task = tuple[list[Document], tuple[str, ...]]
_Tagged = tuple[list[Doc], dict[str, list[list[str]]]]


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

    `annotate` gives Docs that read their batch in place. For jobs, it must pickle.
    """
    # For each block under way: its document, itself, and its offset there.
    places: deque[tuple[Document, Document, int]] = deque()
    failures: list[Exception] = []
    asked: set[str] = set()

    def batches() -> Iterator[_Task]:
        batch, size = [], 0
        for document in until_failure(documents, failures):
            for offset, block in (
                blocks.split(document) if len(document.text) > blocks.BLOCK else [(0, document)]
            ):
                places.append((document, block, offset))
                batch.append(block)
                size += len(block.text) + blocks.OVERHEAD
                if size >= blocks.BATCH:
                    yield batch, tuple(asked)
                    batch, size = [], 0
        if batch:
            yield batch, tuple(asked)

    def docs() -> Iterator[Doc]:
        parts = []
        for batch, strings in ordered_map(partial(_tag, annotate, jobs > 1), batches(), jobs):
            columns: list[Any] = [doc.token_source for doc in batch] if jobs == 1 else []
            held = HeldBatch(columns, strings, asked)
            weak = ref(held)
            for number, doc in enumerate(batch):
                document, block, offset = places.popleft()
                doc.text = block.text
                if jobs == 1 or "tokens" not in doc.layers:
                    doc.token_source = TokenSource(engine, block, weak, number)
                if block is document:
                    yield doc
                    continue
                parts.append((offset, doc))
                if offset + len(block.text) == len(document.text):
                    yield merge(document, parts)
                    parts = []
        if failures:
            raise failures[0]

    return docs()


def _tag(annotate: blocks.Annotate, to_send: bool, task: _Task) -> _Tagged:
    """Docs to send back are light: the parent has the text, and makes tokens if they are asked for."""
    documents, asked = task
    docs = list(annotate_at_once(lambda documents: list(annotate(documents)), documents))
    strings = {name: [token_strings(doc, name) for doc in docs] for name in asked}
    if to_send:
        for doc in docs:
            doc.text, doc.token_source = "", doc.tokens if "tokens" in doc.layers else []
    return docs, strings
