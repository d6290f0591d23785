from collections.abc import Sequence

from eustime_fst.events.mentions import Mention, WordTests
from eustime_fst.events.reading.notes import Notes
from eustime_fst.events.rule_actions import Findings
from eustime_fst.model import Doc

class BatchEvents:
    """`kept`, if given, gets each event's mention under its token."""

    def __init__(
        self, words: WordTests, notes: Notes, findings: Findings, kept: dict[int, Mention] | None
    ) -> None: ...
    def fill(self, docs: Sequence[Doc]) -> None:
        """Give the batch's documents their events and links."""
