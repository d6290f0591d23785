"""TempEval-3's temporal awareness: a link is right if it follows from the other side's links."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable

#: A source, a relation and a target.
Link = tuple[Hashable, str, Hashable]
Point = tuple[Hashable, int]
#: Each relation as comparisons of the source's start (0) or end (1) with the target's.
_SAME = ((0, "=", 0), (1, "=", 1))
_POINTS = {
    "BEFORE": ((1, "<", 0),),
    "IBEFORE": ((1, "=", 0),),
    "BEGINS": ((0, "=", 0), (1, "<", 1)),
    "ENDS": ((0, ">", 0), (1, "=", 1)),
    "IS_INCLUDED": ((0, ">", 0), (1, "<", 1)),
} | dict.fromkeys(("SIMULTANEOUS", "IDENTITY", "DURING", "DURING_INV", "MEASURE"), _SAME)
_INVERSES = {
    "AFTER": "BEFORE",
    "IAFTER": "IBEFORE",
    "BEGUN_BY": "BEGINS",
    "ENDED_BY": "ENDS",
    "INCLUDES": "IS_INCLUDED",
}


def _orderings(link: Link) -> list[tuple[Point, Point, bool]]:
    """Pairs of points of which the first is not the later, and whether it is strictly earlier."""
    source, relation, target = link
    if relation in _INVERSES:
        source, relation, target = target, _INVERSES[relation], source
    pairs = []
    for left, sign, right in _POINTS[relation]:
        if sign != ">":
            pairs.append(((source, left), (target, right), sign == "<"))
        if sign != "<":
            pairs.append(((target, right), (source, left), sign == ">"))
    return pairs


class Timeline:
    """The order of the intervals' ends. A link that contradicts the earlier ones adds nothing to it."""

    def __init__(self, links: Iterable[Link]) -> None:
        self._later: dict[Point, list[tuple[Point, bool]]] = defaultdict(list)
        #: The links that do not follow from earlier ones.
        self.reduced: list[Link] = []
        for link in links:
            if (link[1] not in _POINTS and link[1] not in _INVERSES) or self.implies(link):
                continue
            self.reduced.append(link)
            pairs = _orderings(link)
            if not any(self._precedes(last, first, not strict) for first, last, strict in pairs):
                for first, last, strict in pairs:
                    self._later[first].append((last, strict))

    def implies(self, link: Link) -> bool:
        return all(self._precedes(*pair) for pair in _orderings(link))

    def _precedes(self, first: Point, last: Point, strict: bool) -> bool:
        waiting, seen = [(first, False)], {(first, False)}
        while waiting:
            point, passed = waiting.pop()
            if point == last and passed >= strict:
                return True
            own_end = [((point[0], 1), True)] if point[1] == 0 else []
            for following, step in self._later.get(point, []) + own_end:
                if (state := (following, passed or step)) not in seen:
                    seen.add(state)
                    waiting.append(state)
        return False
