"""Reads the table by which the grammar tells the entity layer about single words."""

from __future__ import annotations

from collections.abc import Iterator

from eustime_fst.grammar.compiled_cascade import EventWord
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax.patterns import Parser, Symbol, coded
from eustime_fst.grammar.compiler.syntax.token_tests import ALL
from eustime_fst.grammar.sources import Grammar


def entity_words(grammar: Grammar, parser: Parser) -> Iterator[EventWord]:
    for row in grammar.rows("fst/entities/*.tsv", ("scale", "value", "test")):
        test = parser.parse(Line(f"[{row['test']}]", row.path, row.line))
        if not isinstance(test, Symbol) or test.action > ALL:
            raise row.error("expected one test, without its brackets")
        yield EventWord(row["scale"], row["value"], coded(test), grammar.name_of(row.path), row.line)
