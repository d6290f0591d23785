"""Parses and checks the `do` lines of the event levels."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

from eustime_fst.core.constructions import Statement
from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.events.values import LINKS, VALUES
from eustime_fst.grammar import read_source

if TYPE_CHECKING:
    from eustime_fst.cascade import Cascade, Rule
    from eustime_fst.grammar import Grammar

LEVEL_PREFIX = "event-"

#: Each operation's arguments. Lower-case ones are captures; `?` marks one that may be left out.
SIGNATURES = {
    "skip": "",
    "event": "word POS?",
    "needs": "event",
    "head": "event",
    "finite": "event auxiliary carrier?",
    "absorb": "event other",
    "set": "event ATTRIBUTE VALUE",
    "read": "event ATTRIBUTE word",
    "copy": "event ATTRIBUTE other",
    "under": "event governor",
    "with": "event other",
    "names": "event verb",
    "link": "source KIND RELATION target",
}
_CHOICES: dict[str, Collection[str]] = {"ATTRIBUTE": VALUES, "KIND": LINKS, "POS?": VALUES["pos"]}


class Step(NamedTuple):
    operation: str
    #: The names of its captures, then its other arguments, each in the order of the signature.
    captures: tuple[str, ...]
    constants: tuple[str, ...]
    #: The capture without which it does nothing, or the empty string.
    condition: str


class Sources:
    """The rule files' text, for what the compiled cascade does not keep: captures' names and lines."""

    def __init__(self, grammar: Grammar) -> None:
        self._lines = {str(path): read_source(path) for path in grammar.files("fst/cascade/*.rules")}
        self._definitions = {
            words[1]: self._block(path, number)
            for path, lines in self._lines.items()
            for number, line in enumerate(lines, 1)
            if line.startswith("define") and len(words := line.split()) > 1
        }

    def _block(self, path: str, first: int) -> list[str]:
        lines = self._lines[path]
        last = first
        while last < len(lines) and lines[last][:1] in ("", " ", "\t", "#"):
            last += 1
        return [re.split(r"^\s*#|  #", line)[0] for line in lines[first - 1 : last]]

    def _captures(self, block: list[str]) -> set[str]:
        text = " ".join(line for line in block if line.split()[:1] not in (["yes"], ["no"], ["do"]))
        names = set(re.findall(r"([\w-]+)=[\[<($]", text))
        for name in re.findall(r"\$([\w-]+)", text):
            names |= self._captures(self._definitions.get(name, []))
        return names

    def program(self, rule: Rule) -> list[Step]:
        block = self._block(rule.path, rule.line)
        captures, steps = self._captures(block), []
        numbers = [rule.line + at for at, line in enumerate(block) if line.split()[:1] == ["do"]]
        for action, number in zip(rule.actions, numbers, strict=False):
            for statement in filter(None, (part.split() for part in action.split(";"))):
                try:
                    steps.append(parse_step(statement, captures))
                except ValueError as error:
                    raise GrammarError(str(error), rule.path, number) from None
        return steps


def read_programs(grammar: Grammar, cascade: Cascade) -> dict[int, list[Statement]]:
    """The statements of each rule of the event levels, by the rule's number."""
    sources = Sources(grammar)
    return {
        number: [Statement(*step) for step in sources.program(rule)]
        for number, rule in enumerate(cascade.rules)
        if rule.level.startswith(LEVEL_PREFIX)
    }


def parse_step(words: list[str], known: set[str]) -> Step:
    operation, *arguments = words
    if operation not in SIGNATURES:
        raise ValueError(f"there is no event operation {operation}{near_miss(operation, SIGNATURES)}")
    condition = ""
    if arguments[-2:-1] == ["if"]:
        *arguments, _, condition = arguments
    kinds = SIGNATURES[operation].split()
    if not sum(not kind.endswith("?") for kind in kinds) <= len(arguments) <= len(kinds):
        raise ValueError(f"expected: {operation} {SIGNATURES[operation]}".rstrip())
    captures: list[str] = []
    constants: list[str] = []
    for kind, word in zip(kinds, arguments, strict=False):
        if kind.islower():
            captures.append(word)
            continue
        choices = _CHOICES.get(kind) or (VALUES | LINKS)[constants[0]]
        if word not in choices:
            raise ValueError(f"expected one of {', '.join(choices)}, not {word}")
        constants.append(word)
    for name in filter(None, (*captures, condition)):
        if name not in known:
            raise ValueError(f"the rule captures nothing as {name}{near_miss(name, known)}")
    return Step(operation, tuple(captures), tuple(constants), condition)
