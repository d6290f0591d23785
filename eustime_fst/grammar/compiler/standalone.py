"""Compiles lexc files and their rules, for any language, with none of a grammar folder's conventions."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from eustime_fst.core.fst.automaton import ANY, Automaton
from eustime_fst.core.fst.net import RESERVED
from eustime_fst.core.fst.net_writer import lay_out
from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiler.morphology.lexc_classes import FLAG, Lexicons
from eustime_fst.grammar.compiler.morphology.lexc_entries import EntryReader, symbol_pattern, unescaped
from eustime_fst.grammar.compiler.morphology.lexc_syntax import LexcFile
from eustime_fst.grammar.compiler.morphology.morphotactics import join
from eustime_fst.grammar.compiler.morphology.twolc.rules import TwoLevelRules, read_two_level
from eustime_fst.grammar.compiler.regex import WILDCARD, Machine, RegexCompiler
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.symbols import FIRST_CODE, OTHER, Symbols
from eustime_fst.grammar.compiler.xfst_script import SUFFIXES, read_script
from eustime_fst.grammar.compiler.xfst_tokens import HASH

Warn = Callable[[GrammarError], None]
_TWO_LEVEL = (".twol", ".twolc")


class _Alphabet:
    """Every symbol met so far, as a wildcard in a lexicon has to be spelt out over all of them."""

    def __init__(self) -> None:
        self.symbols = Symbols()
        self.codes = {OTHER: self.symbols.codes[OTHER]}

    def code(self, symbol: str, line: Line) -> str:
        if symbol and (symbol not in self.codes or symbol == OTHER):
            if symbol in RESERVED or symbol == WILDCARD or ord(max(symbol)) >= FIRST_CODE:
                raise line.error(f"the symbol {symbol!r} is reserved")
            if len(symbol) > 1:
                self.symbols.declare(symbol)
            self.codes[symbol] = self.symbols.codes.get(symbol, symbol)
        return symbol and self.codes[symbol]


class _PlainEntries(EntryReader):
    def __init__(
        self, declared: list[str], alphabet: _Alphabet, expressions: RegexCompiler, warn: Warn
    ) -> None:
        super().__init__(expressions, {}, ())
        self.alphabet, self.warn, self.has_wildcard = alphabet, warn, False
        self.pieces = re.compile(f"{symbol_pattern(declared)}%.|.")

    def strings(self, upper: list[str], lower: list[str] | None, line: Line) -> tuple[str, str]:
        def encoded(side: list[str]) -> str:
            return "".join([self.alphabet.code(unescaped(piece), line) for piece in side if piece != "0"])

        pair = encoded(upper), encoded(upper if lower is None else lower)
        if flag := FLAG.search(pair[0]) or FLAG.search(pair[1]):
            self.warn(line.error(f"{flag[0]} is not among the Multichar_Symbols, so it is read as letters"))
        return pair

    def labels(self, upper: str, lower: str, machine: Machine, line: Line) -> list[tuple[str, str]]:
        def meant(symbol: str) -> list[str]:
            if symbol != WILDCARD:
                return [self.alphabet.code(symbol, line)]
            self.has_wildcard, known = True, {self.alphabet.code(name, line) for name in _mentioned(machine)}
            return [code for code in self.alphabet.codes.values() if code not in known]

        if upper == lower:
            return [(code, code) for code in meant(upper)]
        return [(above, below) for above in meant(upper) for below in meant(lower)]


class _Lexicon:
    """Lexc files that are read as one."""

    def __init__(
        self, paths: Sequence[Path], alphabet: _Alphabet, expressions: RegexCompiler, warn: Warn
    ) -> None:
        self.files, self.warn = [LexcFile(path, warn) for path in paths], warn
        declared = [name for file in self.files for name in file.symbols]
        self.reader = _PlainEntries(declared, alphabet, expressions, warn)
        self.lexicons = self._read()
        if not self.lexicons.classes:
            raise GrammarError("this file has no LEXICON", paths[0])

    def _read(self) -> Lexicons:
        lexicons = Lexicons()
        for file in self.files:
            self.reader.definitions = self.reader.add(lexicons, file)
        self.reader.definitions = {}
        return lexicons

    def automaton(self) -> Automaton:
        lexicons = self._read() if self.reader.has_wildcard else self.lexicons
        root = "Root" if "Root" in lexicons.classes else next(iter(lexicons.classes))
        if root != "Root":
            self.warn(lexicons.headers[root].error(f"there is no LEXICON Root, so words start at {root}"))
        automaton = join(lexicons, root, self.warn)
        reached = {root, *(entry.next for entries in lexicons.classes.values() for entry in entries)}
        for name in lexicons.classes.keys() - reached:
            self.warn(lexicons.headers[name].error(f"no entry leads to the class {name}"))
        return automaton.minimised()


class _Rule:
    def __init__(self, machine: Machine, line: Line, alphabet: _Alphabet) -> None:
        def code(symbol: str) -> str:
            return ANY if symbol == WILDCARD else alphabet.code("#" if symbol == HASH else symbol, line)

        self.automaton = Automaton()
        for _ in range(machine.size - 1):
            self.automaton.add_state()
        for source, upper, lower, target in machine.arcs:
            if lower == WILDCARD != upper:
                raise line.error("a rule cannot write an unknown symbol")
            if "#" in (upper, lower):
                raise line.error(".#. can stand only in a rule's context")
            self.automaton.add_path(source, code(upper), code(lower), target)
        for state in machine.finals:
            self.automaton.set_final(state)
        self.known = "".join(alphabet.code(symbol, line) for symbol in _mentioned(machine))
        written = {lower for _, upper, lower, _ in machine.arcs if lower != upper}
        #: The long symbols that only an earlier step can supply.
        self.needs = sorted(name for name in _mentioned(machine) if len(name) > 1 and name not in written)
        self.line = line


def _mentioned(machine: Machine) -> list[str]:
    return ["#" if symbol == HASH else symbol for symbol in machine.alphabet if symbol != "#"]


class StandaloneCompiler:
    """The lexc files make one lexicon, and the other files apply to its lower side in their order."""

    def __init__(self, paths: Sequence[Path], expressions: RegexCompiler, warn: Warn) -> None:
        self.paths, self.expressions, self.warn = paths, expressions, warn
        self.alphabet = _Alphabet()
        self.chain: list[_Lexicon | _Rule | TwoLevelRules] = []
        self._definitions: dict[str, str] = {}
        #: The lexc files that a script reads by itself.
        self._read_by_script: set[Path] = set()
        for path in paths:
            if path.suffix in SUFFIXES:
                self._add_script(path)
            elif path.suffix in _TWO_LEVEL:
                self._add_two_level(path)
            elif path.suffix != ".lexc":
                raise GrammarError("expected a file that ends in .lexc, .foma, .xfst or .twol", path)
        given = [
            path for path in paths if path.suffix == ".lexc" and path.resolve() not in self._read_by_script
        ]
        if given and self._read_by_script:
            raise GrammarError("a script reads another lexicon in its place; name only one of them", given[0])
        if given:
            self.chain.insert(0, _Lexicon(given, self.alphabet, expressions, warn))

    def _add_script(self, path: Path) -> None:
        script = read_script(path, self._definitions)
        self._definitions = script.definitions
        if not script.chain and not any(
            later.suffix in SUFFIXES for later in self.paths[self.paths.index(path) + 1 :]
        ):
            raise GrammarError("this script leaves no net; end it with a line such as: regex Rules ;", path)
        for link in script.chain:
            if link.lexc is None:
                self.chain.append(
                    _Rule(self.expressions.compile(link.expression, link.line), link.line, self.alphabet)
                )
            else:
                self._read_by_script.add(link.lexc.resolve())
                self.chain.append(_Lexicon([link.lexc], self.alphabet, self.expressions, self.warn))

    def _add_two_level(self, path: Path) -> None:
        rules = read_two_level(path, self.expressions)
        for conflict in rules.conflicts:
            if not conflict.is_resolved:
                self.warn(conflict.error)
        for symbol in rules.symbols:
            self.alphabet.code(symbol, rules.source.line)
        self.chain.append(rules)

    def to_bytes(self) -> bytes:
        codes = self.alphabet.codes
        everything, net = "".join(codes.values()), _loop([(code, code) for code in codes.values()])
        for number, link in enumerate(self.chain):
            if isinstance(link, TwoLevelRules):
                net = link.apply(net, codes.__getitem__)
            elif isinstance(link, _Rule):
                doubts = self._absent_symbols(link, net)
                net = net.compose(link.automaton, link.known).minimised()
                for doubt in doubts:
                    if not any(net.finals()):
                        raise doubt
                    self.warn(doubt)
            else:
                net = net.compose(link.automaton(), everything).minimised() if number else link.automaton()
        self._check(net)
        # Lookup cuts a word into letters, so a long symbol on the lower side is spelt out.
        spelling = [(code, code if name == OTHER else name) for name, code in codes.items()]
        net = net.compose(_loop(spelling), everything).minimised()
        if ord(codes[OTHER]) in (*net.arcs()[1::4], *net.arcs()[2::4]):
            # Lookup takes a symbol that is on no arc for an unknown one. No word reaches these arcs.
            aside = net.add_state()
            for code in codes.values():
                net.add_path(aside, code, "", aside)
        return lay_out(net, self.alphabet.symbols.names, {})

    def _absent_symbols(self, rule: _Rule, net: Automaton) -> list[GrammarError]:
        """Xfst takes a mistyped definition, or letters with no space between them, for a new symbol."""
        if not rule.needs or not isinstance(self.chain[0], _Lexicon):
            return []
        written, doubts = set(net.arcs()[2::4]), []
        for name in rule.needs:
            if ord(self.alphabet.codes[name]) not in written:
                hint = near_miss(name, self._definitions) or f"; write {{{name}}} for its letters"
                doubts.append(
                    rule.line.error(f"{name} is one symbol, which nothing before this writes{hint}")
                )
        return doubts

    def _check(self, net: Automaton) -> None:
        if not any(net.finals()):
            raise GrammarError("the grammar accepts no word", self.paths[-1])
        used = {*net.arcs()[1::4], *net.arcs()[2::4]}
        for name, code in self.alphabet.codes.items():
            if FLAG.fullmatch(name) and ord(code) in used:
                cause = f"a rule or an expression writes {name}, but flags are read only in lexc entries"
                raise GrammarError(cause, self.paths[-1])


def _loop(pairs: list[tuple[str, str]]) -> Automaton:
    automaton = Automaton()
    automaton.set_final(0)
    for upper, lower in pairs:
        automaton.add_path(0, upper, lower, 0)
    return automaton
