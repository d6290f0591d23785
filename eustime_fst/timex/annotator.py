"""Fills each document's `timex` and `signals`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from eustime_fst.grammar.compiled_cascade import SIGNALS, TIME_GROUPS
from eustime_fst.grammar.do_lines import Slot
from eustime_fst.model import Doc
from eustime_fst.timex import calendar
from eustime_fst.timex.calendar_tables import CalendarTables
from eustime_fst.timex.chunk_reader import ChunkReader
from eustime_fst.timex.context import Context, Strategy
from eustime_fst.timex.document_tags import DocumentTags, Step
from eustime_fst.timex.interpreter import Interpreter
from eustime_fst.timex.operations import Operation
from eustime_fst.timex.resolver import Resolver
from eustime_fst.timex.tense import Tenses

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar

_SHARED = ("mark", "offset", "lean")


class TimexAnnotator:
    """`prefer` chooses among the occurrences of a bare weekday or month; `genre`, what they count from."""

    def __init__(
        self, grammar: Grammar, cascade: Cascade, prefer: str = "tense", genre: str | None = None
    ) -> None:
        self._tables = CalendarTables(grammar)
        self._interpreter = Interpreter(grammar, cascade, self._tables)
        self._strategy = Strategy(Tenses(grammar, cascade), prefer, genre)
        self._time_level, self._signal_level = (
            cascade.levels.get(TIME_GROUPS),
            cascade.levels.get(SIGNALS),
        )
        self.levels = [level for level in (self._time_level, self._signal_level) if level is not None]
        self._groups, self._relations = self._argument_of("group"), self._argument_of("relation")
        self._extents = self._argument_of("only")
        #: What a group's rule says of all its members.
        self._shared: list[tuple[Operation, ...]] = [
            tuple((name, *map(str, arguments)) for name, arguments, _ in program if name in _SHARED)
            for program in self._interpreter.programs
        ]

    def _argument_of(self, operation: str) -> list[str | None]:
        """For each rule, what it gives to this operation."""
        given = [
            next((arguments[0] for name, arguments, _ in program if name == operation), None)
            for program in self._interpreter.programs
        ]
        return [
            item.capture if isinstance(item, Slot) else None if item is None else str(item) for item in given
        ]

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
            reader.read_times(batch.matches(self._time_level), self._groups, self._extents, self._shared)
        dct_text, dct, dashes = None, calendar.NOWHERE, reader.dashes
        for number, expressions in reader.expressions.items():
            doc = docs[number]
            if doc.dct != dct_text:
                dct_text, dct = doc.dct, calendar.from_iso(doc.dct)
            tags = DocumentTags(self._tables, dct, expressions, traces[number] if traces else None)
            doc.timex = Resolver(Context(self._strategy, batch, tags)).resolve()
            if number in dashes:
                # A pair of numbers may turn out to be no years.
                ends = {tag.end for tag in doc.timex}
                dashes[number] = [dash for dash in dashes[number] if dash.start in ends]
        matches = [] if self._signal_level is None else batch.matches(self._signal_level)
        for number, signals in reader.read_signals(matches, self._relations).items():
            docs[number].signals = signals
