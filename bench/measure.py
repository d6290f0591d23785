"""Timing, of functions and of whole processes."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

#: A slow measurement is not repeated once it has taken this many seconds.
PATIENCE = 60
#: A command, and the file that it reads as standard input.
Job = tuple[Sequence[str | Path], Path | None]

# A child inherits its parent's peak memory, so a small process in between starts and times it.
_LAUNCHER = """
import json, os, sys, time
cores, source, target, *command = sys.argv[1:]
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-int(cores):])
files = [(os.POSIX_SPAWN_OPEN, 0, source, os.O_RDONLY, 0),
         (os.POSIX_SPAWN_OPEN, 1, target, os.O_WRONLY | os.O_CREAT, 0o644)]
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ, file_actions=files), 0)
print(json.dumps([time.perf_counter() - start, usage.ru_maxrss, status]))
"""


@dataclass
class Result:
    """One figure, measured `len(values)` times, or the reason why it was not."""

    section: str
    name: str
    unit: str
    values: list[float] = field(default_factory=list)
    note: str = ""

    @property
    def median(self) -> float:
        return statistics.median(self.values)

    @property
    def spread(self) -> float:
        """From the least to the greatest value, as a share of the median."""
        return (max(self.values) - min(self.values)) / self.median if self.median else 0.0


@dataclass
class Timing:
    seconds: list[float]
    megabytes: float

    def rates(self, words: int, start_up: float = 0.0) -> list[float]:
        return [words / max(seconds - start_up, 1e-6) for seconds in self.seconds]

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)


@dataclass
class Bench:
    """What every section needs."""

    text: Path
    words: int
    scratch: Path
    repeat: int
    grammar: str | None
    treebank: Path | None

    def eustime(self, *arguments: str | Path) -> list[str]:
        own = ["--grammar", self.grammar] if self.grammar else []
        return [sys.executable, "-m", "eustime_fst", *map(str, arguments), *own]

    def tag(self, *arguments: str, text: Path | None = None) -> list[str]:
        return self.eustime("tag", text or self.text, "--from", "lines", *arguments)

    def process(
        self, command: Sequence[str | Path], source: Path | None = None, cores: int = 1, repeat: int = 0
    ) -> Timing:
        """Run a command from start to exit, with its output written to `self.output`."""
        timing = Timing([], 0.0)
        launcher = [
            sys.executable,
            "-S",
            "-c",
            _LAUNCHER,
            str(cores),
            str(source or os.devnull),
            str(self.output),
        ]
        while len(timing.seconds) < (repeat or self.repeat) and sum(timing.seconds) < PATIENCE:
            self.output.unlink(missing_ok=True)
            done = subprocess.run([*launcher, *map(str, command)], capture_output=True, text=True)
            seconds, memory, status = json.loads(done.stdout or "[0, 0, 1]")
            if status:
                raise RuntimeError(
                    f"{' '.join(map(str, command))[:200]} failed: {done.stderr.strip()[-400:]}"
                )
            timing.seconds.append(seconds)
            timing.megabytes = max(
                timing.megabytes, memory / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
            )
        return timing

    def in_turns(self, jobs: Sequence[Job], repeat: int = 0) -> list[Timing]:
        """Run each job once in every round, so that a busy spell of the machine falls on all alike."""
        timings = [Timing([], 0.0) for _ in jobs]
        for _ in range(repeat or self.repeat):
            for (command, source), timing in zip(jobs, timings, strict=True):
                if sum(timing.seconds) < 2 * PATIENCE:
                    run = self.process(command, source, repeat=1)
                    timing.seconds += run.seconds
                    timing.megabytes = max(timing.megabytes, run.megabytes)
        return timings

    @property
    def output(self) -> Path:
        return self.scratch / "output"

    def file(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text, encoding="utf-8")
        return self.scratch / name

    def repeated(self, times: int, name: str = "repeated.txt") -> Path:
        data = self.text.read_bytes()
        with open(self.scratch / name, "wb") as file:
            for _ in range(times):
                file.write(data)
        return self.scratch / name


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
