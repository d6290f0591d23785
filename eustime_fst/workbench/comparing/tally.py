"""Changes counted by layer, by kind and by what they share, in bounded memory."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from eustime_fst.workbench.comparing.changes import LAYERS
from eustime_fst.workbench.comparing.excerpts import Example

#: A kind with more groups than this forgets the rarer half of them.
MAX_GROUPS = 5_000


@dataclass(slots=True)
class Group:
    count: int = 0
    examples: list[Example] = field(default_factory=list)

    def offer(self, example: Example, room: int) -> None:
        """A corpus repeats its sentences, and once is enough to read."""
        if len(self.examples) < room and all(example.parts != kept.parts for kept in self.examples):
            self.examples.append(example)


@dataclass(slots=True)
class Kind:
    count: int = 0
    groups: dict[str, Group] = field(default_factory=dict)
    #: False once groups were forgotten: those that came back count too few.
    exact: bool = True

    def commonest(self) -> list[tuple[str, Group]]:
        return sorted(self.groups.items(), key=lambda item: (-item[1].count, item[0]))


@dataclass(slots=True)
class Tally:
    #: How many examples a group keeps.
    examples: int
    #: How many items the base finds in each layer, which says whether a count of changes is large.
    totals: Counter[str] = field(default_factory=Counter)
    kinds: dict[tuple[str, str], Kind] = field(default_factory=dict)

    @property
    def changes(self) -> int:
        return sum(kind.count for kind in self.kinds.values())

    def count(self, layer: str, name: str, what: str, times: int = 1) -> Group:
        kind = self.kinds.setdefault((layer, name), Kind())
        group = kind.groups.setdefault(what, Group())
        kind.count += times
        group.count += times
        return group

    def add(self, other: Tally) -> None:
        """Batches come in the corpus's order however many processes read them, so the result is the same."""
        self.totals.update(other.totals)
        for (layer, name), theirs in other.kinds.items():
            for what, found in theirs.groups.items():
                group = self.count(layer, name, what, found.count)
                for example in found.examples:
                    group.offer(example, self.examples)
            kind = self.kinds[layer, name]
            if len(kind.groups) > MAX_GROUPS:
                kind.groups, kind.exact = dict(kind.commonest()[: MAX_GROUPS // 2]), False

    def in_order(self) -> list[tuple[str, str, Kind]]:
        """Layer by layer, and within one the biggest kind first."""
        rows = [(layer, name, kind) for (layer, name), kind in self.kinds.items()]
        return sorted(rows, key=lambda row: (LAYERS.index(row[0]), -row[2].count, row[1]))
