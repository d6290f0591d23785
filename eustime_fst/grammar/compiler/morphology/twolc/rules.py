"""Two-level rules as one transducer.

Each lexical symbol is first rewritten as any of its pairs, written as one code point. Every rule is then a
filter on those strings, so their order cannot matter. What is left is rewritten as its surface side.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from eustime_fst.core.fst.automaton import ANY, Automaton
from eustime_fst.grammar.compiler.morphology.twolc.constraints import Constraint, Constraints, claims_of
from eustime_fst.grammar.compiler.morphology.twolc.contexts import cases_of, feasible_pairs
from eustime_fst.grammar.compiler.morphology.twolc.pairs import BORDER, UNKNOWN, Pair, Pairs
from eustime_fst.grammar.compiler.morphology.twolc.parser import Rule, Source, parse
from eustime_fst.grammar.compiler.regex import WILDCARD, Machine, RegexCompiler

#: Gives the code point that stands for a symbol in the caller's automata.
Coder = Callable[[str], str]
#: The last private plane, which leaves the one before it to the caller's long symbols.
_FIRST_PAIR, _FIRST_SYMBOL = 0x100000, 0xF0000


def read_two_level(path: Path, expressions: RegexCompiler) -> TwoLevelRules:
    """The caller should report the result's `conflicts`."""
    return TwoLevelRules(parse(path), expressions)


class TwoLevelRules:
    """Symbols that the source does not mention pass unchanged.

    If `lenient`, so do those that it mentions without listing them in its alphabet, wherever no rule applies.
    """

    def __init__(self, source: Source, expressions: RegexCompiler, lenient: bool = False) -> None:
        self.source = source
        try:
            self.cases = [case for rule in source.rules for case in cases_of(rule)]
            self.pairs = Pairs(feasible_pairs(source, self.cases, lenient), expressions)
            self.claims = [c for case in self.cases for c in claims_of(case, self.pairs, source.diacritics)]
        except RecursionError:
            raise source.line.error("an expression of this file is nested too deeply") from None
        constraints = Constraints(self.claims, self.pairs)
        self.constraints, self.conflicts = constraints.all, constraints.conflicts
        self.symbols = sorted({side for pair in self.pairs for side in pair} - {"", WILDCARD})
        self.codes = {pair: chr(_FIRST_PAIR + at) for at, pair in enumerate(self.pairs)} | {UNKNOWN: ANY}

    def machine(self) -> Machine:
        """All the rules at once. `apply` is quicker if they are many, as it follows only real words."""
        codes = {symbol: chr(_FIRST_SYMBOL + at) for at, symbol in enumerate(self.symbols)}
        names = {ord(code): symbol for symbol, code in codes.items()} | {0: "", ord(ANY): WILDCARD}
        anything = _loop([(code, code) for code in (*codes.values(), ANY)])
        whole = self.apply(anything, codes.__getitem__)
        fields = iter(whole.arcs())
        arcs = [
            (s, names[u], names[lo], t) for s, u, lo, t in zip(fields, fields, fields, fields, strict=True)
        ]
        return Machine(arcs, [at for at, final in enumerate(whole.finals()) if final], self.symbols)

    def apply(self, lexicon: Automaton, code: Coder) -> Automaton:
        """Pass the lower side of a lexicon through the rules."""
        surface = _loop([(self.codes[pair], _coded(pair[1], code)) for pair in self.pairs])
        return self.paired(lexicon, code).compose(surface, self._alphabet).minimised()

    def paired(self, lexicon: Automaton, code: Coder, rules: Sequence[Rule] | None = None) -> Automaton:
        """The lexicon with the `codes` of the pairs that the rules, or these of them, allow."""
        choices = _loop([(_coded(pair[0], code), self.codes[pair]) for pair in self.pairs])
        lexicon = lexicon.compose(choices, "".join(map(code, self.symbols)))
        for constraint, acceptor in zip(self.constraints, self._filters, strict=True):
            if rules is None or any(rule in rules for rule in constraint.rules):
                lexicon = lexicon.compose(acceptor, self._alphabet).minimised()
        return lexicon

    def acting(self, pairs: Sequence[Pair], at: int) -> Iterator[Rule]:
        """The rules that allow or demand the pair at this place of a word."""
        word = [BORDER, *pairs[:at], None, *pairs[at + 1 :], BORDER]
        for rule, centre, places, unseen in self.claims:
            is_about = pairs[at] in centre and rule.arrow != "/<="
            if is_about and self.pairs.compile(places, rule.line).accepts(p for p in word if p not in unseen):
                yield rule

    def acceptor(self, constraint: Constraint) -> Machine:
        """The strings of pairs that one constraint lets pass, without the edges."""
        arcs, finals, classes = self.pairs.compile(constraint.text, constraint.rules[0].line)
        edge, found, last = classes[BORDER], [], []
        queue = [arcs.get(0, {}).get(edge, -1)]
        numbers = {queue[0]: 0}
        for number, state in enumerate(queue):
            moves = arcs.get(state, {})
            if moves.get(edge) in finals:
                last.append(number)
            for pair in self.pairs:
                target = state if pair in constraint.unseen else moves.get(classes[pair])
                if target is not None:
                    if target not in numbers:
                        numbers[target] = len(queue)
                        queue.append(target)
                    found.append((number, *pair, numbers[target]))
        return Machine(found, last, self.symbols)

    @cached_property
    def _alphabet(self) -> str:
        return "".join(code for code in self.codes.values() if code != ANY)

    @cached_property
    def _filters(self) -> list[Automaton]:
        filters = []
        for machine in map(self.acceptor, self.constraints):
            filters.append(automaton := Automaton())
            for _ in range(machine.size - 1):
                automaton.add_state()
            for source, upper, lower, target in machine.arcs:
                automaton.add_path(source, self.codes[upper, lower], self.codes[upper, lower], target)
            for state in machine.finals:
                automaton.set_final(state)
        return filters


def _coded(symbol: str, code: Coder) -> str:
    return ANY if symbol == WILDCARD else symbol and code(symbol)


def _loop(arcs: list[tuple[str, str]]) -> Automaton:
    automaton = Automaton()
    automaton.set_final(0)
    for upper, lower in arcs:
        automaton.add_path(0, upper, lower, 0)
    return automaton
