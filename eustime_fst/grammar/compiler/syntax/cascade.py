"""Compiles all that reads sentences into one file, laid out for core/patterns/ and core/tagger/."""

from __future__ import annotations

import json

from eustime_fst.core.base import container
from eustime_fst.grammar import compiled_cascade
from eustime_fst.grammar.compiled_cascade import EVENT_LEVELS
from eustime_fst.grammar.compiler.regex import RegexCompiler
from eustime_fst.grammar.compiler.syntax.clause_rules import ClauseRules
from eustime_fst.grammar.compiler.syntax.constraints import ConstraintCompiler
from eustime_fst.grammar.compiler.syntax.entity_words import entity_words
from eustime_fst.grammar.compiler.syntax.event_words import EventWords
from eustime_fst.grammar.compiler.syntax.idle_rules import review_labels
from eustime_fst.grammar.compiler.syntax.int_tables import pack_rows
from eustime_fst.grammar.compiler.syntax.levels import Levels, Rule
from eustime_fst.grammar.compiler.syntax.pattern_automata import Compiled
from eustime_fst.grammar.compiler.syntax.patterns import ChunkTest, Symbol, coded
from eustime_fst.grammar.compiler.syntax.token_tests import ALL, ANY, TokenTestCompiler
from eustime_fst.grammar.compiler.syntax.units import UnitTables
from eustime_fst.grammar.sources import Grammar


class CascadeCompiler:
    def __init__(self, grammar: Grammar, expressions: RegexCompiler) -> None:
        self.grammar = grammar
        self.conditions = TokenTestCompiler(grammar, expressions)
        self.constraints = ConstraintCompiler(grammar, self.conditions)
        self.units = UnitTables(grammar, self.conditions)
        self.reader = Levels(grammar, self.conditions)
        self.parser, self.levels = self.reader.parser, self.reader.levels
        self.event_words = EventWords(grammar, self.parser)
        self.reader.read()
        self.clauses = ClauseRules(grammar, self.conditions)
        for row in self.units.chunks:
            row.cells["chunk"] = self.parser.label(row["chunk"], row.path)

    def to_bytes(self) -> bytes:
        self.reader.check_labels()
        review_labels(
            self.grammar, self.levels, {row["chunk"] for row in self.units.chunks}, self.parser.labels
        )
        event_words = list(self.event_words.words())
        name_words = list(entity_words(self.grammar, self.parser))
        rules = [(at, rule) for at, level in enumerate(self.levels.values()) for rule in level.rules]
        layout = _Layout(rules, len(self.conditions.tests))
        levels = []
        for at, level in enumerate(self.levels.values()):
            first = sum(earlier < at for earlier, _ in rules)
            tests = {test for rule in level.rules for test in rule.chunk_tests()}
            needs = {rules[number][0] for test in tests for number in layout.chunk_test(test, at)[1]}
            levels.append([first, first + len(level.rules), level.keeps_all, *sorted(needs)])
        silent = set().union(*(level.silent for level in self.levels.values()))
        header, sections = self.conditions.tables()
        sections |= self.units.tables([rule.labels for _, rule in rules], silent)
        header |= {
            "captures": list(layout.captures),
            "levels": list(self.levels),
            "rules": [self._described(rule, at) for at, rule in rules],
            "definitions": {
                name: coded(pattern)
                for name, pattern in self.parser.definitions().items()
                if isinstance(pattern, Symbol) and pattern.action <= ALL
            },
            "event_words": event_words,
            "entity_words": name_words,
            "classes": self.conditions.class_values(),
        }
        sections |= {
            "header": json.dumps(header, separators=(",", ":")).encode(),
            "clause_rules": self.clauses.to_bytes(),
            "states": pack_rows(layout.states),
            "rules": pack_rows(layout.rules),
            "levels": pack_rows(levels),
            "rule_levels": pack_rows([[at for at, _ in rules]]),
            "chunk_tests": pack_rows(
                (*test.last, *found) for (test, _), (_, found) in layout.chunk_tests.items()
            ),
            "openers": pack_rows(layout.openers),
            "loners": pack_rows(map(sorted, layout.loners)),
            "seconds": pack_rows(map(sorted, layout.seconds)),
            "lasts": pack_rows(map(sorted, layout.lasts)),
            "start_traits": pack_rows(map(sorted, (layout.by_any, layout.before_chunks, layout.lone_chunks))),
            "followers": pack_rows(layout.followers),
        }
        sections |= self.constraints.sections()
        return container.pack(compiled_cascade.KIND, compiled_cascade.VERSION, sections)

    def _described(self, rule: Rule, level: int) -> tuple[object, ...]:
        """As `compiled_cascade.Rule`. Format 1 let an event's `do` line name a capture of a context."""
        source, captures = self.grammar.name_of(rule.line.path), rule.captures()
        if self.grammar.format_of(rule.line.path) == 1 and list(self.levels)[level].startswith(EVENT_LEVELS):
            captures = rule.captures(with_contexts=True)
        texts, lines = [line.text for line in rule.actions], [line.number for line in rule.actions]
        return rule.name, level, rule.labels, texts, source, rule.line.number, captures, lines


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
        #: For each test, the rules that it can match alone, and those whose second token it can be.
        self.loners: list[set[int]] = [set() for _ in range(test_count)]
        self.seconds: list[set[int]] = [set() for _ in range(test_count)]
        #: And those whose first chunk it can end.
        self.lasts: list[set[int]] = [set() for _ in range(test_count)]
        #: The rules that ask any reading there, those whose second item can be a chunk, and those that one
        #: chunk can match.
        self.by_any: set[int] = set()
        self.before_chunks: set[int] = set()
        self.lone_chunks: set[int] = set()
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
            self._index_pairs(number, rule.pattern)

    def _index_pairs(self, rule: int, pattern: Compiled) -> None:
        for first, target in pattern.ways_on(0)[0]:
            arcs, can_end = pattern.ways_on(target)
            mode = first.action
            if isinstance(first.value, ChunkTest):
                mode, test = first.value.last
                self.lasts[test].add(rule)
                if can_end:
                    self.lone_chunks.add(rule)
            elif can_end:
                self.loners[int(first.value)].add(rule)
            for second, _ in arcs:
                if isinstance(second.value, int):
                    self.seconds[second.value].add(rule)
                else:
                    self.before_chunks.add(rule)
            if ANY in (mode, *(second.action for second, _ in arcs)):
                self.by_any.add(rule)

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
