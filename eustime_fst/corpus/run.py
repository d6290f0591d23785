"""One run of the tagger over a corpus, from its sources to its destination."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING, Any, NamedTuple

from eustime_fst.core.base.system import is_stream
from eustime_fst.corpus.output_files import output_file
from eustime_fst.corpus.progress import Reporter, Totals
from eustime_fst.corpus.sinks import StreamSink
from eustime_fst.corpus.tasks import Task, make_tasks
from eustime_fst.corpus.urls import is_url
from eustime_fst.corpus.worker import Result, Worker
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import ReadOptions, Source
from eustime_fst.formats.writing import BaseWriter
from eustime_fst.pipeline.workers import ordered_map

if TYPE_CHECKING:
    from eustime_fst.corpus.cluster import Cluster
    from eustime_fst.pipeline import Pipeline

Tag = Callable[[Iterable[Task]], Generator[Result, None, None]]
#: pyarrow and its tables take room, which the word cache gives up.
_CACHE_BESIDE_ARROW = 0.7


class Plan(NamedTuple):
    sources: Sequence[Source | InputError]
    #: The format of every source, or None to go by their extensions.
    format: str | None
    options: ReadOptions
    writer: BaseWriter
    #: A file, a folder if `sharded`, or None for standard output.
    output: str | None = None
    sharded: bool = False
    shard_size: int | None = None
    resume: bool = False
    jobs: int = 1
    scheduler: str | None = None
    bar: bool = False
    summary: bool = False


class _NothingDone(Exception):
    """No document could be read, so a file that is already there is worth more than an empty one."""

    def __init__(self, totals: Totals) -> None:
        self.totals = totals


def run(pipeline: Pipeline, plan: Plan) -> Totals:
    """Tag the sources. Input that cannot be processed is reported, counted and passed over."""
    sizes = [source.size for source in plan.sources if isinstance(source, Source)]
    size = None if None in sizes else sum(filter(None, sizes))
    if plan.writer.binary and plan.jobs == 1:
        pipeline.engine.cache_share = _CACHE_BESIDE_ARROW
    try:
        with ExitStack() as stack:
            reporter = (_into_folder if plan.sharded else _into_stream)(pipeline, plan, size, stack)
    except _NothingDone as stop:
        return stop.totals
    if plan.summary:
        print(reporter.summary("timex" in plan.writer.layers), file=sys.stderr)
    return reporter.totals


def _into_stream(pipeline: Pipeline, plan: Plan, size: int | None, stack: ExitStack) -> Reporter:
    if plan.output is None:
        sink = StreamSink(plan.writer, sys.stdout.buffer)
    else:
        # Long documents are spooled beside the output, where there must be room for them anyway.
        is_file = not (is_stream(plan.output) or is_url(plan.output))
        scratch = os.path.dirname(os.path.realpath(plan.output)) if is_file else None
        sink = StreamSink(plan.writer, stack.enter_context(output_file(plan.output)), scratch)
    reporter = stack.enter_context(closing(Reporter(size, plan.bar)))
    tag = _workers(pipeline, plan, stack)[0]
    # A table of several layers is mostly empty cells, and many times the size of its text.
    small = plan.writer.binary and len(plan.writer.layers) > 1
    tasks = make_tasks(plan.sources, plan.format, plan.options, small=small)
    for result in stack.enter_context(closing(tag(tasks))):
        sink.add(result)
        reporter.add(result)
    if reporter.totals.problems and not reporter.totals.documents:
        raise _NothingDone(reporter.totals)
    sink.finish()
    return reporter


def _into_folder(pipeline: Pipeline, plan: Plan, size: int | None, stack: ExitStack) -> Reporter:
    from eustime_fst.corpus.sharding.folders import folder_at
    from eustime_fst.corpus.sharding.manifest import Manifest
    from eustime_fst.corpus.sharding.parts import Input
    from eustime_fst.corpus.sharding.run import ShardedRun
    from eustime_fst.corpus.sharding.shards import SHARD_SIZE

    input = Input(plan.sources, plan.format, plan.options, plan.shard_size or SHARD_SIZE)
    described = _describe(pipeline, plan) | {"--shard-size": input.size}
    manifest = Manifest(folder_at(plan.output or ""), described, plan.resume)
    reporter = stack.enter_context(closing(Reporter(size, plan.bar, manifest.done)))
    if not manifest.complete:
        tag, cluster = _workers(pipeline, plan, stack)
        ShardedRun(input, manifest, plan.writer, reporter, tag).finish(cluster)
    return reporter


def _workers(pipeline: Pipeline, plan: Plan, stack: ExitStack) -> tuple[Tag, Cluster | None]:
    count_words = plan.bar or plan.summary or plan.sharded
    if plan.scheduler is None:
        worker = Worker(pipeline.annotate_in_place, plan.writer, count_words)
        return lambda tasks: ordered_map(worker, tasks, plan.jobs), None
    from eustime_fst.corpus.cluster import Portable, connected

    worker = Worker(Portable(pipeline).annotate, plan.writer, count_words)
    cluster = stack.enter_context(connected(plan.scheduler, worker))
    return cluster.tag, cluster


def _describe(pipeline: Pipeline, plan: Plan) -> dict[str, Any]:
    """All that the output depends on, under the names that the user knows."""
    from dataclasses import asdict
    from importlib.metadata import PackageNotFoundError, version
    from pathlib import Path

    from eustime_fst.corpus.sharding.manifest import digest, inputs_digest

    try:
        release = version("eustime-fst")
    except PackageNotFoundError:
        release = None
    options = asdict(pipeline.settings) | plan.options._asdict()
    del options["many"], options["grammar"], options["date_words"], options["tabular"]
    options["keep"] = options["keep"] or None  # as in the manifests from before the option
    for name in ("lexicon", "weights"):
        if options.get(name):
            options[name] = digest([Path(options[name]).read_bytes()])
    return {
        "the program's version": release,
        "the grammar": pipeline.grammar.fingerprint(),
        "the input": inputs_digest(plan.sources),
        "--from": plan.format,
        "--to": type(plan.writer).__module__.rpartition(".")[2],
    } | {f"--{name.replace('_', '-')}": value for name, value in options.items()}
