"""Work spread over processes, lazily and in order. The resolver is Python, so threads would not help."""

from __future__ import annotations

import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any, Protocol, TypeVar

from eustime_fst.errors import EustimeError
from eustime_fst.model import Doc, Document
from eustime_fst.pipeline import blocks
from eustime_fst.pipeline.engine import Engine, TokenSource

Task = TypeVar("Task")
Result = TypeVar("Result")
Result_co = TypeVar("Result_co", covariant=True)

#: Tasks in flight for each worker: enough to hide a slow one, few enough to keep memory flat.
AHEAD = 4
_work: Callable[[Any], Any]


class Promise(Protocol[Result_co]):
    def result(self) -> Result_co: ...


def in_order(
    submit: Callable[[Task], Promise[Result]], tasks: Iterable[Task], window: int
) -> Iterator[Result]:
    """Results in the order of their tasks, with at most `window` of them under way."""
    pending: deque[Promise[Result]] = deque()
    for task in tasks:
        pending.append(submit(task))
        if len(pending) >= window:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def ordered_map(
    work: Callable[[Task], Result], tasks: Iterable[Task], jobs: int
) -> Generator[Result, None, None]:
    """Like `map`, on `jobs` processes. Each gets `work` once. A single task starts no process."""
    tasks = iter(tasks)
    first = list(islice(tasks, jobs if jobs > 1 else 0))
    if len(first) < 2:
        yield from map(work, chain(first, tasks))
        return

    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    # A forked worker shares the loaded pipeline, and the caller needs no `__main__` guard.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else None)
    pool = ProcessPoolExecutor(len(first), context, _start_worker, (work,))
    try:
        yield from in_order(lambda task: pool.submit(_run, task), chain(first, tasks), AHEAD * len(first))
    except BrokenProcessPool:
        raise EustimeError("a worker process was killed, perhaps for want of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(work: Callable[[Any], Any]) -> None:
    import signal
    from threading import Thread

    global _work
    _work = work
    # Ctrl-C reaches every process of the terminal; the parent alone answers it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _run(task: Any) -> Any:
    return _work(task)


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
                    yield blocks.merge(document, parts)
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
