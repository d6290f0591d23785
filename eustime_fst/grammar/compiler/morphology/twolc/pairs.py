"""The feasible pairs of a two-level grammar, and languages over them.

A pair is one symbol to pyfoma. Its time grows with the alphabet, so each expression is compiled over the few
classes of pairs that it can tell apart. That also keeps a remembered result valid when a letter is added.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from eustime_fst.grammar.compiler.morphology.twolc.tokens import EDGE
from eustime_fst.grammar.compiler.regex import WILDCARD, RegexCompiler
from eustime_fst.grammar.compiler.rule_files import Line

Pair = tuple[str, str]
#: The edge of the word, and any symbol that the grammar does not mention.
BORDER, UNKNOWN = (EDGE, EDGE), (WILDCARD, WILDCARD)
#: In an expression: the place of a centre, and a symbol of no word, as pyfoma fails on empty languages.
PLACE, NOTHING = "p", "n"
_CHOICE = re.compile(r"<(\d+)>")
_FIRST_CLASS = 0x4E00


def spelt(pair: Pair) -> str:
    upper, lower = ({"": "0", "0": "%0", EDGE: ".#.", WILDCARD: "?"}.get(side, side) for side in pair)
    return upper if pair[0] == pair[1] else f"{upper}:{lower}"


class Language(NamedTuple):
    """A deterministic acceptor. Its arcs bear the letters of classes, or PLACE."""

    arcs: dict[int, dict[str, int]]
    finals: frozenset[int]
    classes: dict[Pair, str]

    def accepts(self, pairs: Iterable[Pair | None]) -> bool:
        """None stands for PLACE."""
        state = 0
        for pair in pairs:
            state = self.arcs.get(state, {}).get(self.classes[pair] if pair else PLACE, -1)
        return state in self.finals

    def example(self) -> str | None:
        """A shortest string, with _ for PLACE."""
        plainest = sorted(self.classes, key=lambda pair: (pair == UNKNOWN, pair[0] != pair[1]), reverse=True)
        names = {self.classes[pair]: spelt(pair) for pair in plainest} | {PLACE: "_"}
        paths, queue = {0: ""}, [0]
        for state in queue:
            if state in self.finals:
                return paths[state].strip()
            for letter, target in self.arcs.get(state, {}).items():
                if target not in paths:
                    paths[target] = f"{paths[state]} {names[letter]}"
                    queue.append(target)
        return None


class Pairs:
    """Writes sets of pairs into pyfoma's text as `<number>`, and compiles such text."""

    def __init__(self, feasible: Sequence[Pair], expressions: RegexCompiler) -> None:
        self.feasible, self.expressions = [*feasible, UNKNOWN], expressions
        self._choices: dict[frozenset[Pair], int] = {}
        self.any = self.choice([*self.feasible, BORDER])
        self.edge, self.inner = self.choice([BORDER]), self.choice(self.feasible)

    def __iter__(self) -> Iterator[Pair]:
        return iter(self.feasible)

    def choice(self, pairs: Iterable[Pair]) -> str:
        return f"<{self._choices.setdefault(frozenset(pairs), len(self._choices))}>"

    def compile(self, text: str, line: Line) -> Language:
        choices = list(self._choices)
        used = {number: choices[int(number)] for number in _CHOICE.findall(text)}
        signatures = {p: tuple(p in choice for choice in used.values()) for p in (*self.feasible, BORDER)}
        letters = {key: chr(_FIRST_CLASS + at) for at, key in enumerate(sorted(set(signatures.values())))}
        classes = {pair: letters[key] for pair, key in signatures.items()}
        written = {n: "".join(sorted({classes[p] for p in choice})) or NOTHING for n, choice in used.items()}
        text = _CHOICE.sub(lambda found: f"[{written[found[1]]}]", text)
        machine = self.expressions.compile(f"{text} | {NOTHING}", line)
        arcs: dict[int, dict[str, int]] = {}
        for source, letter, _, target in machine.arcs:
            if letter != NOTHING:
                arcs.setdefault(source, {})[letter] = target
        return Language(arcs, frozenset(machine.finals), classes)


def both(left: str, right: str) -> str:
    return _product(left, "&", right)


def without(left: str, right: str) -> str:
    return _product(left, "-", right)


def _product(left: str, operator: str, right: str) -> str:
    # pyfoma's product would take an empty arc for a symbol; a projection removes those and determinises.
    return f"(($^input({left}) {operator} $^input({right})) | {NOTHING})"
