"""Reads fst/clauses/*.rules: the rules that answer the event layer's questions about a sentence.

Only the notation is known here. The event layer knows the questions, marks and attributes, and checks those.
"""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, replace
from itertools import product

from eustime_fst.grammar.compiled_clauses import EDGE, FOCUS, FOUND, GIVEN, ClauseRule, Step, Test, Way
from eustime_fst.grammar.compiler.namesakes import hidden_blocks, keyed
from eustime_fst.grammar.compiler.rule_files import QUOTED, Block, Line, read_blocks
from eustime_fst.grammar.compiler.syntax import patterns
from eustime_fst.grammar.compiler.syntax.patterns import (
    Capture,
    Choice,
    Not,
    Parser,
    Pattern,
    Repeat,
    Series,
    Symbol,
    coded,
)
from eustime_fst.grammar.compiler.syntax.token_tests import CHOSEN, PROPERTIES, TokenTestCompiler
from eustime_fst.grammar.sources import Grammar

BLOCKS = ("question", "define", "rule")
KEYWORDS = ("if", "unless", "find", "where", "answer", "yes", "no")
MAX_WAYS = 64
ANY_TOKEN: Test = ("all",)

_PIECE = re.compile(rf"(?:{QUOTED}|[^\s|`\"'])+")
_CONDITION = re.compile(rf"{_PIECE.pattern}(?:\|{_PIECE.pattern})*|\S+")
_PATH = r"(?:[a-z]+|[_XY])(?:\.[a-z]+)*"
_OWN = re.compile(
    rf"(?P<same>{_PATH})=(?P<place>[_XY])|(?P<owner>{_PATH})?:(?P<mark>[a-z-]+)"
    rf"|(?:(?P<path>{_PATH})\.)?(?:(?!upos=)(?P<attribute>[a-z]+)=(?P<value>[A-Z\d_-]+)|\$(?P<name>[\w-]+))"
)
_ANSWER = re.compile(r"(none|[_XY](?:\.[a-z]+)*)(?:\s+as\s+(\S+))?")


@dataclass
class Rule:
    name: str
    line: Line
    compiled: ClauseRule
    examples: list[tuple[bool, Line]]


class ClauseParser(Parser):
    """A test here may also ask what the event layer has worked out. Its symbol is its place in `trees`."""

    pieces = patterns.pieces_with(FOCUS + FOUND + GIVEN)

    def __init__(self, tests: TokenTestCompiler, blocks: list[Block], hidden: list[Block]) -> None:
        super().__init__(tests, blocks, hidden)
        self.trees: list[Test] = []

    def test(self, line: Line) -> Symbol:
        """The conditions on the word alone make one test of the core's, so `any` holds for them together."""
        parts: list[Test] = []
        of_word = []
        for condition in _CONDITION.findall(line.text):
            choices = self._choices(condition.removeprefix("!"), line)
            if all(isinstance(choice, str) for choice in choices):
                of_word.append(condition)
                continue
            either = ("any", *(self._word(each, line) if isinstance(each, str) else each for each in choices))
            parts.append(("not", either) if condition[0] == "!" else either)
        self.trees.append(("all", *parts, *([self._word(" ".join(of_word), line)] if of_word else ())))
        return Symbol(CHOSEN, len(self.trees) - 1)

    def _word(self, text: str, line: Line) -> Test:
        return "word", coded(super().test(replace(line, text=text)))

    def _choices(self, condition: str, line: Line) -> list[Test | str]:
        """A condition's alternatives. Those about the word alone stay as text."""
        choices: list[Test | str] = []
        values: list[str] = []  # of the attribute that was named last
        for piece in _PIECE.findall(condition):
            found = _OWN.fullmatch(piece)
            if values and re.fullmatch(r"[A-Z\d_-]+", piece):
                values.append(piece)
                continue
            values = []
            if not found or piece in PROPERTIES or (piece[0] == "$" and piece[1:] in self.tests.sets):
                choices.append(piece)
            elif found["same"]:
                choices.append(("at", found["same"], ("is", found["place"])))
            elif found["mark"]:
                choices.append(("at", found["owner"] or "", ("mark", found["mark"])))
            elif found["attribute"]:
                values = [found["value"]]
                choices.append(("at", found["path"] or "", ("value", found["attribute"], values)))
            else:
                self.used.add(self.tests.grammar.meant(found["name"], line.path, self.sources))
                named = self.one_token(self.definition(found["name"], line), line)
                choices.append(("at", found["path"] or "", named))
        return choices

    def _single(self, pattern: Pattern) -> Test | None:
        if isinstance(pattern, Symbol) and pattern.action == CHOSEN:
            assert isinstance(pattern.value, int)
            return self.trees[pattern.value]
        if isinstance(pattern, Not) and (inner := self._single(pattern.item)):
            return "not", inner
        if isinstance(pattern, Choice) and all(tests := [self._single(item) for item in pattern.items]):
            return "any", *tests
        return None

    def one_token(self, pattern: Pattern, line: Line) -> Test:
        if (test := self._single(pattern)) is None:
            raise line.error("expected a test on one token, or several joined by |")
        return test

    def series(self, pattern: Pattern, line: Line) -> list[list[Step]]:
        """Each series of single tokens and gaps that a pattern allows, in the order of its alternatives."""
        if test := self._single(pattern):
            return [[Step(test)]]
        if isinstance(pattern, Capture) and pattern.name in (FOCUS, FOUND, GIVEN):
            return [[Step(self.one_token(pattern.item, line) if pattern.item else ANY_TOKEN, pattern.name)]]
        if isinstance(pattern, Symbol) and pattern.action in (patterns.START, patterns.END, patterns.EDGE):
            return [[Step(ANY_TOKEN, EDGE)]]
        if isinstance(pattern, Repeat):
            return [[Step(self.one_token(pattern.item, line), "", pattern.least, pattern.most)]]
        if not isinstance(pattern, Series | Choice):
            raise line.error("a clause rule has no chunks, captures or :glued, and ! negates only one token")
        found: list[list[Step]] = [[]] if isinstance(pattern, Series) else []
        for item in pattern.items:
            more = self.series(item, line)
            found = [a + b for a, b in product(found, more)] if isinstance(pattern, Series) else found + more
            if len(found) > MAX_WAYS:
                raise line.error(f"a pattern has at most {MAX_WAYS} ways to match")
        return found


class ClauseRules:
    def __init__(self, grammar: Grammar, tests: TokenTestCompiler) -> None:
        self.grammar = grammar
        blocks = read_blocks(grammar, "fst/clauses/*.rules", BLOCKS, "first")
        self.parser = ClauseParser(tests, blocks, list(hidden_blocks(grammar, "fst/clauses/", BLOCKS)))
        self.parser.definitions()
        for block in blocks:
            if block.keyword == "question" and (block.named()[1].text or block.body):
                raise block.header.error("expected: question NAME")
        rules = keyed(grammar, "rule", [block for block in blocks if block.keyword == "rule"])
        self.rules = [self._rule(block) for _, block in rules]

    def to_bytes(self) -> bytes:
        return json.dumps([rule.compiled for rule in self.rules], separators=(",", ":")).encode()

    def _rule(self, block: Block) -> Rule:
        name, lines = block.named()[0], block.lines(KEYWORDS)
        if block.section is None:
            raise block.header.error("a rule needs a question line above it, in the same file")
        finds = [self.parser.one_token(self.parser.parse(line), line) for key, line in lines if key == "find"]
        conditions: list[tuple[str, int, list[Way]]] = []
        answer, label, searches = "", "", False
        for keyword, line in lines:
            if keyword == "answer":
                if answer or not (found := _ANSWER.fullmatch(line.text)):
                    raise line.error("a rule has one answer: none, or _, X or Y, then perhaps: as LABEL")
                answer, label = found[1], found[2] or ""
            elif keyword in ("if", "unless", "where"):
                series = self.parser.series(self.parser.parse(line), line)
                ways = [_way(steps, keyword, ("all", *finds), searches, line) for steps in series]
                if keyword == "where" and searches:
                    if conditions[-1][0] != keyword:
                        raise line.error("a rule's where lines stand together")
                    conditions[-1][2].extend(ways)
                else:
                    conditions.append((keyword, line.number, ways))
                searches |= keyword == "where"
        if not searches and (finds or answer.startswith(FOUND)):
            raise block.header.error(f"the rule {name} needs a where line, which says where to look for X")
        answer = "" if answer == "none" else answer or (FOUND if searches else FOCUS)
        place = self.grammar.name_of(block.header.path), block.header.number
        compiled = ClauseRule(name, block.section.named()[0], *place, conditions, answer, label)
        examples = [(keyword == "yes", line) for keyword, line in lines if keyword in ("yes", "no")]
        return Rule(name, block.header, compiled, examples)


def _way(steps: list[Step], keyword: str, wanted: Test, has_found: bool, line: Line) -> Way:
    """A series as it is read: outwards from X if that is known, else from the word in question."""
    places = [step.place for step in steps]
    if keyword == "where" and places.count(FOUND) != 1:
        raise line.error("each alternative of a where line has one X")
    if keyword != "where" and FOUND in places and not has_found:
        raise line.error("X stands for a word only below a where line")
    known = [place for place in (FOUND, FOCUS, GIVEN)[keyword == "where" :] if place in places]
    if not known:
        raise line.error("each alternative needs _ or Y, to say where it starts from")
    if EDGE in places[1:-1]:
        raise line.error(":start and :end stand at the ends of a pattern")

    def outer(step: Step) -> Step:
        if step.place == FOUND and keyword == "where":
            return step._replace(test=("all", wanted, step.test))
        if step.place in (FOCUS, FOUND, GIVEN):
            return Step(("all", ("is", step.place), step.test), "", 1, None if step.place == FOCUS else 1)
        return step

    at = places.index(known[0])
    left, right = [outer(step) for step in steps[:at]], [outer(step) for step in steps[at + 1 :]]
    return Way(known[0], steps[at].test, left[::-1], right)
