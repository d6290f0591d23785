"""The `do` lines of the time rules, parsed and checked."""

from __future__ import annotations

from typing import TYPE_CHECKING

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiled_cascade import has_time_meanings
from eustime_fst.grammar.do_lines import USE, Slot, Statement
from eustime_fst.timex.operations import Operation, time_language

if TYPE_CHECKING:
    from eustime_fst.grammar.compiled_cascade import Cascade, Rule
    from eustime_fst.grammar.sources import Grammar
    from eustime_fst.timex.calendar_tables import CalendarTables

_SHARED = ("mark", "offset", "lean")


class Programs:
    def __init__(self, grammar: Grammar, cascade: Cascade, tables: CalendarTables) -> None:
        self._grammar, self.rules, self.classes = grammar, cascade.rules, cascade.classes
        self.language = time_language(tables.names)
        #: The operations of each value of a class whose capture stands alone.
        self.values: dict[str, tuple[Operation, ...]] = {}
        #: The statements of each rule, by its number.
        self.statements = [self._program(rule) for rule in cascade.rules]
        self.groups, self.relations = self._argument_of("group"), self._argument_of("relation")
        self.extents = self._argument_of("only")
        #: What a group's rule says of all its members.
        self.shared: list[tuple[Operation, ...]] = [
            tuple([(name, *map(str, arguments)) for name, arguments, _ in program if name in _SHARED])
            for program in self.statements
        ]

    def _program(self, rule: Rule) -> list[Statement]:
        return list(self.language.program(rule, self._check)) if has_time_meanings(rule.level) else []

    def _check(self, statement: Statement) -> None:
        for slot in statement.arguments:
            if isinstance(slot, Slot):
                self._check_slot(slot, alone=statement.name == USE)

    def _check_slot(self, slot: Slot, alone: bool) -> None:
        name = slot.word_class
        if name != slot.capture and name not in self.classes:
            raise ValueError(f"unknown class {name}{near_miss(name, self.classes)}")
        for value in self.classes.get(name, {}).values() if alone else ():
            if value not in self.values:
                try:
                    self.values[value] = tuple(map(_without_slots, self.language.parse(value)))
                except ValueError as error:
                    raise self._class_error(name, value, str(error)) from None

    def _class_error(self, name: str, value: str, cause: str) -> GrammarError:
        rows = self._grammar.rows("lexicon/classes/*.tsv", ("lemma", "class"))
        row = next((row for row in rows if (row["class"], row["value"]) == (name, value)), None)
        return row.error(cause) if row else GrammarError(f"class {name}: {cause}")

    def _argument_of(self, operation: str) -> list[str | None]:
        """For each rule, what it gives to this operation."""
        given: list[str | None] = [None] * len(self.statements)
        for rule, program in enumerate(self.statements):
            for name, arguments, _ in program:
                if name == operation:
                    given[rule] = item.capture if isinstance(item := arguments[0], Slot) else str(item)
                    break
        return given


def _without_slots(statement: Statement) -> Operation:
    return statement.name, *(argument for argument in statement.arguments if not isinstance(argument, Slot))
