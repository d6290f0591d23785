"""The compiled cascade, as the layers above the core see it."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import NamedTuple

from eustime_fst.core.patterns.matcher import Patterns
from eustime_fst.core.patterns.token_tests import TokenTests
from eustime_fst.core.patterns.unit_finder import Units
from eustime_fst.errors import NetError
from eustime_fst.grammar.sources import Grammar

KIND, VERSION = "cascade", 3
#: Version 2 lacks the `do` lines' numbers and the index of second tokens. Its event words are definitions.
READABLE = (2, 3)

#: The levels that the layers above the core read, and how the names of the event levels begin.
TIME_GROUPS, SIGNALS, CLAUSES, EVENT_LEVELS = "time-groups", "signals", "clauses", "event-"
ENTITIES = "entities"
#: The captures that those layers read without a `do` line, by level.
LAYER_CAPTURES = {
    TIME_GROUPS: ("member", "number", "signal"),
    SIGNALS: ("signal",),
    CLAUSES: ("group",),
    "verb-groups": ("verb", "modal", "light", "aux"),
}
#: The level that `grep` adds. No level of a grammar can have this name.
SEARCH = "(search)"
#: Stands for the scale of an event word that has a role instead.
ROLE = ""


def has_time_meanings(level: str) -> bool:
    return level in ("numbers", "dates", SIGNALS) or level.startswith("time-")


class EventWord(NamedTuple):
    """The words that pass a test have this value on a scale, or this role."""

    scale: str
    value: str
    test: int
    source: str = ""
    line: int | None = None


def event_word_of(name: str) -> tuple[str, str] | None:
    """What a definition's name says in format 1: `EvTense-PAST` a scale's value, and `EvQuoteEnd` a role."""
    if found := re.fullmatch(r"Ev([A-Z][a-z]+)-(.+)", name):
        return found[1].lower(), found[2]
    if re.fullmatch(r"Ev([A-Z][a-z]+)+", name):
        return ROLE, re.sub("(?=[A-Z])", "-", name[2:]).lower()[1:]
    return None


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
    #: Where each `do` line is.
    action_lines: tuple[int, ...] = ()


class Cascade(NamedTuple):
    rules: list[Rule]
    #: Level numbers by name, for `Batch.matches`.
    levels: dict[str, int]
    #: Test numbers, for `Batch.passes`, of the definitions that are a single test.
    tests: dict[str, int]
    #: For each word class, the value of each of its lemmas, in lower case.
    classes: dict[str, dict[str, str]]
    event_words: list[EventWord]
    entity_words: list[EventWord]
    #: For `compiled_clauses.read_clause_rules`.
    clause_rules: bytes | memoryview


def open_cascade(
    sections: Mapping[str, memoryview], grammar: Grammar, path: object = None
) -> tuple[Cascade, TokenTests, Patterns]:
    try:
        header = json.loads(bytes(sections["header"]))
        tests = TokenTests(header, sections)
        patterns = Patterns(tests, header["captures"], len(header["levels"]), sections)
        levels = header["levels"]
        rules = [
            Rule(
                name, levels[at], tuple(labels), tuple(actions), grammar.path(source), line, *map(tuple, rest)
            )
            for name, at, labels, actions, source, line, *rest in header["rules"]
        ]
        numbers, defined = {name: number for number, name in enumerate(levels)}, header["definitions"]
        if "event_words" in header:
            words = [EventWord(*word) for word in header["event_words"]]
        else:
            words = [
                EventWord(*word, test) for name, test in defined.items() if (word := event_word_of(name))
            ]
        names = [EventWord(*word) for word in header.get("entity_words", ())]
        clauses = sections.get("clause_rules", b"[]")
        return Cascade(rules, numbers, defined, header["classes"], words, names, clauses), tests, patterns
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise NetError("this cascade file is corrupt", path) from None


def open_units(sections: Mapping[str, memoryview], tests: TokenTests, path: object = None) -> Units:
    try:
        return Units(tests, json.loads(bytes(sections["unit_labels"])), sections)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise NetError("this cascade file is corrupt", path) from None
