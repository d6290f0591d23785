"""TempEval-3's temporal awareness: a link is right if it follows from the other side's links."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import chain

#: A source, a relation and a target.
Link = tuple[Hashable, str, Hashable]
Point = tuple[Hashable, int]
#: Two points of which the first is not the later, and whether it is strictly earlier.
Ordering = tuple[Point, Point, bool]
Steps = dict[Point, list[tuple[Point, bool]]]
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


def _orderings(link: Link) -> list[Ordering]:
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
    """The order of the intervals' ends.

    A link that contradicts the earlier ones adds nothing to it, but is stated all the same.
    """

    def __init__(self, links: Iterable[Link]) -> None:
        self._later: Steps = defaultdict(list)
        self._earlier: Steps = defaultdict(list)
        self._stated: set[frozenset[Ordering]] = set()
        #: The links that do not follow from earlier ones.
        self.reduced: list[Link] = []
        for link in links:
            if (link[1] not in _POINTS and link[1] not in _INVERSES) or self.implies(link):
                continue
            pairs = _orderings(link)
            self.reduced.append(link)
            self._stated.add(frozenset(pairs))
            if not any(self._precedes(last, first, not strict) for first, last, strict in pairs):
                for first, last, strict in pairs:
                    self._later[first].append((last, strict))
                    self._earlier[last].append((first, strict))

    def implies(self, link: Link) -> bool:
        """Whether it is stated, in either direction, or follows from what is."""
        pairs = _orderings(link)
        return frozenset(pairs) in self._stated or all(self._precedes(*pair) for pair in pairs)

    def _precedes(self, first: Point, last: Point, strict: bool) -> bool:
        """Searches from both ends in step: the document date has too many neighbours to visit each time."""
        seen: tuple[dict[Point, bool], dict[Point, bool]] = {}, {}
        searches = _reach(first, self._later, 0, seen[0]), _reach(last, self._earlier, 1, seen[1])
        seen[0][first] = seen[1][last] = False
        for points in zip(*searches, strict=False):
            for point in points:
                if point in seen[0] and point in seen[1] and (seen[0][point] or seen[1][point]) >= strict:
                    return True
        # One search is complete, and has the answer.
        return any(
            point in side and side[point] >= strict for point, side in zip((last, first), seen, strict=True)
        )


def _reach(origin: Point, steps: Steps, side: int, seen: dict[Point, bool]) -> Iterator[Point]:
    """The end of each step from a point, nearest first. `seen` says which are strictly beyond it."""
    yield origin
    waiting = [(origin, False)]
    for point, passed in waiting:
        other_end = [((point[0], 1 - side), True)] if point[1] == side else []
        for following, step in chain(other_end, steps.get(point, ())):
            if following not in seen or (passed or step) > seen[following]:
                seen[following] = passed or step
                waiting.append((following, passed or step))
            yield following
