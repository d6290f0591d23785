"""`Pipeline.pipe`: documents of any length, gathered into batches and given back in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial

from eustime_fst.model import Doc, Document
from eustime_fst.pipeline import blocks
from eustime_fst.pipeline.engine import Engine, TokenSource
from eustime_fst.pipeline.joining import merge
from eustime_fst.pipeline.workers import ordered_map


def pipe(
    annotate: blocks.Annotate, engine: Engine, documents: Iterable[Document], jobs: int = 1
) -> Iterator[Doc]:
    """Tag documents of any length in batches, lazily and in order. For jobs, `annotate` must pickle."""
    if jobs < 1:
        raise ValueError(f"jobs must be 1 or more, not {jobs}")
    # For each block under way: its document, itself, and its offset there.
    places: deque[tuple[Document, Document, int]] = deque()

    failures: list[Exception] = []

    def until_failure() -> Iterator[Document]:
        # The documents before a bad one are in a batch already, and are owed to the caller.
        try:
            yield from documents
        except Exception as error:
            failures.append(error)

    def batches() -> Iterator[list[Document]]:
        batch, size = [], 0
        for document in until_failure():
            for offset, block in (
                blocks.split(document) if len(document.text) > blocks.BLOCK else [(0, document)]
            ):
                places.append((document, block, offset))
                batch.append(block)
                size += len(block.text) + blocks.OVERHEAD
                if size >= blocks.BATCH:
                    yield batch
                    batch, size = [], 0
        if batch:
            yield batch

    def docs() -> Iterator[Doc]:
        parts = []
        for batch in ordered_map(annotate if jobs == 1 else partial(_to_send, annotate), batches(), jobs):
            for doc in batch:
                document, block, offset = places.popleft()
                if jobs > 1:
                    doc.text = block.text
                    if "tokens" not in doc.layers:
                        doc.token_source = TokenSource(engine, block)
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


def _to_send(annotate: blocks.Annotate, documents: list[Document]) -> list[Doc]:
    """Docs light enough to send back: the parent has the text, and makes tokens if they are asked for."""
    docs = annotate(documents)
    for doc in docs:
        doc.text, doc.token_source = "", doc.tokens if "tokens" in doc.layers else []
    return docs
