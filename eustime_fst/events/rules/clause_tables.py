"""Lays the clause rules out for search.pyx, and refuses a name in them that the event layer does not know.

A test becomes a chain of checks and a question a chain of patterns. Each link says where to go on if it
holds, and where if it does not, so a chain is built from its end.
"""

from __future__ import annotations

from array import array
from collections.abc import Collection
from typing import TYPE_CHECKING

from eustime_fst.errors import GrammarError, NetError, near_miss
from eustime_fst.events.allowed_values import ATTRIBUTES, LABELS, MARKS, ROLES, SCALES
from eustime_fst.events.rules import search
from eustime_fst.events.rules.search import FAIL, HOPS, OPERATIONS, PASS
from eustime_fst.events.values import FLAGS, NAMES, NUMBERS, QUESTIONS, SCALE_NUMBERS
from eustime_fst.grammar.compiled_clauses import (
    EDGE,
    FOCUS,
    FOUND,
    GIVEN,
    ClauseRule,
    Step,
    Test,
    Way,
    read_clause_rules,
)

if TYPE_CHECKING:
    from eustime_fst.events.rules.definitions import Definitions
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar

_PLACES = {FOCUS: HOPS["focus"], FOUND: HOPS["found"], GIVEN: HOPS["given"]}
_HOPS = {name: hop for name, hop in HOPS.items() if hop not in _PLACES.values()} | _PLACES
_MAX_HOPS = 31 // search.BITS
#: The marks that say that an attribute has a value, and those that relate a word to the one in question.
_PRESENT = {"event": "pos", "verb": "clause", "tensed": "tense", "name": "entity"}
_RELATIONS = ("agrees", "alike", "earlier", "in-phrase")
_STRETCHES = tuple(map(str, range(-search.MAX_STRETCH, search.MAX_STRETCH + 1)))


class UnknownName(Exception):
    pass


def _known(name: str, kind: str, names: Collection[str]) -> str:
    if name not in names:
        hint = near_miss(name, names) or f"; use one of {', '.join(names)}" * (0 < len(names) < 16)
        raise UnknownName(f"there is no {kind} {name}{hint}")
    return name


def _path(text: str) -> int:
    hops = [_HOPS[_known(name, "path", _HOPS)] for name in text.split(".") if name]
    if len(hops) > _MAX_HOPS:
        raise UnknownName(f"a path has at most {_MAX_HOPS} parts")
    return sum(hop << search.BITS * at for at, hop in enumerate(hops))


class ClauseTables:
    """Each array holds structs of search.pxd."""

    def __init__(self, grammar: Grammar, cascade: Cascade, definitions: Definitions) -> None:
        self._definitions, self._line = definitions, 0
        self.checks, self.steps, self.ways = array("q"), array("i"), array("i")
        self.answers, self.questions = array("i", (-1, 0, 0)), array("i", [~0] * len(QUESTIONS))
        try:
            self.rules = read_clause_rules(cascade.clause_rules)
            for number, rule in reversed(list(enumerate(self.rules))):
                try:
                    self._add(number, rule)
                except UnknownName as error:
                    place = grammar.path(rule.source), self._line
                    raise GrammarError(f"rule {rule.name}: {error}", *place) from None
            self.checks = array("I", [value & 0xFFFFFFFF for value in self.checks])
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
            raise NetError("the cascade's clause rules are corrupt", None) from None

    def _add(self, number: int, rule: ClauseRule) -> None:
        """Put a rule before those that its question has."""
        self._line = rule.line
        question = QUESTIONS.index(_known(rule.question, "question", QUESTIONS))
        label = NUMBERS[_known(rule.label, "label", LABELS.get(rule.question, ()))] if rule.label else 0
        passed, failed = ~(len(self.answers) // 3), self.questions[question]
        self.answers.extend((number, _path(rule.answer), label))
        for keyword, self._line, ways in reversed(rule.conditions):
            fits, start = (failed, passed) if keyword == "unless" else (passed, failed)
            for way in reversed(ways):
                start = self._way(Way(*way), fits, start)
            passed = start
        self.questions[question] = passed

    def _way(self, way: Way, passed: int, failed: int) -> int:
        bounds = [len(self.steps) // 4]
        for side in (way.left, way.right):
            if len(side) > search.MAX_STEPS:
                raise UnknownName(f"a pattern has at most {search.MAX_STEPS} parts on each side")
            for test, place, least, most in (Step(*step) for step in side):
                if place == EDGE:
                    self.steps.extend((search.EDGE, 0, 0, False))
                else:
                    finds = place == FOUND and least == 1
                    self.steps.extend((self._test(test), least, most or search.MAX_GAP, finds))
            bounds.append(len(self.steps) // 4)
        self.ways.extend((passed, failed, _PLACES[way.place], self._test(way.test), *bounds))
        return len(self.ways) // 7 - 1

    def _test(self, test: Test, passed: int = PASS, failed: int = FAIL, path: str = "") -> int:
        kind, *parts = test
        if kind == "all":
            for part in reversed(parts):
                passed = self._test(part, passed, failed, path)
            return passed
        if kind == "any":
            for part in reversed(parts):
                failed = self._test(part, passed, failed, path)
            return failed
        if kind == "not":
            return self._test(parts[0], failed, passed, path)
        if kind == "at":
            return self._test(parts[1], passed, failed, f"{path}.{parts[0]}")
        operation, argument, values = self._check(kind, *parts)
        bits = sum(1 << value for value in set(values))
        self.checks.extend((passed, failed, OPERATIONS[operation], _path(path), argument))
        self.checks.extend([bits >> shift & 0xFFFFFFFF for shift in range(0, 128, 32)])
        return len(self.checks) // 9 - 1

    def _check(self, kind: str, name: str, values: Collection[str] = ()) -> tuple[str, int, Collection[int]]:
        """An operation, its argument, and the values that pass."""
        if kind == "word":
            return "passes", self._definitions.words.checked(int(name)), ()
        if kind == "is":
            return "same_as", _PLACES[name], ()
        if kind == "mark":
            return self._mark(name)
        if _known(name, "attribute", (*ATTRIBUTES, *SCALES, "stretch")) == "stretch":
            return "stretch", 0, [_STRETCHES.index(_known(each, "stretch", _STRETCHES)) for each in values]
        allowed = {*(ATTRIBUTES.get(name) or SCALES[name]), "NONE"}
        numbers = [NUMBERS[_known(value, name, sorted(allowed))] for value in values]
        if name in ATTRIBUTES:
            return "valued", list(ATTRIBUTES).index(name), numbers
        return "scaled", SCALE_NUMBERS[name], numbers

    def _mark(self, name: str) -> tuple[str, int, Collection[int]]:
        if name in _PRESENT:
            return "valued", list(ATTRIBUTES).index(_PRESENT[name]), range(1, len(NAMES))
        if name in MARKS:
            return "marked", FLAGS[name], ()
        if name in _RELATIONS:
            return name.replace("-", "_"), 0, ()
        _known(name, "mark or role", (*_PRESENT, *MARKS, *_RELATIONS, *ROLES, *self._definitions.roles))
        return self._check("word", str(self._definitions.role(name)))
