"""Reads fst/units/*.rules: the schemes that say in which orders and forms a unit's words may stand."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.namesakes import keyed
from eustime_fst.grammar.compiler.rule_files import OFF, Block, Line, read_blocks
from eustime_fst.grammar.compiler.syntax.patterns import (
    Capture,
    Not,
    Parser,
    Pattern,
    Repeat,
    coded,
    one_token,
    series,
)
from eustime_fst.grammar.compiler.syntax.token_tests import BODY, TokenTestCompiler
from eustime_fst.grammar.sources import Grammar

#: What a step does, as in core/patterns/unit_finder.pyx.
AS_SCHEME, SPELT, INFLECTED, GAP, NOT = range(5)
MAX_WORDS, MAX_STEPS, MAX_GAP, MAX_GAPS = 8, 16, 16, 4
KINDS = ("verbal", "fixed", "nominal", "number", "date", "name")
KEYWORDS = ("unit", "word", "sure", "ambiguous", "yes", "no")

#: Tests joined by |, of which a token must pass one.
CHOICE = rf"(?:\[{BODY}\]|\$[^\W\d][\w-]*)(?:\|(?:\[{BODY}\]|\$[^\W\d][\w-]*))*"


class Step(NamedTuple):
    action: int
    #: Of a component, its word.
    least: int
    most: int
    choice: int


class Order(NamedTuple):
    sure: bool
    steps: list[Step]


@dataclass
class Scheme:
    name: str
    line: Line
    kind: str = ""
    category: str = ""
    #: How many components its orders have.
    size: int = 0
    orders: list[Order] = field(default_factory=list)
    #: The components for which any word will do that passes a choice.
    stand_ins: dict[int, int] = field(default_factory=dict)
    examples: list[tuple[bool, Line]] = field(default_factory=list)

    def stretched(self, words: int) -> list[Order]:
        """The orders for a unit of so many words: the extra ones stand, as spelt, before component 1."""
        extra, orders = words - self.size, []
        for sure, steps in self.orders:
            longer = []
            for step in steps:
                if step.action <= INFLECTED and step.least == 0:
                    longer += [Step(SPELT, word, 0, 0) for word in range(extra)]
                longer.append(step._replace(least=step.least + extra) if step.action <= INFLECTED else step)
            orders.append(Order(sure, longer))
        return orders


class Schemes:
    def __init__(self, grammar: Grammar, conditions: TokenTestCompiler) -> None:
        self.conditions = conditions
        self.schemes: dict[str, Scheme] = {}
        #: Each choice's tests, with their modes, and its number.
        self.choices: dict[tuple[int, ...], int] = {(): 0}
        blocks = read_blocks(grammar, "fst/units/*.rules", ("define", "scheme"), keep_off=True)
        self.parser = Parser(conditions, blocks)
        self.parser.definitions()
        #: The schemes that are switched off, and their units with them.
        self.off = {block.named()[0] for block in blocks if block.keyword == OFF}
        for key, block in keyed(grammar, "scheme", [block for block in blocks if block.keyword == "scheme"]):
            self._add_scheme(key, block)

    def choice(self, line: Line) -> int:
        return self._choice(self.parser.parse(line) if line.text else None, line)

    def _choice(self, pattern: Pattern | None, line: Line) -> int:
        tests = () if pattern is None else tuple(map(coded, one_token(pattern, line)))
        return self.choices.setdefault(tests, len(self.choices))

    def label(self, kind: str, category: str, line: Line) -> tuple[str, str]:
        if kind not in KINDS:
            raise line.error(f"a unit's kind is one of {', '.join(KINDS)}, not {kind or 'nothing'}")
        for tag in category.split():
            if tag not in self.conditions.tags:
                raise line.error(f"the tag {tag} is not defined{near_miss(tag, self.conditions.tags)}")
        return kind, " ".join(category.split())

    def _add_scheme(self, key: str, block: Block) -> None:
        name, _ = block.named()
        scheme = self.schemes[key] = Scheme(name, block.header)
        for keyword, rest in block.lines(KEYWORDS):
            if keyword == "unit":
                kind, category = rest.split()
                scheme.kind, scheme.category = self.label(kind, category.text, rest)
            elif keyword == "word":
                number, tests = rest.split()
                if not re.fullmatch("[1-9]", number) or not tests.text:
                    raise rest.error("expected a component's number and a test")
                scheme.stand_ins[int(number) - 1] = self.choice(tests)
            elif keyword in ("sure", "ambiguous"):
                scheme.orders.append(Order(keyword == "sure", self._steps(rest, scheme)))
            else:
                scheme.examples.append((keyword == "yes", rest))
        if not scheme.kind or not scheme.orders:
            raise block.header.error(f"the scheme {name} needs a unit line, and a sure or an ambiguous line")
        if any(word >= scheme.size for word in scheme.stand_ins):
            raise block.header.error(f"a word line of {name} names a component that its orders lack")

    def _step(self, item: Pattern, line: Line) -> Step:
        match item:
            case Capture(name, tests) if name.isdigit():
                return Step(
                    SPELT if tests is None else INFLECTED, int(name) - 1, 0, self._choice(tests, line)
                )
            case Not(tests):
                return Step(NOT, 1, 1, self._choice(tests, line))
            case Repeat(Capture() | Not()):
                raise line.error("only a gap can be repeated")
            case Repeat(tests, least, most):
                if max(least, most or 0) > MAX_GAP:
                    raise line.error(f"a gap's bounds rise, and end by {MAX_GAP}")
                return Step(GAP, least, MAX_GAP if most is None else most, self._choice(tests, line))
        return Step(GAP, 1, 1, self._choice(item, line))

    def _steps(self, line: Line, scheme: Scheme) -> list[Step]:
        if self.conditions.grammar.format_of(line.path) == 1:  # where | binds tighter than a space
            line = replace(line, text=re.sub(CHOICE, lambda found: f"({found[0]})", line.text))
        steps = [self._step(item, line) for item in series(self.parser.parse(line))]
        words = sorted(step.least for step in steps if step.action <= INFLECTED)
        scheme.size = scheme.size or len(words)
        if not words or words != list(range(scheme.size)):
            raise line.error(f"an order has each of the components 1 to {max(scheme.size, 1)} once")
        if sum(step.action == GAP and step.least < step.most for step in steps) > MAX_GAPS:
            raise line.error(f"an order has at most {MAX_GAPS} gaps of varying length")
        return steps
