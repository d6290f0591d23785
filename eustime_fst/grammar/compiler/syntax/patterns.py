"""The one notation for patterns over tokens: cascade rules, constraints' contexts and units' orders."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.namesakes import keyed
from eustime_fst.grammar.compiler.rule_files import NAME, Block, Line
from eustime_fst.grammar.compiler.syntax.token_tests import ALL, BODY, TokenTestCompiler
from eustime_fst.grammar.sources import OWN

#: What an arc does beyond the three modes of a test, as in core/patterns/matcher.pxd.
CHUNK, OPEN, CLOSE, START, END, TOUCHING = range(3, 9)
#: Either end of the sentence. It never reaches the core.
EDGE = 9
ANCHORS = {":start": START, ":end": END, ":glued": TOUCHING, ":edge": EDGE}
MAX_REPEAT, MAX_NESTING = 63, 60


def pieces_with(places: str) -> re.Pattern[str]:
    """The pieces of a pattern in which these characters name places."""
    return re.compile(
        rf"\[(?P<test>{BODY})\]|<(?P<labels>[^<>\[]*)(?:\[(?P<last>{BODY})\]\s*)?>|\$(?P<name>{NAME.pattern})"
        rf"|(?P<capture>{NAME.pattern})=|(?P<place>[{places}])(?P<tested>(?=[\[$(]))?|(?P<anchor>:\w+)"
        r"|(?P<repeat>[?*+]|\{(?:[0-9]+|[0-9]+,[0-9]*|,[0-9]+)\})|(?P<mark>[()|!])|(?P<other>\S+)"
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


@dataclass(frozen=True)
class Series:
    items: tuple[Pattern, ...]


@dataclass(frozen=True)
class Choice:
    items: tuple[Pattern, ...]


@dataclass(frozen=True)
class Repeat:
    item: Pattern
    least: int
    most: int | None


@dataclass(frozen=True)
class Capture:
    """Also a place, which may go without a test: `_` in a constraint, or a number in a unit's order."""

    name: str
    item: Pattern | None


@dataclass(frozen=True)
class Not:
    """A token that fails the tests, or the sentence's edge."""

    item: Pattern


Pattern = Symbol | Series | Choice | Repeat | Capture | Not


def series(pattern: Pattern) -> list[Pattern]:
    if isinstance(pattern, Series):
        return [part for item in pattern.items for part in series(item)]
    return [pattern]


def one_token(pattern: Pattern | None, line: Line, edges: bool = False) -> list[Symbol]:
    """The tests of a pattern that is a choice among single tokens, and with `edges` the sentence's ends."""
    if isinstance(pattern, Choice):
        return [symbol for item in pattern.items for symbol in one_token(item, line, edges)]
    if isinstance(pattern, Symbol) and (
        pattern.action <= ALL or (edges and pattern.action in (START, END, EDGE))
    ):
        return [pattern]
    raise line.error("expected a test on one token, or several joined by |; put those in ( ) inside a series")


def coded(symbol: Symbol) -> int:
    """A test's number and its mode, as the core's tables hold them."""
    assert isinstance(symbol.value, int)
    return symbol.value << 2 | symbol.action


class Parser:
    """Reads the patterns of one folder. Its definitions may stand in any order, and in any of its files."""

    pieces = pieces_with("1-9_")

    def __init__(
        self, tests: TokenTestCompiler, blocks: Iterable[Block] = (), hidden: Iterable[Block] = ()
    ) -> None:
        """`hidden` are the blocks of replaced files, whose definitions the shipped files may still use."""
        self.tests = tests
        self.sources: dict[str, Line] = {}
        self._parsed: dict[str, Pattern | None] = {}
        #: The definitions that some pattern names.
        self.used: set[str] = set()
        #: Each label that a chunk test names, and where.
        self.labels: list[tuple[str, Line]] = []
        #: Each capture's name, and the pattern that it is written in.
        self.captures: list[tuple[str, Line]] = []
        #: The keys of the user's rules that have a shipped rule's name, which is a label too.
        self.own_labels: set[str] = set()
        self._hidden = dict(block.definition() for block in hidden if block.keyword == "define")
        defined = [block for block in blocks if block.keyword == "define"]
        for key, block in keyed(tests.grammar, "definition", defined):
            is_apart = block.is_added and key in self._hidden
            self.sources[key + OWN * is_apart] = block.definition()[1]

    def define(self, definitions: Iterable[tuple[str, Line]]) -> None:
        """Add definitions, which take the place of any of their names from here on."""
        for name, text in definitions:
            self.sources[name] = text
            self._parsed.pop(name, None)
            if self.tests.grammar.is_own(text.path):
                self.sources.pop(name + OWN, None)

    def definition(self, name: str, line: Line, offset: int = 0) -> Pattern:
        name = self.tests.grammar.meant(name, line.path, self.sources)
        if name in self._hidden and not self.tests.grammar.is_own(line.path):
            self.sources.setdefault(name, self._hidden[name])
        if name not in self.sources:
            hint = "; a set stands inside a test's brackets" if name in self.tests.sets else ""
            raise line.error(f"${name} is not defined{hint or near_miss(name, self.sources)}", offset)
        if name not in self._parsed:
            self._parsed[name] = None
            self._parsed[name] = self.parse(self.sources[name])
        if (pattern := self._parsed[name]) is None:
            raise line.error(f"${name} is defined by itself", offset)
        return pattern

    def definitions(self) -> dict[str, Pattern]:
        return {name: self.definition(name, line) for name, line in list(self.sources.items())}

    def label(self, name: str, path: Path) -> str:
        return self.tests.grammar.meant(name, path, self.own_labels)

    def parse(self, line: Line) -> Pattern:
        tokens = list(self.pieces.finditer(line.text))[::-1]

        def choice(depth: int) -> Pattern:
            items = [sequence(depth)]
            while tokens and tokens[-1]["mark"] == "|":
                tokens.pop()
                items.append(sequence(depth))
            return Choice(tuple(items)) if len(items) > 1 else items[0]

        def sequence(depth: int) -> Pattern:
            items = [item(depth)]
            while tokens and tokens[-1]["mark"] not in ("|", ")"):
                items.append(item(depth))
            return Series(tuple(items)) if len(items) > 1 else items[0]

        def item(depth: int) -> Pattern:
            if tokens and depth <= MAX_NESTING and (name := tokens[-1]["capture"]):
                tokens.pop()
                self.captures.append((name, line))
                return Capture(name, item(depth + 1))
            pattern = operand(depth)
            while tokens and tokens[-1]["repeat"]:
                depth += 1
                pattern = _repeated(pattern, tokens.pop(), line, depth)
            return pattern

        def operand(depth: int) -> Pattern:
            if not tokens or depth > MAX_NESTING:
                cause = "the pattern nests too deeply" if tokens else "the pattern ends too soon"
                raise line.error(cause, len(line.text))
            token = tokens.pop()
            if token["place"]:
                return Capture(token["place"], None if token["tested"] is None else operand(depth + 1))
            if token["mark"] == "!":
                return Not(operand(depth + 1))
            if token["mark"] != "(":
                return self._simple(token, line)
            pattern = choice(depth + 1)
            if not tokens:
                raise line.error("this ( is never closed", token.start())
            tokens.pop()
            return pattern

        pattern = choice(0)
        if tokens:
            raise line.error("this ) closes nothing", tokens[-1].start())
        return pattern

    def test(self, line: Line) -> Symbol:
        return Symbol(*self.tests.test(line))

    def _simple(self, token: re.Match[str], line: Line) -> Pattern:
        def inner(group: str) -> Line:
            return replace(line, text=token[group] or "", column=line.column + max(token.start(group), 0))

        if token["test"] is not None:
            return self.test(inner("test"))
        if token["labels"] is not None:
            clauses = token["labels"].split()
            choices = [
                (
                    clause[0] == "!",
                    tuple(self.label(n, line.path) for n in clause.removeprefix("!").split("|")),
                )
                for clause in clauses
            ]
            wanted = tuple(labels for is_negated, labels in choices if not is_negated)
            unwanted = tuple(label for is_negated, labels in choices if is_negated for label in labels)
            if not wanted:
                raise line.error("a chunk test needs a label that is not negated", token.start())
            self.labels += [(label, inner("labels")) for choice in (*wanted, unwanted) for label in choice]
            return Symbol(CHUNK, ChunkTest(wanted, unwanted, self.tests.test(inner("last"))))
        if name := token["name"]:
            self.used.add(self.tests.grammar.meant(name, line.path, self.sources))
            return self.definition(name, line, token.start())
        if token["anchor"] in ANCHORS:
            return Symbol(ANCHORS[token["anchor"]], 0)
        raise line.error(f"expected [test], <chunk>, $Name or (, not {token[0]}", token.start())


def _repeated(pattern: Pattern, token: re.Match[str], line: Line, depth: int) -> Repeat:
    bounds = {"?": "0,1", "*": "0,", "+": "1,"}.get(token[0], token[0][1:-1])
    first, comma, last = bounds.partition(",")
    least, most = int(first[:9] or 0), int(last[:9]) if last else None if comma else int(first[:9])
    if max(least, most or 0) > MAX_REPEAT or depth > MAX_NESTING:
        raise line.error(f"a match covers at most {MAX_REPEAT} tokens", token.start())
    if most is not None and not max(least, 1) <= most:
        raise line.error("the bounds of a repeat rise, and end above 0", token.start())
    return Repeat(pattern, least, most)
