"""Counts of right and wrong items, and the mismatches behind them."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from eustime_fst.model import Record


@dataclass
class Tally:
    """Precision and recall are counted apart, since a partly labelled document bears on recall alone."""

    gold: int = 0
    recalled: int = 0
    found: int = 0
    confirmed: int = 0

    def count(self, gold: int, found: int, right: int, complete: bool = True) -> None:
        self.gold += gold
        self.recalled += right
        if complete:
            self.found += found
            self.confirmed += right

    @property
    def precision(self) -> float | None:
        return 100 * self.confirmed / self.found if self.found else None

    @property
    def recall(self) -> float:
        return 100 * self.recalled / self.gold if self.gold else 0.0

    @property
    def f1(self) -> float | None:
        if not self.recalled:
            return 0.0
        precision, recall = self.precision, self.recall
        return None if precision is None else 2 * precision * recall / (precision + recall)


class Mismatch(NamedTuple):
    """`gold` is None for a spurious item, and `found` for a missed one."""

    path: str
    line: int | None
    id: object
    measure: str
    gold: str | None
    found: str | None
    context: str


@dataclass
class Scores:
    tallies: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    mismatches: list[Mismatch] = field(default_factory=list)

    def records(self) -> list[Record]:
        """One for each measure that the gold has items for, in percent."""
        return [
            {"measure": name}
            | {
                key: None if (value := getattr(tally, key)) is None else round(value, 2)
                for key in ("precision", "recall", "f1")
            }
            | {"gold": tally.gold, "found": tally.found, "right": tally.recalled}
            for name, tally in self.tallies.items()
            if tally.gold
        ]


def context(text: str, start: int, end: int, width: int = 30) -> str:
    """A stretch in brackets, with a little of the text on each side, on one line."""
    return " ".join(
        f"{text[max(start - width, 0) : start]}[{text[start:end]}]{text[end : end + width]}".split()
    )
