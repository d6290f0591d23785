"""Morphophonological rules: pyfoma expressions that rewrite the lower side, in order."""

from __future__ import annotations

import re
from dataclasses import dataclass

from eustime_fst.core.fst.automaton import Automaton
from eustime_fst.grammar.compiler.regex import WILDCARD, Machine, RegexCompiler, expand
from eustime_fst.grammar.compiler.rule_files import Block, Line, read_blocks
from eustime_fst.grammar.compiler.symbols import BOUNDARY, Symbols
from eustime_fst.grammar.sources import Grammar

ARCHIPHONEME = re.compile(r"\{[^{}\s]+\}")
LOWER_PIECE = re.compile(rf"%.|{ARCHIPHONEME.pattern}|.")
#: Composition multiplies states; minimising this often is the quickest overall.
MINIMISE_EVERY = 20


@dataclass
class Rule:
    name: str
    line: Line
    machine: Machine
    automaton: Automaton
    alphabet: str
    #: Each is ``LOWER SIDE -> FORM, FORM``.
    examples: list[Line]


class Phonology:
    def __init__(self, grammar: Grammar, symbols: Symbols, expressions: RegexCompiler) -> None:
        self.grammar, self.symbols, self.expressions = grammar, symbols, expressions
        self.definitions: dict[str, str] = {}
        self.rules: list[Rule] = []
        #: Where each archiphoneme is declared.
        self.archiphonemes: dict[str, Line] = {}
        blocks = list(read_blocks(grammar, "fst/phonology/*.rules", ("symbols", "define", "rule")))
        for block in blocks:
            if block.keyword == "symbols":
                self._declare(block)
            elif block.keyword == "define":
                name, text = block.definition()
                self.definitions[name] = expand(text, self.definitions)
                self.expressions.compile(self.definitions[name], text)
        self.rules = [self._rule(block) for block in blocks if block.keyword == "rule"]

    def _declare(self, block: Block) -> None:
        for line in (block.header, *block.body):
            for name in line.text.split():
                if not ARCHIPHONEME.fullmatch(name):
                    raise line.error(f"write the archiphoneme {name} in braces, as in {{E}}")
                self.symbols.declare(name)
                self.archiphonemes[name] = line

    def _rule(self, block: Block) -> Rule:
        name, _ = block.named()
        examples = [line for line in block.body if re.search(r"\s->(\s|$)", line.text)]
        lines = [line for line in block.body if line not in examples]
        if not lines:
            raise block.header.error(f"the rule {name} has no expression")
        text = lines[0]
        for line in lines[1:]:
            text = text.joined(line)
        machine = self.compile(text)
        automaton = Automaton()
        for _state in range(machine.size - 1):
            automaton.add_state()
        for source, upper, lower, target in machine.arcs:
            if lower == WILDCARD != upper:
                raise text.error("a rule cannot write an unknown symbol")
            automaton.add_path(source, self.code(upper, text), self.code(lower, text), target)
        for state in machine.finals:
            automaton.set_final(state)
        alphabet = "".join(self.code(symbol, text) for symbol in machine.alphabet if symbol not in _AUXILIARY)
        return Rule(name, block.header, machine, automaton, alphabet, examples)

    def compile(self, line: Line) -> Machine:
        return self.expressions.compile(expand(line, self.definitions), line)

    def code(self, symbol: str, line: Line) -> str:
        """A pyfoma symbol as a code point. pyfoma would take a mistyped one as a new symbol."""
        if symbol == "+":
            return self.symbols.codes[BOUNDARY]
        if len(symbol) <= 1:
            return symbol
        if symbol not in self.symbols.codes:
            raise line.error(self.symbols.undefined(symbol), max(line.text.find(symbol), 0))
        return self.symbols.codes[symbol]

    def lower_side(self, text: str, line: Line) -> str:
        """Letters, boundaries and archiphonemes as code points; % escapes a character."""
        pieces = LOWER_PIECE.findall(text)
        return "".join(p[1] if p[0] == "%" and len(p) == 2 else self.code(p, line) for p in pieces)

    def apply(self, lexicon: Automaton) -> Automaton:
        for number, rule in enumerate(self.rules):
            if number % MINIMISE_EVERY == 0:
                lexicon = lexicon.minimised()
            lexicon = lexicon.compose(rule.automaton, rule.alphabet)
        return lexicon.minimised()

    def trace(self, lower: str) -> list[tuple[Rule | None, list[str]]]:
        """The string, then each rule that changes it with the strings that result."""
        word = Automaton()
        word.add_path(0, "", lower, word.add_state(True))
        steps: list[tuple[Rule | None, list[str]]] = [(None, [self.symbols.spell(lower)])]
        for rule in self.rules:
            word = word.compose(rule.automaton, rule.alphabet).minimised()
            results = sorted({self.symbols.spell(text) for text in lower_strings(word)})
            if results != steps[-1][1]:
                steps.append((rule, results))
        return steps


# What pyfoma's rewrite leaves in an alphabet.
_AUXILIARY = ("@<@", "@>@", "#")


def lower_strings(automaton: Automaton, limit: int = 100) -> list[str]:
    """The shortest lower sides of a minimised automaton."""
    fields, finals = automaton.arcs(), automaton.finals()
    arcs: dict[int, list[tuple[str, int]]] = {}
    for source, lower, target in zip(fields[0::4], fields[2::4], fields[3::4], strict=True):
        arcs.setdefault(source, []).append((chr(lower) if lower else "", target))
    found, queue = [], [("", 0)]
    for text, state in queue:
        if finals[state]:
            found.append(text)
        if len(found) < limit and len(queue) < 100 * limit:
            queue += [(text + letter, target) for letter, target in arcs.get(state, ())]
    return found
