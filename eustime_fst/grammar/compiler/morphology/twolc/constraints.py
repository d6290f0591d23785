"""Splits rules into what they allow, demand and forbid, and settles the conflicts between those."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.morphology.twolc.contexts import Case, Writer, everywhere
from eustime_fst.grammar.compiler.morphology.twolc.pairs import (
    NOTHING,
    PLACE,
    Pair,
    Pairs,
    both,
    spelt,
    without,
)
from eustime_fst.grammar.compiler.morphology.twolc.parser import Rule


class Claim(NamedTuple):
    """What a rule says of one pair, or of a choice of pairs for one lexical symbol."""

    rule: Rule
    centre: tuple[Pair, ...]
    places: str
    #: The pairs of the diacritics that the rule does not mention, and so does not see.
    unseen: frozenset[Pair]


class Constraint(NamedTuple):
    rules: tuple[Rule, ...]
    title: str
    #: The strings of pairs that it lets pass, with both edges.
    text: str
    unseen: frozenset[Pair]


class Conflict(NamedTuple):
    """`error` names both rules. Unless it is resolved, the words with that context have no form."""

    error: GrammarError
    is_resolved: bool


def claims_of(case: Case, pairs: Pairs, diacritics: list[str]) -> Iterator[Claim]:
    writer, mentioned = Writer(pairs, case), {term.upper for term in case.terms()}
    unseen = frozenset(pair for pair in pairs if pair[0] in diacritics and pair[0] not in mentioned)
    places = writer.places()
    groups: dict[object, list[Pair]] = {}
    for pair in writer.centre():
        groups.setdefault(pair[0] if case.rule.is_choice else pair, []).append(pair)
    return (Claim(case.rule, tuple(group), places, unseen) for group in groups.values())


def cited(rule: Rule) -> str:
    return f'"{rule.name}" ({rule.line.path}:{rule.line.number})'


class Constraints:
    def __init__(self, claims: list[Claim], pairs: Pairs) -> None:
        self.pairs = pairs
        self.conflicts: list[Conflict] = []
        self._reported: set[tuple[Rule, Rule, bool]] = set()
        self.all = [
            *self._allowed([claim for claim in claims if ">" in claim.rule.arrow]),
            *self._demanded([claim for claim in claims if claim.rule.arrow[0] == "<"]),
            *(
                self._forbid([claim], "/<=", claim.places, pairs.choice(claim.centre))
                for claim in claims
                if claim.rule.arrow == "/<="
            ),
        ]

    def _forbid(self, claims: list[Claim], arrow: str, places: str, filling: str) -> Constraint:
        pairs = self.pairs
        broken = f"$^output($^input({places}) @ ({pairs.any} | {PLACE}:({filling}))*) | {NOTHING}"
        return Constraint(
            tuple(dict.fromkeys(claim.rule for claim in claims)),
            f"{' | '.join(map(spelt, claims[0].centre))} {arrow}",
            without(f"{pairs.edge} {pairs.inner}* {pairs.edge}", broken),
            frozenset.intersection(*(claim.unseen for claim in claims)),
        )

    def _report(self, first: Rule, second: Rule, cause: str, is_resolved: bool) -> None:
        if (first, second, is_resolved) not in self._reported:
            self._reported.add((first, second, is_resolved))
            other = "itself" if first is second else cited(first)
            error = second.line.error(f'the rule "{second.name}" conflicts with {other}: {cause}')
            self.conflicts.append(Conflict(error, is_resolved))

    def _example(self, text: str, claim: Claim) -> str | None:
        return self.pairs.compile(text, claim.rule.line).example()

    def _allowed(self, claims: list[Claim]) -> Iterator[Constraint]:
        """A pair that several rules tie to contexts may stand in any of those."""
        groups: dict[Pair, list[Claim]] = {}
        for claim in claims:
            for pair in claim.centre:
                groups.setdefault(pair, []).append(claim._replace(centre=(pair,)))
        for pair, group in groups.items():
            for other in group:
                if other.rule is not group[0].rule and other.places != group[0].places:
                    cause = f"each allows {spelt(pair)} only in its own contexts, so it is allowed in both"
                    self._report(group[0].rule, other.rule, cause, True)
            places = " | ".join(dict.fromkeys(claim.places for claim in group))
            yield self._forbid(
                group, "=>", without(everywhere(self.pairs), places), self.pairs.choice([pair])
            )

    def _demanded(self, claims: list[Claim]) -> Iterator[Constraint]:
        """Of two demands on one symbol, that whose contexts lie within the other's wins."""
        places = [claim.places for claim in claims]
        for (at, first), (later, second) in combinations(enumerate(claims), 2):
            if first.centre[0][0] != second.centre[0][0] or set(first.centre) & set(second.centre):
                continue
            if (example := self._example(both(first.places, second.places), second)) is None:
                continue
            cause = (
                f"one demands {spelt(second.centre[0])} and the other {spelt(first.centre[0])} in {example}"
            )
            first_is_wider = self._example(without(first.places, second.places), second) is not None
            second_is_wider = self._example(without(second.places, first.places), second) is not None
            if first_is_wider == second_is_wider:
                cause += "; such a word has no form, so narrow a context or use except"
            else:
                wider, narrower = (at, second) if first_is_wider else (later, first)
                places[wider] = without(places[wider], narrower.places)
                cause += f'; the narrower "{narrower.rule.name}" wins'
            self._report(first.rule, second.rule, cause, first_is_wider != second_is_wider)
        for claim, own in zip(claims, places, strict=True):
            symbol = claim.centre[0][0]
            others = self.pairs.choice(p for p in self.pairs if p[0] == symbol and p not in claim.centre)
            # To insert nothing breaks a demand to insert.
            yield self._forbid([claim], "<=", own, others if symbol else f"{others} | ''")
