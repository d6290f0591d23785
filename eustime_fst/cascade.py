"""The compiled cascade, as the layers above the core see it."""

from __future__ import annotations

from typing import NamedTuple


class Rule(NamedTuple):
    name: str
    level: str
    labels: tuple[str, ...]
    #: The text of its `do` lines.
    actions: tuple[str, ...]
    path: str
    line: int


class Cascade(NamedTuple):
    rules: list[Rule]
    #: Level numbers by name, for `Batch.matches`.
    levels: dict[str, int]
    #: Test numbers, for `Batch.passes`, of the definitions that are a single test.
    tests: dict[str, int]
    #: For each word class, the value of each of its lemmas, in lower case.
    classes: dict[str, dict[str, str]]
