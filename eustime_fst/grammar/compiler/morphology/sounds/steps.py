"""A sound rule with its examples, and the transducer that applies one rule or several at once."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

from eustime_fst.core.fst.automaton import Automaton
from eustime_fst.grammar.compiler.regex import WILDCARD, Machine
from eustime_fst.grammar.compiler.rule_files import Line

ARCHIPHONEME = re.compile(r"\{[^{}\s]+\}")
#: Gives a symbol's code point, or raises at the line if it is not declared.
Coder = Callable[[str, Line], str]
_EXAMPLE = re.compile(r"(?:(yes|no)\s+)?(\S+)\s+->(?:\s+(\S+(?:,\s+\S+)*))?")
#: What pyfoma's rewrite leaves in an alphabet.
_AUXILIARY = ("@<@", "@>@", "#")


class Example(NamedTuple):
    """All the rules give exactly these forms or, if it is not wanted, none of them."""

    is_wanted: bool
    lower: str
    forms: list[str]
    line: Line


def read_example(line: Line) -> Example | None:
    found = _EXAMPLE.fullmatch(line.text)
    if found is None or (found[1] == "no" and not found[3]):
        return None
    return Example(found[1] != "no", found[2], re.split(r",\s+", found[3]) if found[3] else [], line)


def marked_example(line: Line) -> Example:
    example = read_example(line)
    if example is None or line.split()[0] not in ("yes", "no"):
        raise line.error("an example reads: yes LOWER -> FORM, FORM or: no LOWER -> FORM")
    return example


def commented_example(comment: Line) -> Example | None:
    if re.match(r"!\s*>?\s*(yes|no)\s+\S+\s+->", comment.text) and not comment.text.startswith("!>"):
        raise comment.error("start an example with !>, or a comment with !!")
    if not comment.text.startswith("!>"):
        return None
    text = comment.text[2:].split(" ! ")[0]
    column = comment.column + 2 + len(text) - len(text.lstrip())
    return marked_example(Line(text.strip(), comment.path, comment.number, column))


@dataclass(eq=False)
class Rule:
    name: str
    line: Line
    examples: list[Example]
    has_context: bool = False

    @property
    def is_filter(self) -> bool:
        """Whether an example says that it leaves a word with no form."""
        return any(example.is_wanted and not example.forms for example in self.examples)


class Step:
    """One ordered rule."""

    def __init__(self, rules: list[Rule], machine: Machine, line: Line, code: Coder) -> None:
        self.rules, self.machine, self.line, self.code = rules, machine, line, code
        self.automaton = Automaton()
        for _state in range(machine.size - 1):
            self.automaton.add_state()
        for source, upper, lower, target in machine.arcs:
            if lower == WILDCARD != upper:
                raise line.error("a rule cannot write an unknown symbol")
            self.automaton.add_path(source, code(upper, line), code(lower, line), target)
        for state in machine.finals:
            self.automaton.set_final(state)
        self.alphabet = "".join(code(name, line) for name in machine.alphabet if name not in _AUXILIARY)

    def apply(self, words: Automaton) -> Automaton:
        return words.compose(self.automaton, self.alphabet)

    def without(self, rules: Collection[Rule]) -> Step | None:
        """What is left of this step, if anything."""
        return None if self.rules[0] in rules else self

    def acting(self, words: Automaton) -> list[Rule]:
        """The rules that make the change, given that this step changes these words."""
        return self.rules

    def blocking(self, word: Automaton) -> list[Rule]:
        """The rules that leave a word with no form, given that this step does."""
        return self.rules

    def drawings(self, rule: Rule) -> list[tuple[str, Machine]]:
        return [(rule.name, self.machine)]


def one_word(lower: str) -> Automaton:
    word = Automaton()
    word.add_path(0, "", lower, word.add_state(True))
    return word


def lower_arcs(automaton: Automaton) -> dict[int, list[tuple[str, int]]]:
    fields = automaton.arcs()
    arcs: dict[int, list[tuple[str, int]]] = {}
    for source, lower, target in zip(fields[0::4], fields[2::4], fields[3::4], strict=True):
        arcs.setdefault(source, []).append((chr(lower) if lower else "", target))
    return arcs


def lower_strings(automaton: Automaton, limit: int = 100) -> list[str]:
    """The shortest lower sides of a minimised automaton."""
    arcs, finals = lower_arcs(automaton), automaton.finals()
    found, queue = [], [("", 0)]
    for text, state in queue:
        if finals[state]:
            found.append(text)
        if len(found) < limit and len(queue) < 100 * limit:
            queue += [(text + letter, target) for letter, target in arcs.get(state, ())]
    return found
