"""Runs a function over a corpus a batch at a time, for the tools that count and search."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from eustime_fst.corpus.tasks import Block, Unit, make_tasks
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Entry, Packet, ReadOptions, Source
from eustime_fst.pipeline.workers import ordered_map

Result = TypeVar("Result")


class Passages(NamedTuple):
    """Whole documents, or one block of a long one that comes after `lines` lines."""

    entries: list[Entry]
    lines: int = 0


class Corpus:
    """Input that cannot be read is reported, counted in `problems` and passed over."""

    def __init__(
        self,
        sources: Sequence[Source | InputError],
        format: str | None,
        options: ReadOptions,
        report: Callable[[str], None],
        jobs: int = 1,
    ) -> None:
        self.tasks, self.report, self.jobs = make_tasks(sources, format, options), report, jobs
        self.problems = 0

    def scan(self, work: Callable[[Passages], Result]) -> Iterator[Result]:
        """The results in order. With several jobs, `work` has to pickle."""
        for result, problems in ordered_map(partial(_open_and, work), self._pieces(), self.jobs):
            self.problems += len(problems)
            for problem in problems:
                self.report(problem)
            yield result

    def _pieces(self) -> Iterator[tuple[list[Unit], int]]:
        lines = 0
        for task in self.tasks:
            if isinstance(block := task.content, Block):
                yield [block.entry], lines
                lines = 0 if block.last else lines + block.entry.text.count("\n")
            else:
                yield block, 0


def _open_and(work: Callable[[Passages], Result], piece: tuple[list[Unit], int]) -> tuple[Result, list[str]]:
    items = [item for unit in piece[0] for item in (unit.open() if isinstance(unit, Packet) else [unit])]
    entries = [item for item in items if isinstance(item, Entry)]
    return work(Passages(entries, piece[1])), [str(item) for item in items if isinstance(item, InputError)]
