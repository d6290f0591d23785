"""Reads the cascade's levels and rules, and lays them out for core/patterns/matcher.pyx."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from eustime_fst.core.base import container
from eustime_fst.errors import near_miss
from eustime_fst.grammar import compiled_cascade
from eustime_fst.grammar.compiler.regex import RegexCompiler
from eustime_fst.grammar.compiler.rule_files import Block, Line, read_blocks
from eustime_fst.grammar.compiler.syntax.constraints import ConstraintCompiler
from eustime_fst.grammar.compiler.syntax.int_tables import pack_rows
from eustime_fst.grammar.compiler.syntax.patterns import ChunkTest, Compiled, Parser, Pattern, Symbol
from eustime_fst.grammar.compiler.syntax.token_tests import ALL, TokenTestCompiler
from eustime_fst.grammar.compiler.syntax.units import UnitTables
from eustime_fst.grammar.sources import Grammar

#: Bit 0 negates, and bit 1 looks left.
CONTEXTS = {"before": 0, "not-before": 1, "after": 2, "not-after": 3}
KEYWORDS = ("match", *CONTEXTS, "chunk", "do", "yes", "no")
MAX_LEVELS = 64


@dataclass
class Rule:
    name: str
    line: Line
    labels: tuple[str, ...]
    pattern: Compiled
    contexts: list[tuple[int, Compiled]]
    actions: list[Line]
    examples: list[tuple[bool, Line]]
    #: Each label that its patterns test, and where.
    reads: list[tuple[str, Line]]

    def captures(self, with_contexts: bool = False) -> list[str]:
        patterns = [self.pattern, *(compiled for _, compiled in self.contexts if with_contexts)]
        symbols = (symbol for compiled in patterns for _, arcs in compiled.states for symbol, _ in arcs)
        return sorted({symbol.value for symbol in symbols if isinstance(symbol.value, str)})

    def chunk_tests(self) -> Iterator[ChunkTest]:
        for compiled in (self.pattern, *(compiled for _, compiled in self.contexts)):
            for _, arcs in compiled.states:
                yield from (symbol.value for symbol, _ in arcs if isinstance(symbol.value, ChunkTest))


@dataclass
class Level:
    name: str
    keeps_all: bool = False
    rules: list[Rule] = field(default_factory=list)


class CascadeCompiler:
    def __init__(self, grammar: Grammar, expressions: RegexCompiler) -> None:
        self.grammar = grammar
        self.conditions = TokenTestCompiler(grammar, expressions)
        self.parser = Parser(self.conditions)
        self.constraints = ConstraintCompiler(grammar, self.conditions)
        self.units = UnitTables(grammar, self.conditions)
        self.levels: dict[str, Level] = {}
        level, path = None, None
        for block in read_blocks(grammar, "fst/cascade/*.rules", ("level", "define", "rule")):
            if block.keyword == "level":
                level, path = self._level(block), block.header.path
            elif block.keyword == "define":
                name, text = block.definition()
                if name in self.parser.definitions:
                    raise block.header.error(f"${name} is defined twice")
                self.parser.definitions[name] = self.parser.parse(text)
            elif level is None or path != block.header.path:
                raise block.header.error("a rule needs a level line above it, in the same file")
            else:
                self.add_rule(level, block)

    def _level(self, block: Block) -> Level:
        name, rest = block.named()
        if rest.text not in ("", "all", "longest") or block.body:
            raise rest.error("expected: level NAME, or level NAME all")
        level = self.levels.setdefault(name, Level(name))
        level.keeps_all |= rest.text == "all"
        if len(self.levels) > MAX_LEVELS:
            raise block.header.error(f"a cascade has at most {MAX_LEVELS} levels")
        return level

    def add_rule(self, level: Level, block: Block) -> None:
        name, _ = block.named()
        if any(rule.name == name for rule in level.rules):
            raise block.header.error(f"the level {level.name} has two rules named {name}")
        lines: dict[str, list[Line]] = {keyword: [] for keyword in KEYWORDS}
        for line in block.body:
            keyword, rest = line.split()
            if keyword not in lines:
                raise line.error(
                    f"expected one of {', '.join(KEYWORDS)}, not {keyword}{near_miss(keyword, KEYWORDS)}"
                )
            lines[keyword].append(rest)
        if not lines["match"]:
            raise block.header.error(f"the rule {name} has no match line")
        read = len(self.parser.labels)
        choices: Pattern = [piece for line in lines["match"] for piece in ("|", *self.parser.parse(line))]
        pattern = self.parser.compile(choices[1:], lines["match"][0])
        if pattern.first()[1]:
            raise lines["match"][0].error(f"the rule {name} can match no token at all")
        contexts = [
            (kind, self.parser.compile(self.parser.parse(line), line, backward=kind >= CONTEXTS["after"]))
            for keyword, kind in CONTEXTS.items()
            for line in lines[keyword]
        ]
        labels = (name, *(label for line in lines["chunk"] for label in line.text.split()))
        examples = [(keyword == "yes", line) for keyword in ("yes", "no") for line in lines[keyword]]
        reads = self.parser.labels[read:]
        level.rules.append(Rule(name, block.header, labels, pattern, contexts, lines["do"], examples, reads))

    def _check_labels(self) -> None:
        labels: set[str] = set()
        for level in self.levels.values():
            for label, line in (read for rule in level.rules for read in rule.reads):
                if label not in labels:
                    raise line.error(
                        f"no level before {level.name} makes a chunk {label}{near_miss(label, labels)}"
                    )
            labels.update(label for rule in level.rules for label in rule.labels)
        for label, line in self.parser.labels:
            if label not in labels:
                raise line.error(f"no rule makes a chunk {label}{near_miss(label, labels)}")

    def to_bytes(self) -> bytes:
        self._check_labels()
        rules = [(at, rule) for at, level in enumerate(self.levels.values()) for rule in level.rules]
        layout = _Layout(rules, len(self.conditions.tests))
        levels = []
        for at, level in enumerate(self.levels.values()):
            first = sum(earlier < at for earlier, _ in rules)
            tests = {test for rule in level.rules for test in rule.chunk_tests()}
            needs = {rules[number][0] for test in tests for number in layout.chunk_test(test, at)[1]}
            levels.append([first, first + len(level.rules), level.keeps_all, *sorted(needs)])
        header, sections = self.conditions.tables()
        sections |= self.units.tables([rule.labels for _, rule in rules])
        names = {Path(self.grammar.path(name)): name for name in self.grammar.names("fst/cascade/*.rules")}
        header |= {
            "captures": list(layout.captures),
            "levels": list(self.levels),
            "rules": [
                (
                    rule.name,
                    at,
                    rule.labels,
                    [line.text for line in rule.actions],
                    names.get(rule.line.path, ""),
                    rule.line.number,
                    rule.captures(),
                )
                for at, rule in rules
            ],
            "definitions": {
                name: symbols[0].value << 2 | symbols[0].action
                for name, pattern in self.parser.definitions.items()
                if len(symbols := [piece for piece in pattern if piece not in ("(", ")")]) == 1
                and isinstance(symbols[0], Symbol)
                and symbols[0].action <= ALL
                and isinstance(symbols[0].value, int)
            },
            "classes": self.conditions.classes,
        }
        sections |= {
            "header": json.dumps(header, separators=(",", ":")).encode(),
            "states": pack_rows(layout.states),
            "rules": pack_rows(layout.rules),
            "levels": pack_rows(levels),
            "rule_levels": pack_rows([[at for at, _ in rules]]),
            "chunk_tests": pack_rows(
                (*test.last, *found) for (test, _), (_, found) in layout.chunk_tests.items()
            ),
            "openers": pack_rows(layout.openers),
            "followers": pack_rows(layout.followers),
        }
        sections |= self.constraints.sections()
        return container.pack(compiled_cascade.KIND, compiled_cascade.VERSION, sections)


class _Layout:
    """The rules' automata in one table, and the index of where each rule can start."""

    def __init__(self, rules: list[tuple[int, Rule]], test_count: int) -> None:
        self.sources = rules
        self.states: list[list[int]] = []
        self.rules: list[list[int]] = []
        self.captures: dict[str, int] = {}
        #: For a chunk test in a level: its number, and the earlier rules whose chunks pass it.
        self.chunk_tests: dict[tuple[ChunkTest, int], tuple[int, list[int]]] = {}
        self.openers: list[list[int]] = [[] for _ in range(test_count)]
        self.followers: list[list[int]] = [[] for _ in rules]
        for number, (level, rule) in enumerate(rules):
            row = [self._add(rule.pattern, level)]
            for kind, context in rule.contexts:
                row += [kind, self._add(context, level)]
            self.rules.append(row)
            for _, value in rule.pattern.first()[0]:
                if isinstance(value, ChunkTest):
                    for earlier in self.chunk_test(value, level)[1]:
                        self.followers[earlier].append(number)
                elif isinstance(value, int):
                    self.openers[value].append(number)

    def chunk_test(self, test: ChunkTest, level: int) -> tuple[int, list[int]]:
        if (test, level) not in self.chunk_tests:
            found = [
                at for at, (made, rule) in enumerate(self.sources) if made < level and test.fits(rule.labels)
            ]
            self.chunk_tests[test, level] = len(self.chunk_tests), found
        return self.chunk_tests[test, level]

    def _add(self, compiled: Compiled, level: int) -> int:
        start = len(self.states)
        for final, arcs in compiled.states:
            row = [int(final)]
            for (action, value), target in arcs:
                if isinstance(value, ChunkTest):
                    value = self.chunk_test(value, level)[0]
                elif isinstance(value, str):
                    value = self.captures.setdefault(value, len(self.captures))
                row += [action, value, start + target]
            self.states.append(row)
        return start
