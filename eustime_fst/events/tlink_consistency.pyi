#: The most steps that one search takes.
BUDGET: int
#: For each relation: an earlier point, a later one, and whether they must differ.
#: The points are the source's start and end, then the target's, numbered from 0.
ORDERINGS: dict[str, tuple[tuple[int, int, bool], ...]]

class TlinkGraph:
    """Intervals by name. The calendar's are fixed before any link names them."""

    def fix(self, name: str, start: str, end: str) -> None:
        """Put an interval on the calendar, between two values that sort as the moments do."""
    def add(self, source: str, relation: str, target: str) -> bool:
        """Accept a link unless it contradicts the calendar and the links accepted so far."""
