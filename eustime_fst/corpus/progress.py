"""What a run tells its user on standard error: problems, a progress bar and a closing summary."""

from __future__ import annotations

import sys
import time
from dataclasses import dataclass
from typing import TYPE_CHECKING

from eustime_fst.corpus.worker import Result

if TYPE_CHECKING:
    from rich.progress import Progress

#: A run that ends within this many seconds shows no bar, and does not pay for importing one.
_PATIENCE = 0.5
_REFRESH = 0.1


@dataclass
class Totals:
    tasks: int = 0
    documents: int = 0
    characters: int = 0
    words: int = 0
    timex: int = 0
    problems: int = 0

    def add(self, result: Result) -> None:
        self.tasks += 1
        self.documents += result.documents
        self.characters += result.characters
        self.words += result.words
        self.timex += result.timex
        self.problems += len(result.problems)

    def join(self, other: Totals) -> None:
        for name, count in vars(other).items():
            setattr(self, name, getattr(self, name) + count)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


class Reporter:
    """`size` is the input's in bytes, if it is known. `earlier` is what a resumed run had done."""

    def __init__(self, size: int | None, bar: bool, earlier: Totals | None = None) -> None:
        self.size, self.wants_bar, self.earlier = size, bar, Totals(**vars(earlier or Totals()))
        self.totals = Totals(**vars(self.earlier))
        #: Documents, or blocks of them, that have time expressions and no date.
        self.undated = 0
        self.began = time.monotonic()
        self.due = self.began + _PATIENCE
        self.bar: Progress | None = None

    def add(self, result: Result) -> None:
        self.totals.add(result)
        self.tell(result.problems, result.undated, result.position)

    def tell(self, problems: list[str], undated: int, position: int) -> None:
        """Of work that `totals` already counts."""
        self.undated += undated
        for problem in problems:
            line = problem if problem.isprintable() else repr(problem)[1:-1]
            if self.bar:
                self.bar.console.out(line, highlight=False)
            else:
                print(line, file=sys.stderr)
        if self.wants_bar and (now := time.monotonic()) >= self.due:
            self.due = now + _REFRESH
            self.bar = self.bar or self._start_bar(position)
            done = _count(self.totals.words, "word")
            self.bar.update(self.bar.task_ids[0], completed=position, description=f"{done}, {self._rate()}")
            self.bar.refresh()

    def _rate(self) -> str:
        seconds = max(time.monotonic() - self.began, 1e-6)
        return f"{(self.totals.words - self.earlier.words) / seconds:,.0f} words/s"

    def _start_bar(self, position: int) -> Progress:
        from rich import progress
        from rich.console import Console

        clock = progress.TimeRemainingColumn() if self.size else progress.TimeElapsedColumn()
        columns = (progress.BarColumn(), progress.TaskProgressColumn(), "{task.description}", clock)
        bar = progress.Progress(
            *columns, console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False
        )
        bar.add_task("", total=self.size, completed=position)
        bar.start()
        return bar

    def close(self) -> None:
        if self.bar:
            self.bar.stop()

    def summary(self, has_times: bool) -> str:
        totals = self.totals
        counts = [_count(totals.documents, "document"), _count(totals.words, "word")]
        if has_times or totals.timex:
            counts.append(_count(totals.timex, "time expression"))
        line = f"{', '.join(counts)} in {time.monotonic() - self.began:.1f} s ({self._rate()})"
        if self.earlier.tasks:
            line += f"; {_count(self.earlier.documents, 'document')} from before the resume"
        if totals.problems:
            line += f"; {_count(totals.problems, 'problem')} reported"
        if self.undated:
            line += "\nSome documents have no date, so their relative times stay X."
            line += " --dct, --dct-column or --dct-from gives one."
        return line
