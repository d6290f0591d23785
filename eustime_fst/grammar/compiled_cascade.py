"""The compiled cascade, as the layers above the core see it."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import NamedTuple

from eustime_fst.core.patterns.matcher import Patterns
from eustime_fst.core.patterns.token_tests import TokenTests
from eustime_fst.core.patterns.unit_finder import Units
from eustime_fst.errors import NetError
from eustime_fst.grammar.sources import Grammar

KIND, VERSION = "cascade", 2


class Rule(NamedTuple):
    name: str
    level: str
    labels: tuple[str, ...]
    #: The text of its `do` lines.
    actions: tuple[str, ...]
    path: str
    line: int
    #: The names that its pattern captures.
    captures: tuple[str, ...] = ()


class Cascade(NamedTuple):
    rules: list[Rule]
    #: Level numbers by name, for `Batch.matches`.
    levels: dict[str, int]
    #: Test numbers, for `Batch.passes`, of the definitions that are a single test.
    tests: dict[str, int]
    #: For each word class, the value of each of its lemmas, in lower case.
    classes: dict[str, dict[str, str]]


def open_cascade(
    sections: Mapping[str, memoryview], grammar: Grammar, path: object = None
) -> tuple[Cascade, TokenTests, Patterns]:
    try:
        header = json.loads(bytes(sections["header"]))
        tests = TokenTests(header, sections)
        patterns = Patterns(tests, header["captures"], len(header["levels"]), sections)
        levels = header["levels"]
        rules = [
            Rule(name, levels[level], tuple(labels), tuple(actions), grammar.path(source), line, tuple(names))
            for name, level, labels, actions, source, line, names in header["rules"]
        ]
        numbers = {name: number for number, name in enumerate(levels)}
        return Cascade(rules, numbers, header["definitions"], header["classes"]), tests, patterns
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise NetError("this cascade file is corrupt", path) from None


def open_units(sections: Mapping[str, memoryview], tests: TokenTests, path: object = None) -> Units:
    try:
        return Units(tests, json.loads(bytes(sections["unit_labels"])), sections)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise NetError("this cascade file is corrupt", path) from None
