"""The consistency check, against brute force over every placing of the intervals."""

from itertools import combinations, product

from hypothesis import given, settings
from hypothesis import strategies as st

from eustime_fst.events.allowed_values import TLINKS
from eustime_fst.events.tlink_consistency import BUDGET, TlinkGraph
from eustime_fst.events.values import NUMBERS

HOLDS = {
    "BEFORE": lambda a, b: a[1] < b[0],
    "AFTER": lambda a, b: b[1] < a[0],
    "IBEFORE": lambda a, b: a[1] == b[0],
    "IAFTER": lambda a, b: a[0] == b[1],
    "INCLUDES": lambda a, b: a[0] < b[0] and b[1] < a[1],
    "IS_INCLUDED": lambda a, b: b[0] < a[0] and a[1] < b[1],
    "BEGINS": lambda a, b: a[0] == b[0] and a[1] < b[1],
    "ENDS": lambda a, b: a[1] == b[1] and b[0] < a[0],
    "BEGUN_BY": lambda a, b: a[0] == b[0] and b[1] < a[1],
    "ENDED_BY": lambda a, b: a[1] == b[1] and a[0] < b[0],
    "SIMULTANEOUS": lambda a, b: a == b,
    "IDENTITY": lambda a, b: a == b,
    "MEASURE": lambda a, b: a == b,
}


class Graph:
    """The same, with names for numbers."""

    def __init__(self):
        self.graph, self.numbers = TlinkGraph(), {}

    def number(self, name):
        return self.numbers.setdefault(name, len(self.numbers))

    def fix(self, name, start, end):
        self.graph.fix(self.number(name), start, end)

    def add(self, source, relation, target):
        return self.graph.add(self.number(source), NUMBERS[relation], self.number(target))


def links(names):
    name = st.sampled_from(names)
    return st.lists(st.tuples(name, st.sampled_from(TLINKS), name), min_size=2, max_size=6)


def check(order, offered, worlds):
    for source, relation, target in offered:
        left = [world for world in worlds if HOLDS[relation](world[source], world[target])]
        assert order.add(source, relation, target) == bool(left)
        worlds = left or worlds


FREE = [dict(zip("abc", spans, strict=True)) for spans in product(combinations(range(6), 2), repeat=3)]
# Four free points fit into each gap of this calendar.
CALENDAR = {"t1": (4, 9), "t2": (14, 19)}
DATED = [{"a": a, "b": b, **CALENDAR} for a, b in product(combinations(range(24), 2), repeat=2)]


@given(links("abc"))
def test_a_link_is_accepted_exactly_when_the_intervals_can_still_be_placed(offered):
    check(Graph(), offered, FREE)


@settings(max_examples=60)
@given(links(["a", "b", "t1", "t2"]))
def test_the_calendar_counts_too(offered):
    order = Graph()
    for name, (start, end) in CALENDAR.items():
        order.fix(name, f"{start:02}", f"{end:02}")
    check(order, offered, DATED)


def test_a_cycle_too_long_to_search_is_still_refused():
    order = Graph()
    assert all(order.add(f"e{n}", "BEFORE", f"e{n + 1}") for n in range(3 * BUDGET))
    assert not order.add(f"e{3 * BUDGET}", "BEFORE", "e0")


def test_many_links_to_the_date_do_not_use_up_the_search():
    order = Graph()
    order.fix("t0", "1", "2")
    assert all(order.add(f"e{n}", "BEFORE" if n % 2 else "AFTER", "t0") for n in range(5 * BUDGET))
    assert not order.add("e0", "BEFORE", "e1")
    assert order.add("e1", "BEFORE", "e0")
