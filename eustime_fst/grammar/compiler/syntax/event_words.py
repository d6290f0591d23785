"""Reads the tables by which the grammar tells the event layer about single words."""

from __future__ import annotations

from collections.abc import Iterator

from eustime_fst.grammar.compiled_cascade import ROLE, EventWord, event_word_of
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax.patterns import Parser, Symbol, coded
from eustime_fst.grammar.compiler.syntax.token_tests import ALL
from eustime_fst.grammar.sources import Grammar


class EventWords:
    """Format 1 wrote each row as a definition, such as `EvTense-PAST`. Those are read too, and a pattern
    may still name a row so."""

    def __init__(self, grammar: Grammar, parser: Parser) -> None:
        self.grammar, self.parser = grammar, parser
        rows = [(ROLE, row["role"], row) for row in grammar.rows("fst/events/roles*.tsv", ("role", "test"))]
        for row in grammar.rows("fst/events/scales*.tsv", ("scale", "value", "test")):
            rows.append((row["scale"], row["value"], row))
        self._rows = [
            (scale, value, Line(f"[{row['test']}]", row.path, row.line)) for scale, value, row in rows
        ]
        self._defined = {name: line for name, line in parser.sources.items() if event_word_of(name)}
        for scale, value, line in self._rows:
            name = f"Ev{value.title().replace('-', '')}" if scale == ROLE else f"Ev{scale.title()}-{value}"
            parser.sources.setdefault(name, line)

    def words(self) -> Iterator[EventWord]:
        """On a scale the first that fits wins, and of a role the last."""
        defined = [(*word, line) for name, line in self._defined.items() if (word := event_word_of(name))]
        on_scales = [word for word in defined if word[0] != ROLE]
        # A definition that is no single test, or whose name is no role, is just a pattern's.
        for scale, value, line in (*on_scales, *(word for word in defined if word[0] == ROLE), *self._rows):
            if isinstance(test := self.parser.parse(line), Symbol) and test.action <= ALL:
                yield EventWord(scale, value, coded(test), self.grammar.name_of(line.path), line.number)
            elif (scale, value, line) in self._rows:
                raise line.error("expected one test, without its brackets")
