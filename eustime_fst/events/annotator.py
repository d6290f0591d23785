"""Fills each document's `events` and `links`, once it has its `timex`, `signals` and `entities`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from eustime_fst.events.batch_events import BatchEvents
from eustime_fst.events.definitions import Definitions
from eustime_fst.events.mentions import Mention, WordTests
from eustime_fst.events.operations import read_programs
from eustime_fst.events.reading.notes import Notes
from eustime_fst.events.rule_actions import Findings
from eustime_fst.grammar.compiled_cascade import EVENT_LEVELS
from eustime_fst.model import Doc

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar


class EventAnnotator:
    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self._definitions = Definitions(grammar, cascade)
        self._programs = read_programs(cascade)
        self.levels = [number for name, number in cascade.levels.items() if name.startswith(EVENT_LEVELS)]

    def annotate(
        self, batch: ChunkedBatch, docs: Sequence[Doc], kept: dict[int, Mention] | None = None
    ) -> None:
        """`kept`, if given, gets the events as the rules know them, by token."""
        words, notes = WordTests(batch, self._definitions), Notes(batch.token_count)
        findings = Findings(batch, words, notes, self.levels, self._programs)
        BatchEvents(words, notes, findings, kept).fill(docs)
