"""One run of the tagger over a corpus, from its sources to its destination."""

from __future__ import annotations

import os
import sys
from collections.abc import Generator, Iterable, Sequence
from contextlib import ExitStack, closing
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from eustime_fst.core.base.whole_files import is_stream
from eustime_fst.corpus.output_files import output_file
from eustime_fst.corpus.progress import Reporter, Totals
from eustime_fst.corpus.sinks import Sink, StreamSink
from eustime_fst.corpus.tasks import Task, make_tasks
from eustime_fst.corpus.worker import Result, Worker
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import ReadOptions, Source
from eustime_fst.formats.writing import BaseWriter
from eustime_fst.pipeline.workers import ordered_map

if TYPE_CHECKING:
    from eustime_fst.pipeline import Pipeline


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


def run(pipeline: Pipeline, plan: Plan) -> Totals:
    """Tag the sources. Input that cannot be processed is reported, counted and passed over."""
    sizes = [source.size for source in plan.sources if isinstance(source, Source)]
    size = None if None in sizes else sum(filter(None, sizes))
    try:
        with ExitStack() as stack:
            sink, earlier, complete = _open_sink(pipeline, plan, stack)
            reporter = stack.enter_context(closing(Reporter(size, plan.bar, earlier)))
            tasks = (
                ()
                if complete
                else islice(make_tasks(plan.sources, plan.format, plan.options), earlier.tasks, None)
            )
            for result in stack.enter_context(closing(_results(pipeline, plan, tasks))):
                sink.add(result)
                reporter.add(result)
            if reporter.totals.problems and not reporter.totals.documents and not plan.sharded:
                raise _NothingDone
            sink.finish()
    except _NothingDone:
        return reporter.totals
    if plan.summary:
        print(reporter.summary(), file=sys.stderr)
    return reporter.totals


def _results(pipeline: Pipeline, plan: Plan, tasks: Iterable[Task]) -> Generator[Result, None, None]:
    count_words = plan.bar or plan.summary or plan.sharded
    if plan.scheduler is None:
        return ordered_map(Worker(pipeline.annotate_in_place, plan.writer, count_words), tasks, plan.jobs)
    from eustime_fst.corpus.cluster import Portable, cluster_map

    return cluster_map(Worker(Portable(pipeline).annotate, plan.writer, count_words), tasks, plan.scheduler)


def _open_sink(pipeline: Pipeline, plan: Plan, stack: ExitStack) -> tuple[Sink, Totals, bool]:
    """The sink, what an earlier run has put there, and whether that is all."""
    if plan.output is None:
        return StreamSink(plan.writer, sys.stdout.buffer), Totals(), False
    if not plan.sharded:
        # Long documents are spooled beside the output, where there must be room for them anyway.
        scratch = None if is_stream(plan.output) else os.path.dirname(os.path.realpath(plan.output))
        return (
            StreamSink(plan.writer, stack.enter_context(output_file(plan.output)), scratch),
            Totals(),
            False,
        )
    from eustime_fst.corpus.shards import SHARD_SIZE, ShardSink

    sink = ShardSink(
        plan.writer, plan.output, _describe(pipeline, plan), plan.shard_size or SHARD_SIZE, plan.resume
    )
    stack.enter_context(sink.files)
    return sink, sink.done, sink.complete


def _describe(pipeline: Pipeline, plan: Plan) -> dict[str, Any]:
    """All that the output depends on, under the names that the user knows."""
    from dataclasses import asdict
    from importlib.metadata import PackageNotFoundError, version
    from pathlib import Path

    from eustime_fst.corpus.shards import digest, inputs_digest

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
