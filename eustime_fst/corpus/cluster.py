"""Tasks on a Dask cluster. Workers need the package, but neither the input nor the user's own files."""

from __future__ import annotations

import atexit
import logging
import pickle
import shutil
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar

from eustime_fst.corpus.sharding.manifest import digest
from eustime_fst.corpus.tasks import Task
from eustime_fst.corpus.worker import Result, Worker
from eustime_fst.errors import EustimeError, GrammarError
from eustime_fst.grammar.sources import MANIFEST, Grammar
from eustime_fst.model import Doc, Document
from eustime_fst.pipeline import Pipeline, load
from eustime_fst.pipeline.workers import AHEAD, in_order

Label = TypeVar("Label")
Value = TypeVar("Value")

#: Parts under way for each thread. They differ in length, and their results take no room.
_FAR_AHEAD = 16
#: Seconds to wait for the scheduler to answer.
_TIMEOUT = 15
#: How many pipelines a worker keeps loaded.
_KEPT = 4
_loaded: dict[str, Pipeline] = {}
_lock = Lock()


class Portable:
    """A pipeline's settings with the content of the files that they name, to load on another machine."""

    def __init__(self, pipeline: Pipeline) -> None:
        self.settings = asdict(pipeline.settings)
        self.shipped = Grammar().fingerprint()
        self.files: dict[str, bytes] = {}
        self.paths: dict[str, str] = {}
        for name in ("lexicon", "weights"):
            if path := self.settings.pop(name, None):
                self.paths[name] = f"{name}/{Path(path).name}"
                self.files[self.paths[name]] = Path(path).read_bytes()
        if folder := self.settings.pop("grammar"):
            self.paths["grammar"] = "grammar"
            files = (file for part in ("lexicon", "fst") for file in sorted(Path(folder, part).rglob("*")))
            for file in (Path(folder, MANIFEST), *files):
                if file.is_file():
                    self.files[f"grammar/{file.relative_to(folder).as_posix()}"] = file.read_bytes()
        self.key = digest(
            [repr((self.settings, self.shipped, list(self.files))).encode(), *self.files.values()]
        )

    def __dask_tokenize__(self) -> str:
        return self.key

    def pipeline(self) -> Pipeline:
        with _lock:
            if self.key not in _loaded:
                if len(_loaded) >= _KEPT:
                    del _loaded[next(iter(_loaded))]
                _loaded[self.key] = self._load()
            return _loaded[self.key]

    def _load(self) -> Pipeline:
        if Grammar().fingerprint() != self.shipped:
            raise GrammarError(
                "a Dask worker has another version of eustime-fst; install the same one on all"
            )
        if not self.files:
            return load(**self.settings)
        folder = Path(tempfile.mkdtemp(prefix="eustime-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        (folder / "grammar").mkdir()
        for name, content in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        return load(**self.settings, **{name: str(folder / path) for name, path in self.paths.items()})

    def annotate(self, documents: Sequence[Document]) -> Sequence[Doc]:
        return self.pipeline().annotate_in_place(documents)


def _apply(work: Worker, task: Task) -> Result:
    return work(task)


def _call(function: Callable[[Any, Any], Any], shared: Any, argument: bytes) -> Any:
    return function(shared, pickle.loads(argument))


class Cluster:
    """The scheduler runs a lost worker's tasks again."""

    def __init__(self, client: Any, address: str, worker: Worker) -> None:
        self.client, self.address, self.worker = client, address, worker
        self.shared = self.share(worker)
        if not client.nthreads():
            print(f"{address}: waiting for the cluster's first worker", file=sys.stderr)
            client.wait_for_workers(1)

    def threads(self) -> int:
        return max(1, int(sum(self.client.nthreads().values())))

    def share(self, value: object) -> Any:
        # Unlike scattered data, a task's result is made again if the workers that hold it die.
        return self.client.submit(pickle.loads, pickle.dumps(value), pure=False)

    def tag(self, tasks: Iterable[Task]) -> Generator[Result, None, None]:
        """Like `map` with the worker."""
        submit = partial(self.client.submit, _apply, self.shared, pure=False, priority=1)
        yield from in_order(submit, tasks, AHEAD * max(2, self.threads()))

    def batches(
        self,
        function: Callable[[Any, Any], Value | None],
        shared: Any,
        offers: Iterable[tuple[Label, object]],
        priority: int = 0,
    ) -> Iterator[list[tuple[Label, Value | None]]]:
        """Each label with `function` of the shared value and its argument, or with None if that is None.

        They come in order, as many at a time as are ready.
        """
        pending: deque[tuple[Label, Any]] = deque()
        window = _FAR_AHEAD * max(2, self.threads())

        def ready(wait: bool) -> list[tuple[Label, Value | None]]:
            found: list[tuple[Label, Value | None]] = []
            while pending and ((wait and not found) or pending[0][1] is None or pending[0][1].done()):
                label, future = pending.popleft()
                found.append((label, future and future.result()))
            return found

        # Pickled here, or Dask would search each argument for tasks of its own.
        submit = partial(self.client.submit, _call, function, shared, pure=False, priority=priority)
        for label, argument in offers:
            pending.append((label, argument and submit(pickle.dumps(argument))))
            yield ready(len(pending) >= window)
        while pending:
            yield ready(True)


@contextmanager
def connected(address: str, worker: Worker) -> Iterator[Cluster]:
    try:
        import distributed
    except ImportError:
        raise EustimeError("--scheduler needs Dask: pip install 'eustime-fst[dask]'") from None
    from concurrent.futures import CancelledError

    # Each failure is reported below in one line.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_TIMEOUT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise EustimeError(f"no Dask scheduler answers ({str(error).splitlines()[0]})", address) from None
    with client:
        try:
            yield Cluster(client, address, worker)
        except distributed.KilledWorker:
            cause = "the same task killed several Dask workers; give them more memory"
            raise EustimeError(cause, address) from None
        except ImportError as error:
            raise EustimeError(f"install eustime-fst on every Dask worker ({error})", address) from None
        except (CancelledError, distributed.comm.CommClosedError):
            raise EustimeError("the connection to the Dask scheduler was lost", address) from None
