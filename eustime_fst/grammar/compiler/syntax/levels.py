"""Reads the cascade's levels and their rules."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.namesakes import format_1_names, hidden_blocks, is_users, keyed
from eustime_fst.grammar.compiler.rule_files import NAME, OFF, Block, Line, read_blocks
from eustime_fst.grammar.compiler.syntax.pattern_automata import Compiled, compile_pattern
from eustime_fst.grammar.compiler.syntax.patterns import Choice, ChunkTest, Parser
from eustime_fst.grammar.compiler.syntax.sections import read_sections
from eustime_fst.grammar.compiler.syntax.token_tests import TokenTestCompiler
from eustime_fst.grammar.sources import OWN, Grammar

#: Bit 0 negates, and bit 1 looks left.
CONTEXTS = {"before": 0, "not-before": 1, "after": 2, "not-after": 3}
KEYWORDS = ("match", *CONTEXTS, "chunk", "do", "yes", "no")
MAX_LEVELS = 64
BLOCKS = ("level", "define", "rule")
SOURCES = "fst/cascade/*.rules"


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
    #: Each label that it gives, and where.
    gives: list[tuple[str, Line]]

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
    #: The labels of the rules that are switched off, which later rules may still test.
    silent: set[str] = field(default_factory=set)


def _labels(block: Block) -> list[str]:
    """A rule's name, then the labels that it gives."""
    chunks = (line for keyword, line in block.lines(KEYWORDS) if keyword == "chunk")
    return [block.named()[0], *(label for line in chunks for label in line.text.split())]


class Levels:
    def __init__(self, grammar: Grammar, tests: TokenTestCompiler) -> None:
        self.grammar, self.tests = grammar, tests
        self._blocks = read_blocks(grammar, SOURCES, BLOCKS, keep_off=True)
        hidden = list(hidden_blocks(grammar, "fst/cascade/", BLOCKS))
        self.parser = Parser(tests, self._blocks, hidden)
        rules = [block for block in (*self._blocks, *hidden) if block.keyword in ("rule", OFF)]
        shipped = {label for block in rules if not is_users(grammar, block) for label in _labels(block)}
        #: Labels that no rule need give: those of a replaced file, and those that format 1 knew.
        self._former = {label for block in hidden if block.keyword == "rule" for label in _labels(block)}
        self._former |= (known := format_1_names(grammar, "label"))
        given = {label for block in rules if is_users(grammar, block) for label in _labels(block)[1:]}
        added = {block.named()[0] for block in rules if block.is_added}
        self.parser.own_labels = {name + OWN for name in (added & shipped) - given - known}
        self.levels: dict[str, Level] = {}

    def read(self) -> None:
        self.parser.definitions()
        for section in read_sections(self.grammar, self._blocks, "level", "all", MAX_LEVELS):
            level = self.levels[section.name] = Level(section.name, section.has_option)
            level.silent |= self._former
            keyed(self.grammar, "rule", [block for block in section.rules if block.keyword != OFF])
            # A user's rule wins a tie. That is the earlier rule or, where all matches are kept, the later.
            for block in sorted(section.rules, key=lambda block: block.is_added == level.keeps_all):
                if block.keyword == OFF:
                    level.silent.update(_labels(block))
                else:
                    self.add_rule(level, block)

    def add_rule(self, level: Level, block: Block) -> None:
        name, _ = block.named()
        lines: dict[str, list[Line]] = {keyword: [] for keyword in KEYWORDS}
        for keyword, rest in block.lines(KEYWORDS):
            lines[keyword].append(rest)
        if not lines["match"]:
            raise block.header.error(f"the rule {name} has no match line")
        read, parse, regex = len(self.parser.labels), self.parser.parse, self.tests.expressions
        pattern = compile_pattern(Choice(tuple(map(parse, lines["match"]))), lines["match"][0], regex)
        if pattern.first()[1]:
            raise lines["match"][0].error(f"the rule {name} can match no token at all")
        contexts = []
        for keyword, kind in CONTEXTS.items():
            for line in lines[keyword]:
                contexts.append((kind, compile_pattern(parse(line), line, regex, kind >= CONTEXTS["after"])))
                if contexts[-1][1].holds_anywhere():
                    always = "never" if keyword.startswith("not") else "always"
                    self.grammar.mistake(line.error(f"this needs no token, so the context {always} holds"))
        gives = [(label, line) for line in lines["chunk"] for label in line.text.split()]
        for label, line in gives:
            if not NAME.fullmatch(label):
                self.grammar.mistake(line.error(f"{label} is no label; spaces separate labels"))
        own = self.parser.label(name, block.header.path) if block.is_added else name
        labels = (own, *(label for label, _ in gives))
        examples = [(keyword == "yes", line) for keyword in ("yes", "no") for line in lines[keyword]]
        reads = self.parser.labels[read:]
        level.rules.append(
            Rule(name, block.header, labels, pattern, contexts, lines["do"], examples, reads, gives)
        )

    def check_labels(self) -> None:
        labels: set[str] = set()
        for level in self.levels.values():
            for label, line in (read for rule in level.rules for read in rule.reads):
                if label not in labels:
                    raise line.error(
                        f"no level before {level.name} makes a chunk {label}{near_miss(label, labels)}"
                    )
            labels.update(level.silent, *(rule.labels for rule in level.rules))
        for label, line in self.parser.labels:
            if label not in labels:
                raise line.error(f"no rule makes a chunk {label}{near_miss(label, labels)}")
