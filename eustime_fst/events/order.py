"""Keeps a document's TLINKs consistent, by the point algebra over the starts and ends of its intervals.

A link is a few orderings of points, and a set of them is contradictory exactly when they form a cycle with a
strict step in it. Points of the calendar have known values and are compared, not searched through, so a
search stays near the link and a document takes linear time.
"""

from __future__ import annotations

#: The most points that one search visits. A link that cannot be cleared within it is refused.
BUDGET = 200

_START, _END, _OTHER_START, _OTHER_END = range(4)
#: An earlier point, a later one, and whether they must differ.
Ordering = tuple[int, int, bool]


def _equal(a: int, b: int) -> tuple[Ordering, ...]:
    return (a, b, False), (b, a, False)


_SAME = (*_equal(_START, _OTHER_START), *_equal(_END, _OTHER_END))
ORDERINGS: dict[str, tuple[Ordering, ...]] = {
    "BEFORE": ((_END, _OTHER_START, True),),
    "AFTER": ((_OTHER_END, _START, True),),
    "IBEFORE": _equal(_END, _OTHER_START),
    "IAFTER": _equal(_START, _OTHER_END),
    "INCLUDES": ((_START, _OTHER_START, True), (_OTHER_END, _END, True)),
    "IS_INCLUDED": ((_OTHER_START, _START, True), (_END, _OTHER_END, True)),
    "BEGINS": (*_equal(_START, _OTHER_START), (_END, _OTHER_END, True)),
    "ENDS": (*_equal(_END, _OTHER_END), (_OTHER_START, _START, True)),
    "BEGUN_BY": (*_equal(_START, _OTHER_START), (_OTHER_END, _END, True)),
    "ENDED_BY": (*_equal(_END, _OTHER_END), (_START, _OTHER_START, True)),
    "SIMULTANEOUS": _SAME,
    "IDENTITY": _SAME,
    "MEASURE": _SAME,
}

Edges = list[list[tuple[int, bool]]]


class Order:
    """Intervals by name. The calendar's are fixed before any link names them."""

    def __init__(self) -> None:
        #: The number of each interval's start; its end is the next.
        self._starts: dict[str, int] = {}
        self._values: dict[int, str] = {}
        self._later: Edges = []
        self._earlier: Edges = []

    def fix(self, name: str, start: str, end: str) -> None:
        """Put an interval on the calendar, between two values that sort as the moments do."""
        point = self._interval(name)
        self._values[point], self._values[point + 1] = start, end

    def _interval(self, name: str) -> int:
        point = self._starts[name] = len(self._later)
        self._later += [(point + 1, True)], []
        self._earlier += [], [(point, True)]
        return point

    def add(self, source: str, relation: str, target: str) -> bool:
        """Accept a link unless it contradicts the calendar and the links accepted so far."""
        first, second = self._starts.get(source), self._starts.get(target)
        # An interval that nothing constrains yet can stand in any relation.
        is_free = (first is None or second is None) and source != target
        if first is None:
            first = self._interval(source)
        if second is None:
            second = first if source == target else self._interval(target)
        points = first, first + 1, second, second + 1
        orderings = ORDERINGS[relation]
        for count, (a, b, strict) in enumerate(orderings):
            early, late = points[a], points[b]
            if not is_free and self._contradicts(early, late, strict):
                for a, b, _ in orderings[:count]:
                    self._later[points[a]].pop()
                    self._earlier[points[b]].pop()
                return False
            self._later[early].append((late, strict))
            self._earlier[late].append((early, strict))
        return True

    def _contradicts(self, early: int, late: int, strict: bool) -> bool:
        ahead = self._reach(late, self._later)
        if ahead is None or (early in ahead and (strict or ahead[early])):
            return True
        values = self._values
        ceilings = [point for point in ahead if point in values]
        if not ceilings:
            return False
        behind = self._reach(early, self._earlier)
        if behind is None:
            return True
        for floor, is_below in behind.items():
            if floor in values:
                for ceiling in ceilings:
                    low, high = values[floor], values[ceiling]
                    if low > high or (low == high and (strict or is_below or ahead[ceiling])):
                        return True
        return False

    def _reach(self, origin: int, edges: Edges) -> dict[int, bool] | None:
        """The points that follow from one, each with whether strictly; None if they are too many."""
        values, reached, queue = self._values, {origin: False}, [origin]
        for point in queue:
            if point in values:
                continue
            if len(queue) + len(edges[point]) > BUDGET:
                return None
            so_far = reached[point]
            for other, strict in edges[point]:
                strict = strict or so_far
                if other not in reached or (strict and not reached[other]):
                    reached[other] = strict
                    queue.append(other)
        return reached
