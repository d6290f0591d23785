"""The `.twol` files of a grammar folder: their examples, and a user's changes to the shipped ones."""

from __future__ import annotations

import re
from collections.abc import Collection, Container, Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from eustime_fst.core.fst.automaton import Automaton
from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiler.morphology.sounds.steps import (
    ARCHIPHONEME,
    Coder,
    Rule,
    Step,
    commented_example,
    lower_strings,
)
from eustime_fst.grammar.compiler.morphology.twolc import parser
from eustime_fst.grammar.compiler.morphology.twolc.contexts import cases_of, plain_pair
from eustime_fst.grammar.compiler.morphology.twolc.pairs import UNKNOWN, spelt
from eustime_fst.grammar.compiler.morphology.twolc.rules import TwoLevelRules
from eustime_fst.grammar.compiler.morphology.twolc.tokens import EDGE, HASH, read_tokens
from eustime_fst.grammar.compiler.regex import Machine, RegexCompiler
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.xfst_tokens import HASH as PLAIN_HASH
from eustime_fst.grammar.sources import Grammar

_OFF = re.compile(r'!off(?:\s+"?(.*?)"?)?\s*(?:\s!.*)?')


def outline(path: Path) -> tuple[list[str], list[Line], list[Line]]:
    """The names of a file's rules, its archiphonemes and the names after `!off`, which other files need."""
    tokens, comments = read_tokens(path)
    kinds = [token.kind for token in tokens]
    alphabet = tokens[: kinds.index(";")] if kinds[0] == "Alphabet" and ";" in kinds else []
    symbols = [
        replace(token.line, text=side)
        for token in alphabet
        for side in (token.term or ())[:2]
        if isinstance(side, str) and ARCHIPHONEME.fullmatch(side)
    ]
    off = [replace(line, text=found[1] or "") for line in comments if (found := _OFF.fullmatch(line.text))]
    return [token.line.text for token in tokens if token.kind == "name"], symbols, off


def described(source: parser.Source) -> dict[parser.Rule, Rule]:
    """Each rule with the examples that stand under it."""
    rules = {}
    for rule in source.rules:
        has_context = bool(rule.exceptions) or parser.ANYWHERE not in rule.contexts
        rules[rule] = Rule(rule.name, rule.line, [], has_context)
    for example in filter(None, map(commented_example, source.comments)):
        above = [rule for rule in rules.values() if rule.line.number <= example.line.number]
        if not above:
            raise example.line.error("an example stands under its rule")
        above[-1].examples.append(example)
    return rules


def move_replacements(source: parser.Source, shipped: list[parser.Source]) -> None:
    """Put each of a user's rules that has a shipped rule's name in that one's place."""
    places = {rule.name: (host, at) for host in shipped for at, rule in enumerate(host.rules)}
    for rule in list(source.rules):
        if rule.name in places:
            host, at = places.pop(rule.name)
            host.rules[at] = rule
            source.rules.remove(rule)
            _forget_pairs(source, rule)


def _forget_pairs(source: parser.Source, rule: parser.Rule) -> None:
    """Left in the alphabet without their rule, its pairs would be allowed everywhere."""
    pairs = {case.pair(term) for case in cases_of(rule) for term in case.centre}
    source.alphabet = [term for term in source.alphabet if term.alone or plain_pair(term) not in pairs]


def _remaining(source: parser.Source, names: Container[str]) -> parser.Source:
    rest = replace(source, rules=[rule for rule in source.rules if rule.name not in names])
    for rule in source.rules:
        if rule.name in names and ">" in rule.arrow:
            _forget_pairs(rest, rule)
    return rest


class ParallelStep(Step):
    """The rules of one file, but for those that are `off`."""

    def __init__(
        self,
        source: parser.Source,
        known: dict[parser.Rule, Rule],
        off: Container[str],
        expressions: RegexCompiler,
        code: Coder,
    ) -> None:
        self.known, self.expressions = known, expressions
        source = _remaining(source, off)
        _check_symbols(source, code)
        self.compiled = TwoLevelRules(source, expressions, lenient=True)
        arcs, finals, alphabet = self.compiled.machine()
        # A boundary is never spelt, but gives a reading its morphs; so it stays, though the file deletes it.
        arcs = [(s, upper, lower or "+" * (upper == "+"), t) for s, upper, lower, t in arcs]
        alphabet = [PLAIN_HASH if symbol == "#" else symbol for symbol in alphabet]
        rules = [known[rule] for rule in source.rules]
        super().__init__(rules, Machine(arcs, finals, alphabet), source.line, code)

    def _code(self, symbol: str) -> str:
        return self.code(symbol, self.line)

    def without(self, rules: Collection[Rule]) -> Step | None:
        names = {rule.name for rule in rules}
        return ParallelStep(self.compiled.source, self.known, names, self.expressions, self.code)

    def acting(self, words: Automaton) -> list[Rule]:
        pairs_of = {code: pair for pair, code in self.compiled.codes.items()}
        found: list[Rule] = []
        for text in lower_strings(self.compiled.paired(words, self._code).minimised()):
            pairs = [pairs_of.get(code, UNKNOWN) for code in text]
            for at, pair in enumerate(pairs):
                if pair[0] != pair[1]:
                    found += [self.known[rule] for rule in self.compiled.acting(pairs, at)]
        return list(dict.fromkeys(found)) or [Rule("Alphabet", self.line, [])]

    def blocking(self, word: Automaton) -> list[Rule]:
        needed = self.compiled.source.rules
        for rule in needed:
            others = [other for other in needed if other is not rule]
            if others and not any(self.compiled.paired(word, self._code, others).minimised().finals()):
                needed = others
        return [self.known[rule] for rule in needed] or [Rule("Alphabet", self.line, [])]

    def drawings(self, rule: Rule) -> list[tuple[str, Machine]]:
        """One for each half of the rule. `?` stands for all the pairs that it treats as an unknown letter."""
        found = []
        for constraint in self.compiled.constraints:
            if any(self.known[source] is rule for source in constraint.rules):
                machine = self.compiled.acceptor(constraint)
                moves = {
                    pair: {(arc[0], arc[3]) for arc in machine.arcs if arc[1:3] == pair}
                    for pair in self.compiled.pairs
                }
                arcs = [a for a in machine.arcs if a[1:3] == UNKNOWN or moves[a[1:3]] != moves[UNKNOWN]]
                found.append((f"{rule.name}: {constraint.title}", machine._replace(arcs=arcs)))
        return found

    def report(self, grammar: Grammar) -> None:
        for error, is_resolved in self.compiled.conflicts:
            (grammar.suspect if is_resolved else grammar.mistake)(_at_own_rule(error, self.rules, grammar))
        for error in self._unbounded():
            grammar.suspect(error)

    def _unbounded(self) -> Iterator[GrammarError]:
        """A change to a letter that no rule ties to a context is optional everywhere."""
        compiled = self.compiled
        bounded = {pair for claim in compiled.claims if claim.rule.arrow != "<=" for pair in claim.centre}
        lines = {case.pair(term): term.line for case in compiled.cases for term in case.terms()}
        lines |= {plain_pair(term): term.line for term in compiled.source.alphabet}
        feasible = set(compiled.pairs)
        for pair in compiled.pairs:
            is_optional = not pair[0] or (len(pair[0]) == 1 and (pair[0], pair[0]) in feasible)
            if pair[0] != pair[1] and is_optional and pair not in bounded:
                yield lines[pair].error(f"no => or <=> rule limits {spelt(pair)}, so it may happen anywhere")


def _at_own_rule(error: GrammarError, rules: list[Rule], grammar: Grammar) -> GrammarError:
    """A conflict is found at the later rule, but it is the user's that must change."""
    own = [rule.line for rule in rules if grammar.is_own(rule.line.path) and f'"{rule.name}"' in error.cause]
    if own and not grammar.is_own(Path(str(error.path))):
        return own[0].error(f"at {error.path}:{error.line}, {error.cause}")
    return error


def _check_symbols(source: parser.Source, code: Coder) -> None:
    """A mistyped name would be one more symbol, which no word holds."""
    terms = [(term, source.names) for term in source.alphabet]
    terms += [(t, rule.names) for rule in source.rules for case in cases_of(rule) for t in case.terms()]
    for term, names in terms:
        for side in term[:2]:
            if side is None or side in (EDGE, HASH):
                continue
            for symbol in names.sets.get(side, [side]):
                try:
                    code(symbol, term.line)
                except GrammarError as error:
                    cause = f"{error.cause}; list a new one in the Alphabet"
                    if symbol[0].isalnum():
                        hint = near_miss(symbol, [*names.sets, *names.definitions])
                        cause = f"{symbol} is no set or definition{hint or '; put spaces between letters'}"
                    elif error.cause.endswith("?"):
                        cause = error.cause
                    raise term.line.error(cause) from None


def loose_pluses(path: Path) -> Iterator[GrammarError]:
    for before, token in pairwise(read_tokens(path)[0]):
        if token.kind == "+" and token.line.column != before.line.column + len(before.line.text):
            yield token.line.error("this + repeats what is before it; write %+ for the boundary")
