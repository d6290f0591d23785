"""Reads the cascade's time chunks and signals into each document's `timex` and `signals`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from eustime_fst.core.base.slots import Slots
from eustime_fst.grammar.compiled_cascade import SIGNALS, TIME_GROUPS
from eustime_fst.grammar.do_lines import Slot
from eustime_fst.model import Doc, Signal, Timex
from eustime_fst.timex import calendar
from eustime_fst.timex.calendar_tables import CalendarTables
from eustime_fst.timex.context import Context, Strategy
from eustime_fst.timex.document_tags import DocumentTags, Expression, Step
from eustime_fst.timex.interpreter import JOINERS, Interpreter
from eustime_fst.timex.meaning import Meaning
from eustime_fst.timex.operations import Operation
from eustime_fst.timex.resolver import Resolver
from eustime_fst.timex.tense import Tenses

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch, Match
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar

#: A member of a group: its first token, its offsets and its meanings.
_Member = tuple[int, int, int, tuple[Meaning, ...]]
_new_timex = Slots(Timex)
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
        found: dict[int, list[Expression]] = {}
        dashes: dict[int, list[Signal]] = {}
        covered: set[int] = set()
        for match in batch.matches(self._time_level) if self._time_level is not None else ():
            number = batch.document(match.start)
            text, expressions = docs[number].text, found.setdefault(number, [])
            kind, group = self._groups[match.rule], None
            members = self._members(batch, match, text, covered) if kind else None
            if members is None:
                first, last = match.start, match.end
                start, end = batch.start(first), batch.end(last - 1)
                meanings = self._interpreter.meanings(batch, match, text[start:end])
                if extent := self._extents[match.rule]:
                    first, last = next((c[1:3] for c in match.captures if c[0] == extent), (first, last))
                    start, end = batch.start(first), batch.end(last - 1)
                members = [(first, start, end, meanings)]
                covered.update(range(first, last))
            for token, start, end, meanings in members:
                if len(meanings) == 2 and (cut := _joiner(text, start, end)):
                    expressions.append(_expression(expressions, text, token, start, cut, meanings[0], group))
                    start, group = cut + 1, "list" if text[cut] == "," else "range"
                    if group == "range":
                        dashes.setdefault(number, []).append(Signal("", cut, start, text[cut], "RANGE"))
                if meanings:
                    expressions.append(_expression(expressions, text, token, start, end, meanings[-1], group))
                    group = kind
        dct_text, dct = None, calendar.NOWHERE
        for number, expressions in found.items():
            doc = docs[number]
            if doc.dct != dct_text:
                dct_text, dct = doc.dct, calendar.from_iso(doc.dct)
            tags = DocumentTags(self._tables, dct, expressions, traces[number] if traces else None)
            doc.timex = Resolver(Context(self._strategy, batch, tags)).resolve()
            if number in dashes:
                # A pair of numbers may turn out to be no years.
                ends = {tag.end for tag in doc.timex}
                dashes[number] = [dash for dash in dashes[number] if dash.start in ends]
        self._add_signals(batch, docs, covered, dashes)

    def _members(self, batch: ChunkedBatch, match: Match, text: str, covered: set[int]) -> list[_Member]:
        """The expressions of a range or a list. A bare number borrows its neighbour's meaning."""
        members: list[_Member] = []
        numbers: dict[int, float | None] = {}
        for name, first, last, chunk in match.captures:
            start, end = batch.start(first), batch.end(last - 1)
            if name == "number":
                numbers[len(members)] = self._interpreter.number(batch, first, last, chunk)
                members.append((first, start, end, ()))
            elif name == "member" and chunk is not None:
                members.append((first, start, end, self._interpreter.meanings(batch, chunk, text[start:end])))
            else:
                continue
            covered.update(range(first, last))
        lenders = [index for index, member in enumerate(members) if member[3]]
        for index, number in numbers.items():
            if lenders and number is not None:
                lender = max((other for other in lenders if other < index), default=lenders[0])
                meaning = members[lender][3][-1].renumbered(number, follows=lender < index)
                members[index] = (*members[index][:3], (meaning,))
        if shared := self._shared[match.rule]:
            members = [(*member[:3], tuple([m.extended(shared) for m in member[3]])) for member in members]
        return members

    def _add_signals(
        self, batch: ChunkedBatch, docs: Sequence[Doc], covered: set[int], dashes: dict[int, list[Signal]]
    ) -> None:
        found = {number: [[dash] for dash in signals] for number, signals in dashes.items()}
        for match in batch.matches(self._signal_level) if self._signal_level is not None else ():
            relation = self._relations[match.rule]
            if relation is None:
                continue
            number = batch.document(match.start)
            text, parts = docs[number].text, []
            for first, last in _signal_parts(match):
                if first in covered or last - 1 in covered:
                    break
                start, end = batch.start(first), batch.end(last - 1)
                parts.append(Signal("", start, end, text[start:end], relation))
            else:
                found.setdefault(number, []).append(parts)
        for number, signals in found.items():
            if number in dashes:
                signals.sort(key=lambda parts: parts[0].start)
            flat = docs[number].signals = []
            for count, parts in enumerate(signals, 1):
                for part in parts:
                    part.id = f"s{count}"
                    flat.append(part)


def _expression(
    before: list[Expression], text: str, token: int, start: int, end: int, meaning: Meaning, group: str | None
) -> Expression:
    tag = _new_timex(
        f"t{len(before) + 1}", start, end, text[start:end], meaning.type, "", None, None,
        meaning.mod, meaning.quant, meaning.freq, None, None, None, False, meaning.rule,
    )  # fmt: skip
    return Expression(tag, token, meaning, group)


def _joiner(text: str, start: int, end: int) -> int | None:
    """Where a token of the expression divides in two."""
    inside = (i for joiner in JOINERS for i in range(start + 1, end - 1) if text[i] == joiner)
    return next((i for i in inside if not text[i - 1].isspace() and not text[i + 1].isspace()), None)


def _signal_parts(match: Match) -> Iterator[tuple[int, int]]:
    """The stretches captured as `signal`, or the whole chunk."""
    parts = [(start, end) for name, start, end, _ in match.captures if name == "signal"]
    return iter(parts or [(match.start, match.end)])
