#: The most steps that one search takes.
BUDGET: int
#: For each relation: an earlier point, a later one, and whether they must differ.
#: The points are the source's start and end, then the target's, numbered from 0.
ORDERINGS: dict[str, tuple[tuple[int, int, bool], ...]]

class TlinkGraph:
    """Intervals by number. The calendar's are fixed before any link names them."""

    def fix(self, interval: int, start: str, end: str) -> int:
        """Put an interval on the calendar, between two values that sort as the moments do."""
    def add(self, source: int, relation: int, target: int) -> bool:
        """Accept a link unless it contradicts the calendar and the links accepted so far."""
