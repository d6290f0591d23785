"""Work spread over processes, lazily and in order. The resolver is Python, so threads would not help."""

from __future__ import annotations

import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain, islice
from typing import Any, Protocol, TypeVar

from eustime_fst.errors import EustimeError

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
