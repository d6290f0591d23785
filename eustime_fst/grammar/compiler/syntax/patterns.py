"""Patterns over tokens and chunks. pyfoma compiles each as an expression of tests and marks."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.rule_files import NAME, Line
from eustime_fst.grammar.compiler.syntax.token_tests import BODY, TokenTestCompiler

#: What an arc does beyond the three modes of a test, as in core/patterns/matcher.pxd.
CHUNK, OPEN, CLOSE, START, END, TOUCHING = range(3, 9)
ANCHORS = {":start": START, ":end": END, ":glued": TOUCHING}
MAX_REPEAT, MAX_NESTING = 63, 100

_TOKEN = re.compile(
    rf"\[(?P<test>{BODY})\]|<(?P<labels>[^<>\[]*)(?:\[(?P<last>{BODY})\]\s*)?>|\$(?P<name>{NAME.pattern})"
    rf"|(?P<capture>{NAME.pattern})=|(?P<anchor>:\w+)|(?P<repeat>[?*+]|\{{[0-9,]+\}})|(?P<mark>[()|])|(?P<other>\S+)"
)


class ChunkTest(NamedTuple):
    wanted: tuple[tuple[str, ...], ...]
    unwanted: tuple[str, ...]
    #: The mode and number of the test on its last token.
    last: tuple[int, int]

    def fits(self, labels: tuple[str, ...]) -> bool:
        return all(any(label in labels for label in choice) for choice in self.wanted) and not any(
            label in labels for label in self.unwanted
        )


class Symbol(NamedTuple):
    action: int
    #: A test's number, a chunk test, a capture's name, or 0.
    value: int | str | ChunkTest


#: A pyfoma expression in pieces: operators as text, and symbols.
Pattern = list["str | Symbol"]


class Compiled(NamedTuple):
    """For each state: whether it is final, and its arcs in the order of the pattern's text."""

    states: list[tuple[bool, list[tuple[Symbol, int]]]]

    def first(self) -> tuple[set[Symbol], bool]:
        """The tests that can come first, and whether it can match no token at all."""
        found, queue = set(), [0]
        for state in queue:
            for symbol, target in self.states[state][1]:
                if symbol.action <= CHUNK:
                    found.add(symbol)
                elif target not in queue:
                    queue.append(target)
        return found, any(self.states[state][0] for state in queue)


class Parser:
    def __init__(self, conditions: TokenTestCompiler) -> None:
        self.conditions = conditions
        self.definitions: dict[str, Pattern] = {}
        #: Each label that a chunk test names, and where.
        self.labels: list[tuple[str, Line]] = []

    def parse(self, line: Line) -> Pattern:
        tokens = list(_TOKEN.finditer(line.text))[::-1]

        def inner(token: re.Match[str], group: str) -> Line:
            return Line(token[group] or "", line.path, line.number, line.column + max(token.start(group), 0))

        def choice(depth: int) -> Pattern:
            pieces = sequence(depth)
            while tokens and tokens[-1]["mark"] == "|":
                tokens.pop()
                pieces += ["|", *sequence(depth)]
            return ["(", *pieces, ")"]

        def sequence(depth: int) -> Pattern:
            pieces = item(depth)
            while tokens and tokens[-1]["mark"] not in ("|", ")"):
                pieces += item(depth)
            return pieces

        def item(depth: int) -> Pattern:
            if not tokens or depth > MAX_NESTING:
                raise line.error(
                    "the pattern nests too deeply" if tokens else "the pattern ends too soon", len(line.text)
                )
            token = tokens.pop()
            if name := token["capture"]:
                return ["(", Symbol(OPEN, name), *item(depth + 1), Symbol(CLOSE, name), ")"]
            if token["mark"] == "(":
                pieces = choice(depth + 1)
                if not tokens:
                    raise line.error("this ( is never closed", token.start())
                tokens.pop()
            else:
                pieces = self._operand(token, line, inner)
            while tokens and (repeat := tokens[-1]["repeat"]):
                if any(int(count) > MAX_REPEAT for count in re.findall(r"\d+", repeat)):
                    raise line.error(f"a match covers at most {MAX_REPEAT} tokens", tokens[-1].start())
                tokens.pop()
                pieces = ["(", *pieces, ")", repeat]
            return pieces

        pattern = choice(0)
        if tokens:
            raise line.error("this ) closes nothing", tokens[-1].start())
        return pattern

    def _operand(
        self, token: re.Match[str], line: Line, inner: Callable[[re.Match[str], str], Line]
    ) -> Pattern:
        if token["test"] is not None:
            return [Symbol(*self.conditions.test(inner(token, "test")))]
        if token["labels"] is not None:
            clauses = token["labels"].split()
            wanted = tuple(tuple(clause.split("|")) for clause in clauses if clause[0] != "!")
            unwanted = tuple(
                label for clause in clauses if clause[0] == "!" for label in clause[1:].split("|")
            )
            if not wanted:
                raise line.error("a chunk test needs a label that is not negated", token.start())
            self.labels += [
                (label, inner(token, "labels")) for choice in (*wanted, unwanted) for label in choice
            ]
            return [Symbol(CHUNK, ChunkTest(wanted, unwanted, self.conditions.test(inner(token, "last"))))]
        if name := token["name"]:
            if name not in self.definitions:
                raise line.error(f"${name} is not defined{near_miss(name, self.definitions)}", token.start())
            return list(self.definitions[name])
        if token["anchor"] in ANCHORS:
            return [Symbol(ANCHORS[token["anchor"]], 0)]
        raise line.error(f"expected [test], <chunk>, $Name or (, not {token[0]}", token.start())

    def compile(self, pattern: Pattern, line: Line, backward: bool = False) -> Compiled:
        # Numbering the symbols within the pattern lets patterns of one shape share pyfoma's result.
        symbols = list(dict.fromkeys(piece for piece in pattern if isinstance(piece, Symbol)))
        number = {symbol: at for at, symbol in enumerate(symbols)}
        text = "".join(piece if isinstance(piece, str) else f"'s{number[piece]}'" for piece in pattern)
        machine = self.conditions.expressions.compile(f"$^reverse({text})" if backward else text, line)
        states: list[tuple[bool, list[tuple[Symbol, int]]]]
        states = [(state in machine.finals, []) for state in range(machine.size)]
        for source, name, _, target in sorted(machine.arcs, key=lambda arc: int(arc[1][1:])):
            states[source][1].append((symbols[int(name[1:])], target))
        return Compiled(states)
