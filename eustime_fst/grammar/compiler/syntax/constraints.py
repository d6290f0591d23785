"""Reads the constraint rules and the chooser's views, and lays them out for core/tagger/constraints.pyx."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, field
from pathlib import Path

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.rule_files import NAME, Block, Line, read_blocks
from eustime_fst.grammar.compiler.syntax.int_tables import pack_rows
from eustime_fst.grammar.compiler.syntax.token_tests import ALL, ANY, BODY, CHOSEN, TokenTestCompiler
from eustime_fst.grammar.sources import Grammar

SOURCES = "fst/disambiguation/*.rules"
#: In the order of core/tagger/tagging_state.pxd.
VIEWS = ("class", "inflection", "agreement", "clause", "verb", "subject", "boundary")
KEYWORDS = ("select", "remove", "if", "unless", "named", "respelt", "yes", "no")
#: As in core/tagger/constraints.pyx.
EDGE, REACH, MAX_TIERS, MAX_EVIDENCE, SIGNS = 3, 15, 32, 32, 32

_PIECE = re.compile(rf"\[{BODY}\]|\${NAME.pattern}|\||[^\s\[|]+|\S")
_PLACE = re.compile(r"([-+]?[0-9]{1,3})(\.\.)?")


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


class _Reader:
    """The pieces of one line."""

    def __init__(self, line: Line) -> None:
        self.line, self.pieces = line, list(_PIECE.finditer(line.text))[::-1]
        self.offset = 0

    def take(self) -> str:
        self.offset = self.pieces[-1].start() if self.pieces else len(self.line.text)
        return self.pieces.pop()[0] if self.pieces else ""

    def skip(self, word: str) -> bool:
        return bool(self.pieces and self.pieces[-1][0] == word and self.take())

    def finish(self) -> None:
        if piece := self.take():
            raise self.line.error(f"{piece} is not expected here", self.offset)


class ConstraintCompiler:
    def __init__(self, grammar: Grammar, conditions: TokenTestCompiler) -> None:
        self.grammar, self.conditions = grammar, conditions
        self.definitions: dict[str, list[int]] = {}
        self.evidence: dict[int, int] = {}
        #: The choices of tests that searches look for or stop at, numbered.
        self.searched: dict[tuple[int, ...], int] = {}
        self.tiers: dict[str, Tier] = {}
        tier, path = None, None
        for block in read_blocks(grammar, SOURCES, ("tier", "define", "rule")):
            if block.keyword == "tier":
                tier, path = self._tier(block), block.header.path
            elif block.keyword == "define":
                name, text = block.definition()
                if name in self.definitions:
                    raise block.header.error(f"${name} is defined twice")
                self.definitions[name] = self._whole(text)
            elif tier is None or path != block.header.path:
                raise block.header.error("a rule needs a tier line above it, in the same file")
            else:
                tier.rules.append(self._rule(block))

    @property
    def ordered(self) -> list[Tier]:
        return sorted(self.tiers.values(), key=lambda tier: not tier.early)

    @property
    def rules(self) -> list[Constraint]:
        return [rule for tier in self.ordered for rule in tier.rules]

    def _tier(self, block: Block) -> Tier:
        name, rest = block.named()
        if rest.text not in ("", "early") or block.body:
            raise rest.error("expected: tier NAME, or tier NAME early")
        tier = self.tiers.setdefault(name, Tier(name, False))
        tier.early |= rest.text == "early"
        if len(self.tiers) > MAX_TIERS:
            raise block.header.error(f"a grammar has at most {MAX_TIERS} tiers")
        return tier

    def _choice(self, reader: _Reader) -> list[int]:
        """Tests joined by |, each as its number and its mode."""
        line, piece = reader.line, reader.take()
        if piece == ":edge":
            tests = [EDGE]
        elif piece[:1] == "$":
            if piece[1:] not in self.definitions:
                hint = near_miss(piece[1:], self.definitions)
                raise line.error(f"{piece} is not defined{hint}", reader.offset)
            tests = self.definitions[piece[1:]]
        elif len(piece) > 1 and piece[0] == "[":
            body = Line(piece[1:-1], line.path, line.number, line.column + reader.offset + 1)
            mode, test = self.conditions.test(body)
            tests = [test << 2 | (ANY if mode == CHOSEN else mode)]
        else:
            raise line.error("expected a test in brackets, a $Name or :edge", reader.offset)
        while reader.skip("|"):
            tests = tests + self._choice(reader)
        return tests

    def _whole(self, line: Line) -> list[int]:
        reader = _Reader(line)
        tests = self._choice(reader)
        reader.finish()
        return tests

    def _readings(self, line: Line) -> list[int]:
        tests = self._whole(line)
        if any(test & 3 in (ALL, EDGE) for test in tests):
            raise line.error("this line describes single readings, so it takes neither all nor :edge")
        return [test >> 2 for test in tests]

    def _sign(self, tests: list[int]) -> int:
        """Choices may share a sign: it only spares the core the words that pass none of their tests."""
        return self.searched.setdefault(tuple(tests), len(self.searched)) % SIGNS

    def _condition(self, line: Line, negated: bool) -> list[list[int]]:
        reader, steps = _Reader(line), list[list[int]]()
        while not steps or reader.skip("then"):
            place = _PLACE.fullmatch(reader.take())
            if not place or abs(int(place[1])) > REACH or (place[2] and not int(place[1])):
                cause = f"expected a place from -{REACH} to {REACH}, such as -1, or 1.. to look further"
                raise line.error(cause, reader.offset)
            tests = self._choice(reader)
            barriers = self._choice(reader) if place[2] and reader.skip("until") else []
            signs = [self._sign(tests), self._sign(barriers)] if place[2] else [0, 0]
            head = [int(place[1]) + REACH, bool(place[2]), negated, False, *signs]
            steps.append([*head, len(tests), *tests, *barriers])
        reader.finish()
        steps[-1][3] = True
        return steps

    def _rule(self, block: Block) -> Constraint:
        name, _ = block.named()
        if any(rule.name == name for rule in self.rules):
            raise block.header.error(f"there are two rules named {name}")
        lines = [line.split() for line in block.body]
        for (keyword, _), line in zip(lines, block.body, strict=True):
            if keyword not in KEYWORDS:
                hint = near_miss(keyword, KEYWORDS)
                raise line.error(f"expected one of {', '.join(KEYWORDS)}, not {keyword}{hint}")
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
        names = {Path(self.grammar.path(name)): name for name in self.grammar.names(SOURCES)}
        header = {
            "tiers": [(tier.name, tier.early) for tier in tiers],
            "constraints": [
                (rule.name, at, names.get(rule.line.path, ""), rule.line.number) for at, rule in rules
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
