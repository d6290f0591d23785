"""Work spread over processes, lazily and in order. The resolver is Python, so threads would not help."""

from __future__ import annotations

import gc
import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain, islice
from typing import Any, Protocol, TypeVar

from eustime_fst.core.base import system
from eustime_fst.errors import EustimeError

Task = TypeVar("Task")
Result = TypeVar("Result")
Result_co = TypeVar("Result_co", covariant=True)

#: Tasks in flight for each worker: enough to hide a slow one, few enough to keep memory flat.
AHEAD = 4
#: A worker's function, or until its first task, that function's pickle.
_work: Any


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


def ordered_map(
    work: Callable[[Task], Result], tasks: Iterable[Task], jobs: int
) -> Generator[Result, None, None]:
    """Like `map`, on `jobs` processes. Each gets `work` once. A single task starts no process."""
    tasks = iter(tasks)
    first = list(islice(tasks, min(jobs, system.MOST_WORKERS) if jobs > 1 else 0))
    if len(first) < 2:
        yield from map(work, chain(first, tasks))
        return

    import multiprocessing
    import pickle
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    method = system.start_method()
    start = (work if method == "fork" else pickle.dumps(work), gc.get_threshold())
    pool = ProcessPoolExecutor(len(first), multiprocessing.get_context(method), _start_worker, start)
    try:
        yield from in_order(lambda task: pool.submit(_run, task), chain(first, tasks), AHEAD * len(first))
    except BrokenProcessPool:
        cause = "a worker process was killed, perhaps for want of memory"
        if method != "fork":
            cause += ', or a script uses `jobs` outside `if __name__ == "__main__":`'
        raise EustimeError(cause) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(work: Any, thresholds: tuple[int, int, int]) -> None:
    from threading import Thread

    global _work
    _work = work
    system.leave_signals_to_parent()
    gc.set_threshold(*thresholds)
    Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _run(task: Any) -> Any:
    global _work
    if isinstance(_work, bytes):
        import pickle

        # Here, and not as the process starts, an error in loading a pipeline reaches the parent as itself.
        _work = pickle.loads(_work)
    return _work(task)
