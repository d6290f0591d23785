"""Morphophonology: the files of `fst/phonology/`, as steps that rewrite the lower side in order."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from eustime_fst.core.fst.automaton import Automaton
from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiler.morphology.sounds import ordered, parallel
from eustime_fst.grammar.compiler.morphology.sounds.lost_words import report_losses
from eustime_fst.grammar.compiler.morphology.sounds.scripts import read_scripts
from eustime_fst.grammar.compiler.morphology.sounds.steps import ARCHIPHONEME, Step, lower_strings, one_word
from eustime_fst.grammar.compiler.morphology.sounds.steps import Rule as Rule
from eustime_fst.grammar.compiler.morphology.twolc import parser
from eustime_fst.grammar.compiler.morphology.twolc.parser import Names
from eustime_fst.grammar.compiler.namesakes import format_1_names, hidden_blocks, is_users, warn
from eustime_fst.grammar.compiler.regex import WILDCARD, Machine, RegexCompiler, expand
from eustime_fst.grammar.compiler.rule_files import OFF, Block, Line, read_blocks
from eustime_fst.grammar.compiler.symbols import BOUNDARY, Symbols
from eustime_fst.grammar.compiler.xfst_script import SUFFIXES
from eustime_fst.grammar.compiler.xfst_tokens import HASH
from eustime_fst.grammar.sources import OWN, SUCCESSORS, Grammar

FOLDER = "fst/phonology"
LOWER_PIECE = re.compile(rf"%.|{ARCHIPHONEME.pattern}|@OTHER@|.")
#: Composition multiplies states; minimising this often is the quickest overall.
MINIMISE_EVERY = 20


class Phonology:
    def __init__(self, grammar: Grammar, symbols: Symbols, expressions: RegexCompiler) -> None:
        self.grammar, self.symbols, self.expressions = grammar, symbols, expressions
        #: Each as pyfoma's text.
        self.definitions: dict[str, str] = {}
        #: Where each archiphoneme is declared.
        self.archiphonemes: dict[str, Line] = {}
        #: The names of the rules that are switched off, and where.
        self.off: dict[str, Line] = {}
        #: The definitions that are sets of single symbols, which two-level rules can use too.
        self._sets: dict[str, list[str]] = {}
        self._shipped_names: set[str] = set()
        blocks = self._read_declarations()
        placed = [*self._ordered_steps(blocks), *self._parallel_steps(), *self._script_steps()]
        self.steps = [step for _, step in sorted(placed, key=lambda pair: self._place(pair[0]))]
        self.rules = [rule for step in self.steps for rule in step.rules]
        named: dict[tuple[str, bool], Line] = {}
        shipped = {rule.name: rule.line.path for rule in self.rules if not grammar.is_own(rule.line.path)}
        for rule in self.rules:
            if named.setdefault((rule.name, grammar.is_own(rule.line.path)), rule.line) is not rule.line:
                grammar.mistake(rule.line.error(f"there are two rules named {rule.name}"))
            elif rule.name in shipped and grammar.is_added(rule.line.path):
                way = (
                    "use a .twol file"
                    if shipped[rule.name].suffix == ".twol"
                    else f"write: replace {rule.name}"
                )
                warn(grammar, "rule", rule.name, rule.line, f"to change the shipped one, {way}")
            for example in rule.examples if grammar.format_of(rule.line.path) > 1 else ():
                self.lower_side(example.lower, example.line)

    # Reading.

    def _read_declarations(self) -> list[Block]:
        """Gather what holds for every file: symbols, definitions and what is off. Gives the ordered rules."""
        outlines = {}
        for path in self.grammar.files(f"{FOLDER}/*.twol"):
            with suppress(GrammarError):  # reading its rules will report it
                outlines[path] = parallel.outline(path)
        others = [
            n for path, (names, _, _) in outlines.items() if not self.grammar.is_added(path) for n in names
        ]
        keywords = ("symbols", "define", "rule")
        blocks = read_blocks(self.grammar, f"{FOLDER}/*.rules", keywords, keep_off=True, elsewhere=others)
        for block in blocks:
            for line in (block.header, *block.body) if block.keyword == "symbols" else ():
                for name in line.text.split():
                    self._declare(name, line)
            if block.keyword == "replace":
                name = block.named()[0]
                raise block.header.error(f'{name} is a two-level rule: write "{name}" anew in a .twol file')
            if block.keyword == OFF:
                self.off[block.named()[0]] = block.header
        known = others + [b.named()[0] for b in blocks if b.keyword in ("rule", OFF) and not b.is_added]
        for _, archiphonemes, off in outlines.values():
            for line in archiphonemes:
                self._declare(line.text, line)
            for line in off:
                if line.text in known:
                    self.off[line.text] = line
                else:
                    cause = f'no shipped sound rule is named "{line.text}"{near_miss(line.text, known)}'
                    self.grammar.mistake(line.error(cause), opens=True)
        defined = [block for block in blocks if block.keyword == "define"]
        names = {block.named()[0] for block in defined if not block.is_added}
        hidden = (
            block for block in hidden_blocks(self.grammar, FOLDER, keywords) if block.keyword == "define"
        )
        self._define(defined, [block for block in hidden if block.named()[0] not in names])
        return [block for block in blocks if block.keyword == "rule"]

    def _declare(self, name: str, line: Line) -> None:
        if not ARCHIPHONEME.fullmatch(name):
            raise line.error(f"write the archiphoneme {name} in braces, as in {{E}}")
        self.symbols.declare(name)
        self.archiphonemes.setdefault(name, line)

    def _define(self, blocks: list[Block], hidden: list[Block]) -> None:
        """`hidden` are those that only a replaced file has."""
        self._shipped_names = {block.named()[0] for block in (*blocks, *hidden) if not block.is_added}
        shipped = {block.named()[0] for block in (*blocks, *hidden) if not is_users(self.grammar, block)}
        # In format 1, to define a shipped name again was the way to change it.
        apart = shipped - format_1_names(self.grammar, "sound-definition")
        lines: dict[str, Line] = {}
        # From format 2, a user's definitions may use all the shipped ones, whatever their file is called.
        for block in sorted(blocks, key=lambda block: block.is_added and self.grammar.format > 1):
            name, text = block.definition()
            advice = f"to change the shipped one, write: replace {name}"
            if name in apart and is_users(self.grammar, block):
                warn(self.grammar, "definition", name, block.header, advice)
                name += OWN
            if (first := lines.setdefault(name, block.header)) is not block.header:
                own = block.header if self.grammar.is_own(block.header.path) else first
                cause = f"there are two definitions named {block.named()[0]}"
                self.grammar.mistake(own.error(f"{cause}; {advice}" if name in shipped else cause))
            self.definitions[name] = self._text(text)
            arcs, finals, alphabet = self.expressions.compile(self.definitions[name], text)
            for symbol in alphabet:
                if len(symbol) > 1 and symbol not in (*self.symbols.codes, HASH, "@<@", "@>@"):
                    self.grammar.mistake(self._undeclared(symbol, text))
            self._sets.pop(name, None)
            if 0 not in finals and all(
                s == 0 and t in finals and u == lo != WILDCARD for s, u, lo, t in arcs
            ):
                self._sets[name] = ["#" if arc[1] == HASH else arc[1] for arc in arcs]
        for block in hidden:
            with suppress(GrammarError):  # whatever needs it will report that it is missing
                self.definitions.setdefault(block.named()[0], self._text(block.definition()[1]))

    def definitions_in(self, path: Path) -> dict[str, str]:
        return self.grammar.seen_from(path, self.definitions)

    def _sees(self, path: Path, name: str) -> bool:
        """A user's own name, such as V, must not capture a letter of a shipped file."""
        return name in self._shipped_names or self.grammar.is_own(path)

    def _text(self, line: Line) -> str:
        definitions = {
            name: text for name, text in self.definitions_in(line.path).items() if self._sees(line.path, name)
        }
        return ordered.pyfoma_text(self.grammar, line, definitions, self.symbols.codes)

    def _ordered_steps(self, blocks: list[Block]) -> Iterator[tuple[Path, Step]]:
        for block in blocks:
            rule, text = ordered.read_rule(self.grammar, block)
            if block.is_added or rule.name not in self.off:
                machine = self.expressions.compile(self._text(text), text)
                yield block.replaces or block.header.path, Step([rule], machine, text, self.code)

    def _parallel_steps(self) -> Iterator[tuple[Path, Step]]:
        shipped = Names()
        sources: dict[Path, parser.Source] = {}
        rules: dict[parser.Rule, Rule] = {}
        for path in self.grammar.files(f"{FOLDER}/*.twol", "last"):
            with self._passing_over(path):
                sets = self.grammar.seen_from(path, self._sets)
                known = Names({name: some for name, some in sets.items() if self._sees(path, name)})
                if self.grammar.is_added(path):
                    known = Names(shipped.sets | known.sets, shipped.definitions)
                source = parser.parse(path, known)
                rules |= parallel.described(source)
                for error in parallel.loose_pluses(path):
                    self.grammar.suspect(error)
                if self.grammar.is_added(path):
                    hosts = [host for place, host in sources.items() if not self.grammar.is_added(place)]
                    parallel.move_replacements(source, hosts)
                else:
                    shipped.sets |= source.names.sets
                    shipped.definitions |= source.names.definitions
                sources[path] = source
        for path, source in sources.items():
            if source.rules or any(not term.alone for term in source.alphabet):
                with self._passing_over(path):
                    off = () if self.grammar.is_added(path) else self.off
                    step = parallel.ParallelStep(source, rules, off, self.expressions, self.code)
                    step.report(self.grammar)
                    yield path, step

    def _script_steps(self) -> Iterator[tuple[Path, Step]]:
        paths = [path for suffix in SUFFIXES for path in self.grammar.files(f"{FOLDER}/*{suffix}")]
        if paths:
            with self._passing_over(paths[0]):
                links = read_scripts(paths, self.definitions_in(paths[0]), self.symbols.codes)
                yield from [
                    (path, Step([rule], self.expressions.compile(text, line), line, self.code))
                    for path, rule, (_, line, text, _) in links
                ]

    @contextmanager
    def _passing_over(self, path: Path) -> Iterator[None]:
        """A folder of format 1 must open even with a broken file of a kind that was not read then."""
        try:
            yield
        except GrammarError as error:
            if self.grammar.format_of(path) > 1:
                raise
            self.grammar.mistake(error)

    def _place(self, path: Path) -> tuple[str, str]:
        """Files run in name order, but what was moved out of a released file keeps that one's place."""
        name = self.grammar.name_of(path)
        return next((old for old, moved in SUCCESSORS.items() if name in moved), name), name

    # Symbols.

    def compile(self, line: Line) -> Machine:
        """An expression in pyfoma's notation."""
        return self.expressions.compile(expand(line, self.definitions_in(line.path)), line)

    def code(self, symbol: str, line: Line) -> str:
        """A pyfoma symbol as a code point. pyfoma would take a mistyped one as a new symbol."""
        if symbol == "+":
            return self.symbols.codes[BOUNDARY]
        if len(symbol) <= 1 or symbol == HASH:
            return symbol[-1:]
        if symbol not in self.symbols.codes:
            raise self._undeclared(symbol, line)
        return self.symbols.codes[symbol]

    def _undeclared(self, symbol: str, line: Line) -> GrammarError:
        cause = self.symbols.undefined(symbol)
        if symbol[0].isalnum():
            hint = near_miss(symbol, self.definitions) or "; put spaces between letters, or | for a choice"
            cause = f"{symbol} is no definition{hint}"
        return line.error(cause, max(line.text.find(symbol), 0))

    def lower_side(self, text: str, line: Line) -> str:
        """Letters, boundaries and archiphonemes as code points; % escapes a character."""
        pieces = LOWER_PIECE.findall(text)
        return "".join(p[1] if p[0] == "%" and len(p) == 2 else self.code(p, line) for p in pieces)

    # Applying.

    def apply(self, lexicon: Automaton) -> Automaton:
        for number, step in enumerate(self.steps):
            if number % MINIMISE_EVERY == 0:
                lexicon = lexicon.minimised()
            report_losses(self.grammar, step, lexicon, self.symbols.spell)
            lexicon = step.apply(lexicon)
        return lexicon.minimised()

    def trace(self, lower: str) -> list[tuple[Rule | None, list[str]]]:
        """The string, then each rule that changes it with the strings that result.

        Rules that act in parallel have the same results.
        """
        word = one_word(lower)
        steps: list[tuple[Rule | None, list[str]]] = [(None, [self.symbols.spell(lower)])]
        for step in self.steps:
            before, word = word, step.apply(word).minimised()
            results = sorted({self.symbols.spell(text) for text in lower_strings(word)})
            if results != steps[-1][1]:
                steps += [(rule, results) for rule in (step.acting if results else step.blocking)(before)]
        return steps
