"""Timing, of functions and of whole processes."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from eustime_fst.benchmark.choices import Choices
from eustime_fst.core.base import machine
from eustime_fst.errors import EustimeError

#: Without --repeat, a slow measurement is not repeated once it has taken this many seconds.
PATIENCE = 60


class Failure(EustimeError):
    """A process that failed, or tools that disagree."""


class Job(NamedTuple):
    command: Sequence[str | Path]
    #: The file that it reads as standard input.
    source: Path | None = None
    cores: int = 1


@dataclass
class Result:
    """One figure, measured `len(values)` times, or the reason why it was not."""

    section: str
    name: str
    unit: str
    values: list[float] = field(default_factory=list)
    note: str = ""
    #: The peak memory of the largest process.
    megabytes: float | None = None
    failed: bool = False

    @property
    def median(self) -> float:
        return statistics.median(self.values)

    @property
    def spread(self) -> float:
        """From the least to the greatest value, as a share of the median."""
        return (max(self.values) - min(self.values)) / self.median if self.median else 0.0

    def against(self, other: Result, section: str, name: str, megabytes: float | None = None) -> Result:
        """Each of these values as a multiple of the other's median."""
        for side in (self, other):
            if not side.values:
                return Result(section, name, "times", note=side.note, failed=side.failed)
        ratios = [value / other.median for value in self.values]
        return Result(section, name, "times", ratios, megabytes=megabytes or self.megabytes)


@dataclass
class Timing:
    seconds: list[float] = field(default_factory=list)
    megabytes: float = 0.0
    #: Why there are no runs.
    failure: str = ""
    skipped: str = ""

    def rates(self, words: int, start_up: float = 0.0) -> list[float]:
        return [words / max(seconds - start_up, 1e-6) for seconds in self.seconds]

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)

    def result(self, section: str, name: str, words: int, note: str = "", start_up: float = 0.0) -> Result:
        if not self.seconds:
            return Result(
                section, name, "words/s", note=self.failure or self.skipped, failed=bool(self.failure)
            )
        return Result(section, name, "words/s", self.rates(words, start_up), note, self.megabytes)


@dataclass
class Bench:
    """What every section needs."""

    text: Path
    words: int
    scratch: Path
    choices: Choices

    def runs(self, usual: int = 5) -> int:
        return self.choices.repeat or usual

    def eustime(self, *arguments: str | Path) -> list[str]:
        own = ["--grammar", self.choices.grammar] if self.choices.grammar else []
        return python("-m", "eustime_fst", *arguments, *own)

    def tag(self, *arguments: str, text: Path | None = None) -> list[str]:
        return self.eustime("tag", text or self.text, "--from", "lines", *arguments)

    def process(
        self, command: Sequence[str | Path], source: Path | None = None, cores: int = 1, repeat: int = 0
    ) -> Timing:
        """Run a command from start to exit, with its output written to `self.output`."""
        timing = Timing()
        while len(timing.seconds) < (repeat or self.runs()) and self._patient(timing, PATIENCE):
            self._run(Job(command, source, cores), timing)
        return timing

    def in_turns(self, jobs: Mapping[str, Job | str], usual_runs: int = 5) -> dict[str, Timing]:
        """Run each job once in every round, so that a busy spell of the machine falls on all alike.

        A string says why a job is skipped. A job that fails leaves the others to go on.
        """
        timings = {name: Timing(skipped=job if isinstance(job, str) else "") for name, job in jobs.items()}
        for _ in range(self.runs(usual_runs)):
            for name, job in jobs.items():
                timing = timings[name]
                if isinstance(job, Job) and not timing.failure and self._patient(timing, 2 * PATIENCE):
                    try:
                        self._run(job, timing)
                    except Failure as failure:
                        timings[name] = Timing(failure=str(failure))
        return timings

    def _patient(self, timing: Timing, limit: float) -> bool:
        return self.choices.repeat is not None or sum(timing.seconds) < limit

    def _run(self, job: Job, timing: Timing) -> None:
        self.output.unlink(missing_ok=True)
        arguments = (job.cores, job.source or os.devnull, self.output, *job.command)
        done = subprocess.run(
            [sys.executable, "-I", "-S", machine.__file__, *map(str, arguments)], capture_output=True
        )
        seconds, memory, status = json.loads(done.stdout or "[0, 0, 1]")
        if status:
            raise Failure(f"{Path(job.command[0]).name}: {last_line(done.stderr, status)}")
        timing.seconds.append(seconds)
        timing.megabytes = max(timing.megabytes, memory / 1e6)

    @property
    def output(self) -> Path:
        return self.scratch / "output"

    def file(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text, encoding="utf-8", newline="\n")
        return self.scratch / name

    def repeated(self, times: int, text: Path | None = None) -> Path:
        data, path = (text or self.text).read_bytes(), self.scratch / "repeated.txt"
        with open(path, "wb") as file:
            for _ in range(times):
                file.write(data)
        return path


def python(*arguments: str | Path) -> list[str]:
    """A Python that imports this very package, and not a checkout that happens to be the current folder."""
    here = Path(__file__).resolve().parents[2] == Path.cwd()
    return [sys.executable, *([] if here else ["-P"]), *map(str, arguments)]


def last_line(messages: bytes, status: int) -> str:
    lines = messages.decode(errors="replace").strip().splitlines()
    return lines[-1][:400] if lines else f"it ended with status {status}"


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
