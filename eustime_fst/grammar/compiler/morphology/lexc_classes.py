"""Continuation classes as data: what the lexc readers and the stem tables make, and morphotactics joins."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from eustime_fst.grammar.compiler.regex import Machine
from eustime_fst.grammar.compiler.rule_files import Line

END = "#"
FLAG = re.compile(r"@([PNCRDUE])\.([^.@\s]+)(?:\.([^@\s]+))?@")


class Flag(NamedTuple):
    operation: str
    feature: str
    value: str = ""


class Entry(NamedTuple):
    """Pairs of strings, after an optional expression, that share their flags and continuation."""

    pairs: list[tuple[str, str]]
    next: str
    flags: tuple[Flag, ...]
    line: Line
    #: The arcs, as code points, and final states of the expression.
    machine: Machine | None = None


@dataclass
class Lexicons:
    classes: dict[str, list[Entry]] = field(default_factory=dict)
    #: Where each class is first named.
    headers: dict[str, Line] = field(default_factory=dict)
    examples: list[Line] = field(default_factory=list)
    #: Flags of other layers' files, which this layer's entries may test.
    foreign_flags: list[Flag] = field(default_factory=list)
    #: What `!off` lines name: a class, and an entry's text.
    switched_off: list[tuple[str, Line]] = field(default_factory=list)

    def open(self, name: str, line: Line) -> list[Entry]:
        self.headers.setdefault(name, line)
        return self.classes.setdefault(name, [])

    def add(self, name: str, entry: Entry) -> None:
        self.open(name, entry.line).append(entry)
