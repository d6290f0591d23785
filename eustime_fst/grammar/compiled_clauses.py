"""The compiled rules of fst/clauses/, as the cascade's file holds them for the event layer."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

#: The word in question, the word that a rule finds, a word that the question names, and a sentence's edge.
FOCUS, FOUND, GIVEN, EDGE = "_", "X", "Y", ":"

#: ("all", *tests), ("any", *tests), ("not", test), ("at", path, test), ("word", the core's test),
#: ("mark", name), ("value", attribute, values) or ("is", place).
Test = tuple[Any, ...]


class Step(NamedTuple):
    """A token, or a gap of such tokens."""

    test: Test
    place: str = ""
    least: int = 1
    most: int | None = 1


class Way(NamedTuple):
    """One alternative of a pattern: a known word, and the steps outwards on each side of it."""

    place: str
    test: Test
    left: list[Step]
    right: list[Step]


class ClauseRule(NamedTuple):
    name: str
    question: str
    source: str
    line: int
    #: Each `if`, `unless` or `where`, with its line's number and its alternatives.
    conditions: list[tuple[str, int, list[Way]]]
    #: A path from one of the places, or nothing for `none`.
    answer: str
    label: str


def read_clause_rules(section: bytes | memoryview) -> list[ClauseRule]:
    """Only the event layer reads them, so a cascade is opened without."""
    return [ClauseRule(*rule) for rule in json.loads(bytes(section))]
