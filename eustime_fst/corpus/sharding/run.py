"""A run into a folder: by a cluster's workers where they can see the files, and else through this process."""

from __future__ import annotations

import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from eustime_fst.corpus.progress import Reporter
from eustime_fst.corpus.sharding.cuts import Stretch, Survey
from eustime_fst.corpus.sharding.drafts import Job, Receipt
from eustime_fst.corpus.sharding.manifest import DRAFTS, Manifest, digest
from eustime_fst.corpus.sharding.parts import Input, Part
from eustime_fst.corpus.sharding.shards import NumberedShards, shard_name
from eustime_fst.corpus.tasks import Task
from eustime_fst.corpus.worker import Result
from eustime_fst.formats.reading import Source
from eustime_fst.formats.writing import BaseWriter

if TYPE_CHECKING:
    from eustime_fst.corpus.cluster import Cluster

#: About how many workers one reader can feed.
_FED = 25


class _Unshared(Exception):
    """A worker cannot read or write for itself."""


class ShardedRun:
    """`tag` gives the results of tasks in order."""

    def __init__(
        self,
        input: Input,
        manifest: Manifest,
        writer: BaseWriter,
        reporter: Reporter,
        tag: Callable[[Iterable[Task]], Generator[Result, None, None]],
    ) -> None:
        self.input, self.manifest, self.writer, self.reporter, self.tag = (
            input,
            manifest,
            writer,
            reporter,
            tag,
        )
        # A killed run's workers may still be writing when another run begins in a folder of the same name.
        self.drafts = f"{DRAFTS}/{digest([repr(manifest.run).encode()])[:16]}"

    def finish(self, cluster: Cluster | None) -> None:
        can_share = all(
            source.size is not None for source in self.input.sources if isinstance(source, Source)
        )
        if cluster and can_share and self.manifest.version > 1:
            try:
                self._by_workers(cluster)
            except _Unshared:
                note = "a worker cannot read or write these files itself, so they pass through this process"
                print(f"{cluster.address}: {note}", file=sys.stderr)
        self._from_here(self.input.parts(self.manifest))
        self.manifest.finish(len(self.input.sources))

    def _from_here(self, parts: Iterable[Part]) -> None:
        """Tasks flow on from one part into the next, so that no worker waits at a part's end."""
        shards = NumberedShards(self.writer, self.manifest, self.input.size)
        under_way: deque[Part] = deque()

        def tasks() -> Iterator[Task]:
            for part in parts:
                for task in part.tasks(self.input.format, self.input.options):
                    under_way.append(part)
                    yield task

        current = None
        with shards.files, closing(self.tag(tasks())) as results:
            for result in results:
                if (part := under_way.popleft()) is not current:
                    shards.end_step(part.at)
                    current = part
                shards.add(result)
                self.reporter.add(result)
            if current is not None:
                shards.end_step(current.following)

    def _by_workers(self, cluster: Cluster) -> None:
        folder, input = self.manifest.folder.inside(self.drafts), self.input.from_anywhere()
        token = f"run-{os.urandom(8).hex()}"
        job = Job(cluster.worker, input.format, input.options, folder, input.size, token)
        folder.make()
        with folder.write(token, sync=False):
            pass
        try:
            shared = cluster.share(job)
            # A part that cannot be cut, and would outlast all the others, is sooner done by many workers.
            left = input.offsets[-1] - input.offsets[min(self.manifest.next.source, len(input.sources))]
            most = max(2 * input.size, 1.5 * left / min(cluster.threads(), _FED))
            parts = input.parts(self.manifest, partial(_surveys, cluster, shared))
            offers = ((part, part if part.end - part.start <= most else None) for part in parts)
            for ready in cluster.batches(Job.write, shared, offers):
                self._take(ready, most)
        finally:
            # Workers stop when it is gone.
            with suppress(OSError):
                folder.remove(token)

    def _take(self, ready: list[tuple[Part, list[Receipt] | None]], most: float) -> None:
        done: list[tuple[Part, Receipt]] = []
        for part, receipts in ready:
            if receipts is not None:
                done += [(part, receipt) for receipt in receipts]
                continue
            self._number(done)
            done = []
            if part.end - part.start <= most:
                raise _Unshared
            self._from_here([part])
        self._number(done)

    def _number(self, done: list[tuple[Part, Receipt]]) -> None:
        """Give drafts their names, and count them in the manifest."""
        if not done:
            return
        manifest = self.manifest
        files = [pair for _, receipt in done for pair in zip(receipt.drafts(), receipt.endings, strict=True)]
        numbered = enumerate(files, manifest.shards)
        manifest.folder.move(
            [(f"{self.drafts}/{draft}", shard_name(number, ending)) for number, (draft, ending) in numbered]
        )
        manifest.shards += len(files)
        for part, receipt in done:
            manifest.done.join(receipt.totals)
            manifest.next = receipt.following
            self.reporter.totals.join(receipt.totals)
            self.reporter.tell(receipt.problems, receipt.undated, part.end)
        manifest.save()


def _surveys(cluster: Cluster, job: Any, stretches: Iterable[Stretch | None]) -> Iterator[Survey | None]:
    # They are quick, and parts wait for them.
    for ready in cluster.batches(Job.survey, job, ((stretch, stretch) for stretch in stretches), priority=1):
        for stretch, found in ready:
            if stretch and not found:
                raise _Unshared
            yield found
