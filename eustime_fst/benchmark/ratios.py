"""Each way to use the tagger, as a process: against Apertium, on two cores, and on ten times the text."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from eustime_fst.benchmark import peers
from eustime_fst.benchmark.choices import ROWS, Row
from eustime_fst.benchmark.measure import Bench, Job, Result, Timing, python
from eustime_fst.core.base.system import cores

PEER = "apertium-destxt | lt-proc"

_LEMMAS = """
import sys
from eustime_fst.pipeline import load
pipeline = load(grammar=sys.argv[2] or None, layers=sys.argv[3] or None)
with open(sys.argv[1], encoding="utf-8") as text, open(1, "w", encoding="utf-8") as output:
    for doc in pipeline.pipe(line.rstrip("\\n") for line in text):
        output.write(" ".join(doc.lemmas) + "\\n")
"""


class Sample(NamedTuple):
    path: Path
    words: int
    description: str


def sample(bench: Bench, every: int) -> Sample:
    """Blank lines do not count, or a double-spaced text would give all of its words to every second line."""
    if every == 1:
        return Sample(bench.text, bench.words, f"{bench.words:,} words")
    lines = [line for line in bench.text.read_text(encoding="utf-8").split("\n") if line.strip()]
    text = "".join(f"{line}\n" for line in lines[::every])
    words = len(text.split())
    return Sample(bench.file(f"every-{every}.txt", text), words, f"{words:,} words, 1 line in {every}")


def _job(bench: Bench, row: Row, text: Path) -> Job | str:
    """The row's process, or why it is skipped."""
    if not row.arguments:
        return Job(python("-c", _LEMMAS, text, bench.choices.grammar or "", row.layers))
    if row.output and row.output.endswith(".parquet") and not find_spec("pyarrow"):
        return "pyarrow is not installed (pip install 'eustime-fst[parquet]')"
    output = ("-o", str(bench.scratch / row.output), "--quiet") if row.output else ()
    return Job(bench.tag(*row.arguments, *output, text=text))


def _rows(bench: Bench) -> list[Row]:
    return [row for name, row in ROWS.items() if name in (bench.choices.rows or ROWS)]


def _peer_rate(bench: Bench, section: str, text: Sample, timing: Timing, idle: Timing | None) -> Result:
    """On a sample, start-up would weigh more than on the whole text, so only the rest is scaled up."""
    if idle and idle.seconds:
        scale = bench.words / text.words
        whole = [seconds + max(seconds - idle.median, 0) * (scale - 1) for seconds in timing.seconds]
        scaled = replace(timing, seconds=whole)
        return scaled.result(section, PEER, bench.words, f"{text.description}, scaled to all")
    return timing.result(section, PEER, text.words, text.description)


def ratios(bench: Bench) -> Iterator[Result]:
    """The peer runs once in each round, and its median serves all rows."""
    section, rows, every = "whole runs, one core", _rows(bench), bench.choices.peer_every
    samples = {share: sample(bench, share) for share in {every, *(row.every for row in rows)}}
    jobs: dict[str, Job | str] = {PEER: peers.NO_APERTIUM}
    if (analyser := peers.apertium_analyser()) and shutil.which("apertium-destxt"):
        command = ["sh", "-c", 'apertium-destxt | lt-proc "$0"', str(analyser)]
        jobs[PEER] = Job(command, samples[every].path)
        if every > 1:
            jobs["idle"] = Job(command)
    timings = bench.in_turns(jobs | {row.title: _job(bench, row, samples[row.every].path) for row in rows})
    peer = _peer_rate(bench, section, samples[every], timings[PEER], timings.get("idle"))
    ours = []
    for row in rows:
        text = samples[row.every]
        ours.append(timings[row.title].result(section, f"eustime {row.title}", text.words, text.description))
    yield from (peer, *ours)
    for row, result in zip(rows, ours, strict=True):
        yield result.against(peer, f"against {PEER}", row.title)


def two_jobs(bench: Bench) -> Iterator[Result]:
    section, name = "two jobs, tag --to jsonl", "--jobs 2 against one job"
    if cores() < 2:
        yield Result(section, name, "times", note="it needs two cores")
        return
    jobs = {f"eustime --jobs {n}": Job(bench.tag("--to", "jsonl", "--jobs", str(n)), cores=n) for n in (1, 2)}
    one, two = (timing.result(section, job, bench.words) for job, timing in bench.in_turns(jobs).items())
    yield from (one, two, two.against(one, section, name))


def tenfold(bench: Bench) -> Iterator[Result]:
    section = "ten times the text: time against once"
    for row in _rows(bench):
        once = sample(bench, row.every).path
        texts = {"once": once, "tenfold": bench.repeated(10, once)}
        jobs = {name: _job(bench, row, text) for name, text in texts.items()}
        short, long = (
            timing.result(section, row.title, 1) for timing in bench.in_turns(jobs, usual_runs=1).values()
        )
        yield short.against(long, section, row.title, megabytes=long.megabytes)
