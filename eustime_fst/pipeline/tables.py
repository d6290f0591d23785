"""`Pipeline.batches`: documents of any length as flat tables, in order. No Doc leaves a worker."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from eustime_fst.core.output.flat_table import FlatTable
from eustime_fst.model import Document
from eustime_fst.pipeline import blocks
from eustime_fst.pipeline.flat_table import block_tables, flat_table
from eustime_fst.pipeline.joining import Numbering
from eustime_fst.pipeline.streaming import annotate_at_once, until_failure
from eustime_fst.pipeline.workers import ordered_map

#: Whole documents and no offset, or one block of a long document and its offset there.
_Task = tuple[list[Document], int | None]


def tables(
    annotate: blocks.Annotate, layer: str, documents: Iterable[Document | str], jobs: int
) -> Iterator[FlatTable]:
    """A document without an id gets its place in the input, from 0."""
    failures: list[Exception] = []
    tasks, numbering = _tasks(until_failure(documents, failures)), Numbering()
    for table, offset, counts in ordered_map(partial(_tabulate, annotate, layer), tasks, jobs):
        if offset:
            table = table.renumbered(numbering.before)
        else:
            numbering = Numbering()
        numbering.next_block(counts)
        if table.rows:
            yield table
    if failures:
        raise failures[0]


def _tasks(documents: Iterable[Document | str]) -> Iterator[_Task]:
    batch: list[Document] = []
    size = 0
    for number, item in enumerate(documents):
        document = Document(item) if isinstance(item, str) else item
        if document.id is None:
            document.id = number
        is_long = len(document.text) > blocks.BLOCK
        if not is_long:
            batch.append(document)
            size += len(document.text) + blocks.OVERHEAD
        if batch and (is_long or size >= blocks.BATCH):
            yield batch, None
            batch, size = [], 0
        if is_long:
            yield from (([block], offset) for offset, block in blocks.split(document))
    if batch:
        yield batch, None


def _tabulate(
    annotate: blocks.Annotate, layer: str, task: _Task
) -> tuple[FlatTable, int | None, dict[str, int]]:
    documents, offset = task
    docs = annotate_at_once(annotate, documents)
    if offset is None:
        return flat_table(docs, (layer,)), None, {}
    (table,), counts = block_tables(docs[0], (layer,), offset)
    return table, offset, counts
