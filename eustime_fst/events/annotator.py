"""Fills each document's `events` and `links`, once it has its `timex`, `signals` and `entities`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from eustime_fst.events.batch_events import BatchEvents
from eustime_fst.events.rules.clause_tables import ClauseTables
from eustime_fst.events.rules.definitions import Definitions
from eustime_fst.events.rules.operations import read_programs
from eustime_fst.model import Doc

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch
    from eustime_fst.events.trace import Trace
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar


class EventAnnotator:
    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        definitions = Definitions(grammar, cascade)
        self._words, self._tables = definitions.words, ClauseTables(grammar, cascade, definitions)
        definitions.refuse_unused_roles()
        self._programs, self.levels, self._phrase_levels = read_programs(cascade)
        #: By the numbers that a `Trace` has.
        self.clause_rules = self._tables.rules

    def annotate(self, batch: ChunkedBatch, docs: Sequence[Doc], trace: Trace | None = None) -> None:
        levels = self.levels, self._phrase_levels
        BatchEvents(batch, self._words, self._programs, self._tables, *levels, trace).fill(docs)
