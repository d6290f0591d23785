"""Fills each document's `timex` and `signals`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from eustime_fst.grammar.compiled_cascade import SIGNALS, TIME_GROUPS
from eustime_fst.model import Doc
from eustime_fst.timex.calendar_tables import CalendarTables
from eustime_fst.timex.chunk_reader import ChunkReader, Remembered
from eustime_fst.timex.context import Context, Strategy
from eustime_fst.timex.document_tags import DocumentTags, Step
from eustime_fst.timex.interpreter import Interpreter
from eustime_fst.timex.programs import Programs
from eustime_fst.timex.resolver import Resolver
from eustime_fst.timex.signal_reader import read_signals
from eustime_fst.timex.tense import Tenses

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar


class TimexAnnotator:
    """`prefer` chooses among the occurrences of a bare weekday or month; `genre`, what they count from."""

    def __init__(
        self, grammar: Grammar, cascade: Cascade, prefer: str = "tense", genre: str | None = None
    ) -> None:
        self._tables = CalendarTables(grammar)
        programs = Programs(grammar, cascade, self._tables)
        self._interpreter, self._relations = Interpreter(programs), programs.relations
        self._remembered = Remembered(self._interpreter)
        self._strategy = Strategy(Tenses(grammar, cascade), prefer, genre)
        self._time_level, self._signal_level = (
            cascade.levels.get(TIME_GROUPS),
            cascade.levels.get(SIGNALS),
        )
        self.levels = [level for level in (self._time_level, self._signal_level) if level is not None]

    def annotate(self, batch: ChunkedBatch, docs: Sequence[Doc]) -> None:
        self._annotate(batch, docs, None)

    def explain(self, batch: ChunkedBatch, docs: Sequence[Doc]) -> list[list[Step]]:
        """Annotates the documents, and returns for each the steps that gave its values."""
        traces: list[list[Step]] = [[] for _ in docs]
        self._annotate(batch, docs, traces)
        return traces

    def _annotate(self, batch: ChunkedBatch, docs: Sequence[Doc], traces: list[list[Step]] | None) -> None:
        resolver = Resolver(Context(self._strategy, batch, DocumentTags(self._tables, traces)))
        remembered = self._remembered if traces is None else Remembered(self._interpreter, 0)
        times = ChunkReader(batch, remembered, resolver)
        if self._time_level is not None:
            times.read(self._time_level, docs)
        matches = [] if self._signal_level is None else batch.matches(self._signal_level)
        read_signals(batch, matches, self._relations, times, docs)
