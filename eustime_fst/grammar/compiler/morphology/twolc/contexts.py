"""Finds which pairs a grammar allows, and writes each rule's contexts as an expression over them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from eustime_fst.grammar.compiler.morphology.twolc.pairs import BORDER, PLACE, Pair, Pairs, both, without
from eustime_fst.grammar.compiler.morphology.twolc.parser import (
    ANYWHERE,
    Context,
    Expression,
    Node,
    Rule,
    Source,
)
from eustime_fst.grammar.compiler.morphology.twolc.tokens import EDGE, HASH, Term


class Case(NamedTuple):
    """A rule with one value for each of its variables, and with its definitions written out."""

    rule: Rule
    centre: list[Term]
    contexts: list[Context]
    exceptions: list[Context]

    def terms(self) -> Iterator[Term]:
        stack: list[Expression] = [side for context in self.contexts + self.exceptions for side in context]
        stack = [*reversed(stack), *self.centre]
        while stack:
            part = stack.pop()
            if isinstance(part, Term):
                yield part
            else:
                stack += reversed(part.parts)

    def pair(self, term: Term) -> Pair | None:
        """The pair that a term spells out, if it names no set and leaves no side open."""
        if term.upper is None or term.lower is None or {term.upper, term.lower} & self.rule.names.sets.keys():
            return None
        return plain_pair(term)

    @property
    def is_default(self) -> bool:
        """Whether it only says that its pairs may stand anywhere."""
        return self.rule.arrow == "=>" and ANYWHERE in self.contexts and not self.exceptions


def plain_pair(term: Term) -> Pair | None:
    upper, lower = ("#" if side == HASH else side or "" for side in term[:2])
    return (upper, lower) if (upper or lower) and EDGE not in (upper, lower) else None


def cases_of(rule: Rule) -> Iterator[Case]:
    definitions = rule.names.definitions

    def bound(term: Term, values: dict[str, str]) -> Term:
        upper, lower = (side and values.get(side, side) for side in term[:2])
        return Term(upper, lower, term.alone, term.line)

    def written(part: Expression, values: dict[str, str], inside: tuple[str, ...] = ()) -> Expression:
        if isinstance(part, Node):
            return Node(part.operator, tuple(written(inner, values, inside) for inner in part.parts))
        term = bound(part, values)
        name = next((side for side in term[:2] if side in definitions), None)
        if name is None:
            return term
        if not term.alone:
            raise term.line.error(f"{name} is a definition: only a set or a symbol can be a side of a pair")
        if name in inside:
            raise term.line.error(f"{name} is defined by itself")
        return written(definitions[name], {}, (*inside, name))

    for values in rule.cases:
        centre = [bound(term, values) for term in rule.centre]
        if any(side in definitions for term in centre for side in term[:2]):
            raise centre[0].line.error("a rule is about pairs or sets of them, not about a definition")
        contexts, exceptions = (
            [(written(left, values), written(right, values)) for left, right in some]
            for some in (rule.contexts, rule.exceptions)
        )
        yield Case(rule, centre, contexts, exceptions)


def feasible_pairs(source: Source, cases: list[Case], lenient: bool) -> list[Pair]:
    """Those of the alphabet, and those that a rule spells out. `lenient` completes a partial alphabet."""
    listed = [pair for term in source.alphabet if (pair := plain_pair(term))]
    listed += [(symbol, "") for symbol in source.diacritics]
    found = list(listed)
    for case in cases:
        for term in case.terms():
            is_implied = term.alone and (lenient or term.upper in source.diacritics)
            if not is_implied and (pair := case.pair(term)):
                found.append(pair)
    if not lenient:
        return list(dict.fromkeys(found))
    centres = [(case, case.pair(term)) for case in cases for term in case.centre]
    limited = {pair for case, pair in centres if ">" in case.rule.arrow and not case.is_default}
    # A letter whose every pair is tied to a context must be itself elsewhere. A long symbol need not.
    settled = {upper for upper, lower in listed if len(upper) > 1 or (upper, lower) not in limited}
    settled |= {pair[0] for case, pair in centres if pair and case.is_default}
    symbols = [side for pair in found for side in pair]
    for case in cases:
        sides = (side for term in case.terms() for side in term[:2] if side and side not in (EDGE, HASH))
        symbols += [symbol for side in sides for symbol in case.rule.names.sets.get(side, [side])]
    return list(dict.fromkeys(found + [(s, s) for s in symbols if s and s not in settled]))


class Writer:
    def __init__(self, pairs: Pairs, case: Case) -> None:
        self.pairs, self.case = pairs, case

    def matching(self, term: Term) -> list[Pair]:
        sets = self.case.rule.names.sets
        upper, lower = (
            None if side is None else sets.get(side, ["#" if side == HASH else side]) for side in term[:2]
        )
        found = [
            p for p in self.pairs if (upper is None or p[0] in upper) and (lower is None or p[1] in lower)
        ]
        if not found and term.alone and upper:  # such as a diacritic, which is never itself
            found = [pair for pair in self.pairs if pair[0] in upper]
        is_edge = term.upper == EDGE or (term.upper == HASH and term.lower in (HASH, None, ""))
        if is_edge or term[:2] == (None, None):
            found.append(BORDER)
        if not found:
            raise term.line.error(f"{term.line.text} matches no pair of the alphabet or of a rule")
        return found

    def centre(self) -> list[Pair]:
        found = []
        for term in self.case.centre:
            if term[:2] == ("", "") or EDGE in term[:2]:
                raise term.line.error(f"a rule cannot be about {term.line.text}")
            found += [pair for pair in self.matching(term) if pair != BORDER]
        return list(dict.fromkeys(found))

    def places(self) -> str:
        """Whole words, with PLACE in place of a pair that stands in one of the contexts."""

        def union(contexts: list[Context]) -> str:
            each = (f"{self.text(left)} {PLACE} {self.text(right)}" for left, right in contexts)
            return f"{self.pairs.any}* ({' | '.join(each)}) {self.pairs.any}*"

        found = both(everywhere(self.pairs), union(self.case.contexts))
        return without(found, union(self.case.exceptions)) if self.case.exceptions else found

    def text(self, part: Expression) -> str:
        if isinstance(part, Term):
            return "('')" if part[:2] == ("", "") else self.pairs.choice(self.matching(part))
        operator, parts = part.operator, [self.text(inner) for inner in part.parts]
        if operator in (" ", "|"):
            return parts[0] if len(parts) == 1 else f"({operator.join(parts)})" if parts else "('')"
        first, anything = parts[0], f"{self.pairs.any}*"
        holding = f"({anything} {first} {anything})"
        match operator:
            case "&":
                return both(*parts)
            case "-":
                return without(*parts)
            case "/":
                return f"($^output($^input({first}) @ ({self.pairs.any} | '':$^input({parts[1]}))*))"
            case "~":
                return without(anything, first)
            case "\\":
                return without(self.pairs.any, first)
            case "$":
                return holding
            case "$.":
                return without(holding, f"{holding} {holding}")
            case "(":
                return f"({first} | '')"
            case "*" | "+":
                return f"($^input({first}){operator})"
        counts = [int(count) for count in operator[1:].split(",")]
        optional = f"({first} | '')"
        return f"('' {first * counts[0]} {optional * (counts[-1] - counts[0])})"


def everywhere(pairs: Pairs) -> str:
    return f"{pairs.edge} {pairs.inner}* {PLACE} {pairs.inner}* {pairs.edge}"
