from eustime_fst.core.patterns.chunks import Match
from eustime_fst.events.mentions import Mention, WordTests

class Statement:
    """A checked statement of a `do` line: see `events.programs.Step`."""

    def __init__(
        self, operation: str, captures: tuple[str, ...], constants: tuple[str, ...], condition: str
    ) -> None: ...

class Findings:
    """What the rules have found in a batch. No event is made on a barred token."""

    #: By token.
    mentions: dict[int, Mention]
    #: The links that rules state: kind, source, target and relation.
    bonds: list[tuple[str, Mention, Mention, str]]
    def __init__(self, words: WordTests, barred: set[int]) -> None: ...
    def run(self, matches: list[Match], programs: dict[int, list[Statement]]) -> None:
        """Run each match's program, which `programs` has under the number of its rule."""
