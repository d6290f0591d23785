"""Parses and checks the `do` lines of the event levels."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, NamedTuple

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.events.attribute_values import LINKS, VALUES
from eustime_fst.events.constructions import Statement
from eustime_fst.grammar.store import Store

if TYPE_CHECKING:
    from eustime_fst.grammar.compiled_cascade import Cascade, Rule
    from eustime_fst.grammar.sources import Grammar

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


def read_programs(grammar: Grammar, cascade: Cascade) -> dict[int, list[Statement]]:
    """The statements of each rule of the event levels, by the rule's number."""
    programs = {}
    for number, rule in enumerate(cascade.rules):
        if rule.level.startswith(LEVEL_PREFIX):
            try:
                steps = [step for text in rule.actions for step in _parse(text, rule.captures)]
            except ValueError:
                steps = list(_from_source(grammar, rule))
            programs[number] = [Statement(*step) for step in steps]
    return programs


def _parse(text: str, captures: Collection[str]) -> list[Step]:
    return [parse_step(words, captures) for words in map(str.split, text.split(";")) if words]


def _from_source(grammar: Grammar, rule: Rule) -> Iterator[Step]:
    """The compiled cascade keeps neither the place of each line nor the captures of contexts."""
    from eustime_fst.grammar.compiler.syntax.cascade import CascadeCompiler

    level = CascadeCompiler(grammar, Store(grammar).expressions).levels[rule.level]
    parsed = next(each for each in level.rules if each.name == rule.name)
    for line in parsed.actions:
        try:
            yield from _parse(line.text, parsed.captures(with_contexts=True))
        except ValueError as error:
            raise GrammarError(str(error), line.path, line.number) from None


def parse_step(words: list[str], known: Collection[str]) -> Step:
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
