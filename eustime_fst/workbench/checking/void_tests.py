"""Finds the tests that no reading can pass, and the conditions and costs that can have no effect."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import combinations

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.symbols import Tag
from eustime_fst.grammar.compiler.syntax.token_tests import Atom
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

#: As in core/analyser/layers.pyx.
VARIANT_LIMIT = 25


def _shown(*atoms: Atom) -> str:
    marks = {"form": '"{}"', "class": "@{}"}
    texts = (
        "..".join(dict.fromkeys(name.split())) if kind == "range" else marks.get(kind, "{}").format(name)
        for kind, name in atoms
    )
    return "|".join(texts)


def _exclude(one: Atom, other: Atom, tags: Mapping[str, Tag]) -> bool:
    """Whether no reading has both."""
    if one == other or one[0] != other[0]:
        return False
    if one[0] == "tag":
        return tags[one[1]].group == tags[other[1]].group != ""
    if one[0] == "range":
        (low, high), (start, end) = (map(int, atom[1].split()) for atom in (one, other))
        return high < start or end < low
    if one[0] == "value":
        return one[1].partition("=")[0] == other[1].partition("=")[0]
    return one[0] in ("lemma", "form")


def _faults(text: str, conditions: list[tuple[bool, list[Atom]]], tags: Mapping[str, Tag]) -> Iterator[str]:
    wanted = [atoms for is_negated, atoms in conditions if not is_negated]
    unwanted = [atom for is_negated, atoms in conditions if is_negated for atom in atoms]
    for first, second in combinations(wanted, 2):
        if all(_exclude(one, other, tags) for one in first for other in second):
            yield f"no reading is both {_shown(*first)} and {_shown(*second)}; | joins alternatives"
    for atoms in wanted:
        if set(atoms) <= set(unwanted):
            yield f"no reading can pass this test: it asks for {_shown(*atoms)} and forbids it"
    # Sets may overlap, and may hold more than a test needs.
    if "$" in text:
        return
    for atoms in (*wanted, unwanted):
        yield from (f"{_shown(atom)} stands twice" for atom, count in Counter(atoms).items() if count > 1)
    for atoms in wanted:
        for atom in atoms:
            if atom in unwanted and not set(atoms) <= set(unwanted):
                yield f"{_shown(atom)} is both allowed and forbidden"


def void_tests(sources: ParsedGrammar) -> Iterator[GrammarError]:
    tests = sources.cascade.conditions
    for line, conditions in tests.written.items():
        if sources.is_own(line.path):
            yield from map(line.error, _faults(line.text, conditions, tests.tags))


def void_costs(sources: ParsedGrammar) -> Iterator[GrammarError]:
    for rule in sources.error_rules:
        if (cost := max(edit.cost for edit in rule.edits)) > VARIANT_LIMIT:
            yield rule.line.error(
                f"{rule.name} has a cost of {cost}, but no word can afford over {VARIANT_LIMIT}"
            )
