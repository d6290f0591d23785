"""Fills each document's `timex` and `signals`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from eustime_fst.grammar.compiled_cascade import SIGNALS, TIME_GROUPS
from eustime_fst.model import Doc
from eustime_fst.timex import calendar
from eustime_fst.timex.calendar_tables import CalendarTables
from eustime_fst.timex.chunk_reader import ChunkReader
from eustime_fst.timex.context import Context, Strategy
from eustime_fst.timex.document_tags import DocumentTags, Step
from eustime_fst.timex.interpreter import Interpreter
from eustime_fst.timex.programs import Programs
from eustime_fst.timex.remembered import Remembered
from eustime_fst.timex.resolver import Resolver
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
        self._interpreter = Interpreter(Programs(grammar, cascade, self._tables))
        self._remembered = Remembered()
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
        reader = ChunkReader(batch, self._interpreter)
        if self._time_level is not None:
            reader.read_times(batch.matches(self._time_level))
        expressions, strategy, tables = reader.expressions, self._strategy, self._tables

        def resolver_for(number: int, dct: str | None) -> Resolver:
            tags = DocumentTags(
                tables, calendar.from_iso(dct), expressions[number], traces[number] if traces else None
            )
            return Resolver(Context(strategy, batch, tags))

        (self._remembered if traces is None else Remembered(0)).resolve(docs, expressions, resolver_for)
        for number, dashes in reader.dashes.items():
            # A pair of numbers may turn out to be no years.
            ends = {tag.end for tag in docs[number].timex}
            dashes[:] = [dash for dash in dashes if dash.start in ends]
        reader.read_signals([] if self._signal_level is None else batch.matches(self._signal_level), docs)
