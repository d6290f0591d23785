"""Reads the constraint rules and the chooser's views, and lays them out for core/tagger/constraints.pyx."""

from __future__ import annotations

import json
from dataclasses import dataclass, field

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.namesakes import hidden_blocks, keyed
from eustime_fst.grammar.compiler.rule_files import Block, Line, read_blocks
from eustime_fst.grammar.compiler.syntax.constraint_contexts import EDGE, REACH, coded_tests, read_context
from eustime_fst.grammar.compiler.syntax.int_tables import pack_rows
from eustime_fst.grammar.compiler.syntax.patterns import Parser
from eustime_fst.grammar.compiler.syntax.sections import read_sections
from eustime_fst.grammar.compiler.syntax.token_tests import ALL, TokenTestCompiler
from eustime_fst.grammar.sources import Grammar

BLOCKS = ("tier", "define", "rule")
SOURCES = "fst/disambiguation/*.rules"
#: In the order of core/tagger/tagging_state.pxd.
VIEWS = ("class", "inflection", "agreement", "clause", "verb", "subject", "boundary")
KEYWORDS = ("select", "remove", "if", "unless", "named", "respelt", "yes", "no")
#: As in core/tagger/constraints.pyx.
MAX_TIERS, MAX_EVIDENCE, SIGNS = 32, 32, 32


@dataclass
class Constraint:
    name: str
    line: Line
    selects: bool
    targets: list[int]
    steps: list[list[int]]
    examples: list[tuple[bool, Line]]
    #: One more than the number of its test on the document's names, or 0.
    evidence: int = 0
    respelt: bool = False


@dataclass
class Tier:
    name: str
    early: bool
    rules: list[Constraint] = field(default_factory=list)


class ConstraintCompiler:
    def __init__(self, grammar: Grammar, conditions: TokenTestCompiler) -> None:
        self.grammar, self.conditions = grammar, conditions
        blocks = read_blocks(grammar, SOURCES, BLOCKS)
        keyed(grammar, "rule", [block for block in blocks if block.keyword == "rule"])
        self.parser = Parser(conditions, blocks, hidden_blocks(grammar, "fst/disambiguation/", BLOCKS))
        self.parser.definitions()
        self.evidence: dict[int, int] = {}
        #: The choices of tests that searches look for or stop at, numbered.
        self.searched: dict[tuple[int, ...], int] = {}
        self.tiers: dict[str, Tier] = {}
        for section in read_sections(grammar, blocks, "tier", "early", MAX_TIERS):
            tier = self.tiers[section.name] = Tier(section.name, section.has_option)
            # The earlier rule acts first, so a user's goes before the shipped ones.
            for block in sorted(section.rules, key=lambda block: not block.is_added):
                tier.rules.append(self._rule(block))

    @property
    def ordered(self) -> list[Tier]:
        return sorted(self.tiers.values(), key=lambda tier: not tier.early)

    @property
    def rules(self) -> list[Constraint]:
        return [rule for tier in self.ordered for rule in tier.rules]

    def _readings(self, line: Line) -> list[int]:
        tests = coded_tests(self.parser.parse(line), line)
        if any(test & 3 in (ALL, EDGE) for test in tests):
            raise line.error("this line describes single readings, so it takes neither all nor :edge")
        return [test >> 2 for test in tests]

    def _sign(self, tests: list[int]) -> int:
        """Choices may share a sign: it only spares the core the words that pass none of their tests."""
        return self.searched.setdefault(tuple(tests), len(self.searched)) % SIGNS

    def _condition(self, line: Line, negated: bool) -> list[list[int]]:
        steps = []
        for offset, tests, barriers in read_context(self.parser, line):
            signs = [0, 0] if barriers is None else [self._sign(tests), self._sign(barriers)]
            head = [offset + REACH, barriers is not None, negated, False, *signs]
            steps.append([*head, len(tests), *tests, *(barriers or ())])
        steps[-1][3] = True
        return steps

    def _rule(self, block: Block) -> Constraint:
        name, _ = block.named()
        lines = block.lines(KEYWORDS)
        actions = [(keyword, rest) for keyword, rest in lines if keyword in ("select", "remove")]
        if len(actions) != 1:
            raise block.header.error(f"the rule {name} needs one select or remove line")
        rule = Constraint(
            name, block.header, actions[0][0] == "select", self._readings(actions[0][1]), [], []
        )
        for keyword, rest in lines:
            if keyword in ("if", "unless"):
                rule.steps += self._condition(rest, keyword == "unless")
            elif keyword in ("yes", "no"):
                rule.examples.append((keyword == "yes", rest))
            elif keyword in ("named", "respelt"):
                tests = self._readings(rest)
                if rule.evidence or len(tests) > 1:
                    raise rest.error("a rule has one named or respelt line, with one test")
                rule.evidence = self.evidence.setdefault(tests[0], len(self.evidence) + 1)
                rule.respelt = keyword == "respelt"
                if rule.evidence > MAX_EVIDENCE:
                    raise rest.error(f"named and respelt lines have at most {MAX_EVIDENCE} different tests")
        return rule

    def _views(self) -> list[int]:
        """For each tag, a bit for each view that shows it."""
        tags = self.conditions.tags
        bits = dict.fromkeys(tags, 0)
        for row in self.grammar.rows("fst/disambiguation/*.tsv", ("view", "shows")):
            if row["view"] not in VIEWS:
                raise row.error(f"the view is one of {', '.join(VIEWS)}, not {row['view']}")
            for member in row["shows"].split():
                shown = [name for name, tag in tags.items() if member in (name, tag.group)]
                if not shown:
                    raise row.error(f"{member} is neither a tag nor a group{near_miss(member, tags)}")
                for name in shown:
                    bits[name] |= 1 << VIEWS.index(row["view"])
        return list(bits.values())

    def sections(self) -> dict[str, bytes]:
        """What `morphology.tagger.Tagger` reads from the compiled cascade."""
        tiers = self.ordered
        rules = [(at, rule) for at, tier in enumerate(tiers) for rule in tier.rules]
        header = {
            "tiers": [(tier.name, tier.early) for tier in tiers],
            "constraints": [
                (rule.name, at, self.grammar.name_of(rule.line.path), rule.line.number) for at, rule in rules
            ],
        }
        signs: list[set[int]] = [set() for _ in range(SIGNS)]
        for tests, number in self.searched.items():
            signs[number % SIGNS].update(test >> 2 for test in tests if test != EDGE)
        return {
            "search_signs": pack_rows(map(sorted, signs)),
            "tiers": json.dumps(header, separators=(",", ":")).encode(),
            "constraints": pack_rows(
                (at, rule.selects, rule.evidence, rule.respelt, len(rule.steps), *rule.targets)
                for at, rule in rules
            ),
            "constraint_steps": pack_rows(step for _, rule in rules for step in rule.steps),
            "name_evidence": pack_rows([self.evidence]),
            "tag_views": pack_rows([self._views()]),
        }
