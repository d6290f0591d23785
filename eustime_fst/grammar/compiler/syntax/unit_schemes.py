"""Reads fst/units/*.rules: the schemes that say in which orders and forms a unit's words may stand."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.rule_files import Block, Line, read_blocks
from eustime_fst.grammar.compiler.syntax.token_tests import BODY, TokenTestCompiler
from eustime_fst.grammar.sources import Grammar

#: What a step does, as in core/patterns/unit_finder.pyx.
AS_SCHEME, SPELT, INFLECTED, GAP, NOT = range(5)
MAX_WORDS, MAX_STEPS, MAX_GAP, MAX_GAPS = 8, 16, 16, 4
KINDS = ("verbal", "fixed", "nominal", "number", "date", "name")
KEYWORDS = ("unit", "word", "sure", "ambiguous", "yes", "no")

_TEST = re.compile(rf"\[({BODY})\]|\$([^\W\d][\w-]*)")
#: Tests joined by |, of which a token must pass one.
CHOICE = rf"(?:\[{BODY}\]|\$[^\W\d][\w-]*)(?:\|(?:\[{BODY}\]|\$[^\W\d][\w-]*))*"
_STEP = re.compile(
    rf"(?:(?P<word>[1-9])|(?P<not>!))?(?P<choice>{CHOICE})?"
    r"(?P<repeat>[?*+]|\{(?P<least>[0-9]{1,3}),(?P<most>[0-9]{1,3})\})?(?:\s+|$)"
)
_REPEATS = {None: (1, 1), "?": (0, 1), "*": (0, MAX_GAP), "+": (1, MAX_GAP)}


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
        self.definitions: dict[str, tuple[int, ...]] = {}
        #: Each choice's tests, with their modes, and its number.
        self.choices: dict[tuple[int, ...], int] = {(): 0}
        blocks = list(read_blocks(grammar, "fst/units/*.rules", ("define", "scheme")))
        for block in blocks:
            if block.keyword == "define":
                name, line = block.definition()
                if name in self.definitions:
                    raise block.header.error(f"${name} is defined twice")
                self.definitions[name] = self._tests(line)
        for block in blocks:
            if block.keyword == "scheme":
                self._add_scheme(block)

    def _tests(self, line: Line) -> tuple[int, ...]:
        tests: list[int] = []
        if not re.fullmatch(r"[\s|]*", _TEST.sub("", line.text)) or not _TEST.search(line.text):
            raise line.error("expected tests in brackets, joined by |")
        for found in _TEST.finditer(line.text):
            if (name := found[2]) is None:
                mode, test = self.conditions.test(
                    replace(line, text=found[1], column=line.column + found.start(1))
                )
                tests.append(test << 2 | mode)
            elif name in self.definitions:
                tests += self.definitions[name]
            else:
                raise line.error(f"${name} is not defined{near_miss(name, self.definitions)}", found.start())
        return tuple(tests)

    def choice(self, line: Line) -> int:
        return self.choices.setdefault(self._tests(line) if line.text else (), len(self.choices))

    def label(self, kind: str, category: str, line: Line) -> tuple[str, str]:
        if kind not in KINDS:
            raise line.error(f"a unit's kind is one of {', '.join(KINDS)}, not {kind or 'nothing'}")
        for tag in category.split():
            if tag not in self.conditions.tags:
                raise line.error(f"the tag {tag} is not defined{near_miss(tag, self.conditions.tags)}")
        return kind, " ".join(category.split())

    def _add_scheme(self, block: Block) -> None:
        name, _ = block.named()
        if name in self.schemes:
            raise block.header.error(f"there are two schemes named {name}")
        scheme = self.schemes[name] = Scheme(name, block.header)
        for line in block.body:
            keyword, rest = line.split()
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
            elif keyword in ("yes", "no"):
                scheme.examples.append((keyword == "yes", rest))
            else:
                raise line.error(
                    f"expected one of {', '.join(KEYWORDS)}, not {keyword}{near_miss(keyword, KEYWORDS)}"
                )
        if not scheme.kind or not scheme.orders:
            raise block.header.error(f"the scheme {name} needs a unit line, and a sure or an ambiguous line")
        if any(word >= scheme.size for word in scheme.stand_ins):
            raise block.header.error(f"a word line of {name} names a component that its orders lack")

    def _steps(self, line: Line, scheme: Scheme) -> list[Step]:
        steps, at = [], 0
        while at < len(line.text):
            found = _STEP.match(line.text, at)
            if found is None or not (found["word"] or found["choice"]):
                raise line.error("expected a component's number or a test, and then a space", at)
            column = line.column + max(found.start("choice"), 0)
            choice = self.choice(replace(line, text=found["choice"] or "", column=column))
            if found["repeat"] and (found["word"] or found["not"]):
                raise line.error("only a gap can be repeated", at)
            if found["word"]:
                steps.append(Step(INFLECTED if choice else SPELT, int(found["word"]) - 1, 0, choice))
            else:
                least, most = _REPEATS.get(found["repeat"]) or (int(found["least"]), int(found["most"]))
                if not least <= most <= MAX_GAP:
                    raise line.error(f"a gap's bounds rise, and end by {MAX_GAP}", at)
                steps.append(Step(NOT if found["not"] else GAP, least, most, choice))
            at = found.end()
        words = sorted(step.least for step in steps if step.action <= INFLECTED)
        scheme.size = scheme.size or len(words)
        if not words or words != list(range(scheme.size)):
            raise line.error(f"an order has each of the components 1 to {max(scheme.size, 1)} once")
        if sum(step.action == GAP and step.least < step.most for step in steps) > MAX_GAPS:
            raise line.error(f"an order has at most {MAX_GAPS} gaps of varying length")
        return steps
