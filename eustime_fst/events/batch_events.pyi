from collections.abc import Sequence

from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.events.rules.clause_tables import ClauseTables
from eustime_fst.events.rules.rule_actions import Programs
from eustime_fst.events.rules.word_tests import WordTests
from eustime_fst.events.trace import Trace
from eustime_fst.model import Doc

class BatchEvents:
    """`phrase_levels` run only where subjects are looked for. `trace`, if given, is filled in."""

    def __init__(
        self,
        batch: ChunkedBatch,
        words: WordTests,
        programs: Programs,
        tables: ClauseTables,
        levels: Sequence[int],
        phrase_levels: Sequence[int],
        trace: Trace | None,
    ) -> None: ...
    def fill(self, docs: Sequence[Doc]) -> None:
        """Give the batch's documents their events and links."""
