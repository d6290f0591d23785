"""From a chunk to its meaning: runs the `do` lines of its rule and of the chunks under it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import prod
from typing import TYPE_CHECKING

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiled_cascade import has_time_meanings
from eustime_fst.grammar.do_lines import USE, Argument, Slot, Statement, literal
from eustime_fst.timex import numerals
from eustime_fst.timex.meaning import Meaning, meaning_of
from eustime_fst.timex.operations import Operation, time_language

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch, Match
    from eustime_fst.grammar.compiled_cascade import Cascade, Rule
    from eustime_fst.grammar.sources import Grammar
    from eustime_fst.timex.calendar_tables import CalendarTables

#: The class that gives number words their values.
NUMERALS = "numeral"
#: Where `cut` may divide a token: at the first of these marks that it has.
JOINERS = "-/,"
_CACHE_SIZE = 20_000


class Interpreter:
    def __init__(self, grammar: Grammar, cascade: Cascade, tables: CalendarTables) -> None:
        self._grammar, self._rules, self._classes = grammar, cascade.rules, cascade.classes
        self._language = time_language(tables.names)
        # By their wording: what whole expressions mean, and the operations of their pieces.
        self._meanings: dict[bytes, tuple[Meaning, ...]] = {}
        self._pieces: dict[tuple[bytes, int], tuple[Operation, ...]] = {}
        self._words: dict[tuple[str, str, int | None], str] = {}
        self._checked: set[Operation] = set()
        self._values: dict[str, list[Statement]] = {}
        #: The statements of each rule, by its number.
        self.programs = [self._program(rule) for rule in cascade.rules]
        self._has_slots = [
            "$" in (text := " ".join(rule.actions)) or " if " in text for rule in cascade.rules
        ]
        self._cutters = {
            at for at, program in enumerate(self.programs) if any(s.name == "cut" for s in program)
        }

    def _program(self, rule: Rule) -> list[Statement]:
        return list(self._language.program(rule, self._check)) if has_time_meanings(rule.level) else []

    def _check(self, statement: Statement) -> None:
        for slot in statement.arguments:
            if isinstance(slot, Slot):
                self._check_slot(slot, alone=statement.name == USE)

    def _check_slot(self, slot: Slot, alone: bool) -> None:
        name = slot.word_class
        if name != slot.capture and name not in self._classes:
            raise ValueError(f"unknown class {name}{near_miss(name, self._classes)}")
        for value in self._classes.get(name, {}).values() if alone else ():
            if value not in self._values:
                try:
                    self._values[value] = self._language.parse(value)
                except ValueError as error:
                    raise self._class_error(name, value, str(error)) from None

    def _class_error(self, name: str, value: str, cause: str) -> GrammarError:
        rows = self._grammar.rows("lexicon/classes/*.tsv", ("lemma", "class"))
        row = next((row for row in rows if (row["class"], row["value"]) == (name, value)), None)
        return row.error(cause) if row else GrammarError(f"class {name}: {cause}")

    def meanings(self, batch: ChunkedBatch, match: Match) -> tuple[Meaning, ...]:
        """The meaning of a chunk: two if it cuts a token, none if it makes no sense."""
        found = self._meanings.get(wording := match.wording())
        if found is None:
            if len(self._meanings) >= _CACHE_SIZE:
                self._meanings, self._pieces, self._words, self._checked = {}, {}, {}, set()
            try:
                found = self._interpret(batch, match)
            except ValueError:
                found = ()
            self._meanings[wording] = found
        return found

    def _interpret(self, batch: ChunkedBatch, match: Match) -> tuple[Meaning, ...]:
        # Name the expression after the lowest rule that covers all of it.
        lowest = match
        while (parts := lowest.parts) and parts[0].start == match.start and parts[0].end == match.end:
            lowest = parts[0]
        name, is_cut = self._rules[lowest.rule].name, not self._cutters.isdisjoint(match.rules())
        sides = [tuple(self._run(batch, match, side)) for side in range(1 + is_cut)]
        found = tuple([meaning_of(operations, name) for operations in sides if operations])
        if len(found) == 2 and found[1].is_year and found[1].is_absolute:
            # The second year may leave its century to the first.
            return found[0], found[0].renumbered(found[1].steps[0][2], follows=True)
        return found

    def _piece(self, batch: ChunkedBatch, whole: Match, part: Match, side: int) -> Iterable[Operation]:
        """Most new dates are made of a year, a month and a day that have each been met before."""
        if part.start == whole.start and part.end == whole.end:
            return self._run(batch, part, side)
        found = self._pieces.get(key := (part.wording(), side))
        if found is None:
            found = self._pieces[key] = tuple(self._run(batch, part, side))
        return found

    def _run(self, batch: ChunkedBatch, match: Match, side: int) -> Iterator[Operation]:
        """A chunk's operations. Raises ValueError if a word does not have the value that its rule needs."""
        program, cut = self.programs[match.rule], None
        captures = match.captures if self._has_slots[match.rule] else []
        for name, arguments, condition in program:
            if condition and not any(capture[0] == condition for capture in captures):
                continue
            if name == "join":
                for part in match.parts:
                    if self._rules[part.rule].level != "numbers":
                        yield from self._piece(batch, match, part, side)
                continue
            slot = arguments[0] if arguments else None
            if name == "only":
                continue
            if name in ("cut", USE, "digits") and isinstance(slot, Slot):
                if name == "cut":
                    cut = slot.capture
                    continue
                half = side if slot.capture == cut else None
                for _, start, end, chunk in (c for c in captures if c[0] == slot.capture):
                    if name == "digits":
                        text = "".join(_half(batch.form(token), half) for token in range(start, end))
                        fields = zip(arguments[1:], numerals.groups(text), strict=False)
                        yield from (("set", str(field), n) for field, n in fields if field != "skip")
                    elif chunk is not None and slot.word_class not in self._classes:
                        yield from self._piece(batch, match, chunk, side)
                    else:
                        value = self._class_value(batch, start, end, slot.word_class, half)
                        for statement in self._values.get(value or "", ()):
                            yield statement.name, *(a for a in statement.arguments if not isinstance(a, Slot))
                continue
            filled: list[Argument] = []
            for argument in arguments:
                if not isinstance(argument, Slot):
                    filled.append(argument)
                elif capture := next((c for c in captures if c[0] == argument.capture), None):
                    half = side if argument.capture == cut else None
                    found = self._value(batch, capture, argument.word_class, half)
                    filled.append(-found if argument.is_negated and not isinstance(found, str) else found)
                elif argument.default is not None:
                    filled.append(argument.default)
                else:
                    break
            else:
                operation = (name, *filled)
                if operation not in self._checked:
                    self._language.check(name, operation[1:])
                    self._checked.add(operation)
                yield operation

    def _value(
        self,
        batch: ChunkedBatch,
        capture: tuple[str, int, int, Match | None],
        word_class: str,
        half: int | None,
    ) -> Argument:
        _, start, end, chunk = capture
        value = self._class_value(batch, start, end, word_class, half)
        if value is not None:
            return literal(value)
        number = self.number(batch, start, end, chunk, half)
        if number is None:
            raise ValueError(f"no value for {batch.form(start)}")
        return number

    def _class_value(
        self, batch: ChunkedBatch, start: int, end: int, name: str, half: int | None
    ) -> str | None:
        members = self._classes.get(name)
        if members is None:
            return None
        for token in range(start, end):
            key = (batch.form(token), name, half)
            value = self._words.get(key)
            if value is None:
                value = _member_value(members, [_half(lemma.lower(), half) for lemma in batch.lemmas(token)])
            if value is not None:
                self._words[key] = value
                return value
        return None

    def number(
        self, batch: ChunkedBatch, start: int, end: int, chunk: Match | None, half: int | None = None
    ) -> int | float | None:
        """The value of some numerals, which may be a chunk of the level `numbers`."""
        values: list[float] = []
        for token in range(start, end):
            form = _half(batch.form(token), half)
            if form[:1].isdigit():
                value = numerals.number(form)
            elif word := self._class_value(batch, token, token + 1, NUMERALS, half):
                value = numerals.number(word)
            else:
                found = (numerals.number(_half(lemma, half)) for lemma in batch.lemmas(token))
                value = next((number for number in found if number is not None), None)
            if value is not None:
                # Digits in groups of three: 10 000.
                if values and len(form) >= 3 and form[:3].isdigit() and batch.form(token - 1).isdigit():
                    value += values.pop() * 1000
                values.append(value)
        if not values:
            return None
        is_product = chunk is not None and any(s.name == "multiply" for s in self.programs[chunk.rule])
        total = prod(values) if is_product else numerals.add_up(values)
        return int(total) if total == int(total) else total


def _member_value(members: dict[str, str], lemmas: list[str]) -> str | None:
    """The class's value for a word, else for a half of its compound, else for a word run into its digits."""
    for candidate in (*lemmas, *(half for lemma in lemmas for half in lemma.split("-"))):
        if candidate in members:
            return members[candidate]
    if any(map(str.isdigit, lemmas[0])) and any(map(str.isalpha, lemmas[0])):
        inside = [member for member in members if member in lemmas[0]]
        return members[max(inside, key=len)] if inside else None
    return None


def _half(text: str, half: int | None) -> str:
    """The text before or after a token's first joiner."""
    if half is not None:
        for joiner in JOINERS:
            if joiner in text:
                return text.partition(joiner)[2 * half]
    return text
