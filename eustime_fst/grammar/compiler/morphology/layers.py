"""Assembles the analyser's layers from classes, stems and rules."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import chain
from typing import Any

from eustime_fst.core.fst.automaton import Automaton
from eustime_fst.core.fst.net_writer import lay_out
from eustime_fst.grammar.compiler.morphology.error_rules import read_error_rules, read_handicaps
from eustime_fst.grammar.compiler.morphology.language_clues import read_clues
from eustime_fst.grammar.compiler.morphology.lemma_endings import ending_costs
from eustime_fst.grammar.compiler.morphology.lexc import (
    Entry,
    Lexicons,
    declared_symbols,
    flags_in,
    keep_apart,
    read_lexc,
    switch_off,
)
from eustime_fst.grammar.compiler.morphology.morphotactics import join
from eustime_fst.grammar.compiler.morphology.phonology import Phonology
from eustime_fst.grammar.compiler.morphology.stems import Paradigms, check_columns
from eustime_fst.grammar.compiler.regex import RegexCompiler
from eustime_fst.grammar.compiler.symbols import Symbols, read_tags
from eustime_fst.grammar.source_files import Row
from eustime_fst.grammar.sources import OWN, Grammar

#: Each layer's start class, and its classes beyond those of fst/morphotactics.
LAYERS = {
    "standard": ("Root", ()),
    "variant": ("Root", ("fst/variants/*.lexc",)),
    "guesser": ("GuessRoot", ("fst/guesser/*.lexc",)),
}
STEM_COLUMNS = ("lemma", "category")


class MorphologyCompiler:
    """The parsed sources that the layers share."""

    def __init__(self, grammar: Grammar, expressions: RegexCompiler) -> None:
        self.grammar, self.symbols = grammar, Symbols()
        for tag in read_tags(grammar):
            self.symbols.declare(f"+{tag}")
        patterns = ("fst/morphotactics/*.lexc", *(own for _, owns in LAYERS.values() for own in owns))
        declared = declared_symbols(chain.from_iterable(map(grammar.files, patterns)), grammar, self.symbols)
        for name in declared:
            self.symbols.declare(name)
        self.phonology = Phonology(grammar, self.symbols, expressions)
        self.phonology.archiphonemes = declared | self.phonology.archiphonemes
        self.paradigms = Paradigms(grammar, self.phonology)

    @cached_property
    def stems(self) -> list[Row]:
        return self._stem_rows("lexicon/stems/*.tsv", STEM_COLUMNS)

    def _stem_rows(self, pattern: str, required: tuple[str, ...]) -> list[Row]:
        rows = list(self.grammar.rows(pattern, required))
        check_columns(self.grammar, rows, (*required, "paradigm", "flags"))
        return rows

    def classes(self, layer: str) -> Lexicons:
        """A layer's classes, without the stems."""
        patterns = ("fst/morphotactics/*.lexc", *LAYERS[layer][1])
        lexicons = read_lexc(chain.from_iterable(map(self.grammar.files, patterns)), self.phonology)
        switch_off(lexicons, self.grammar)
        if self.grammar.format == 1:
            # Another layer's classes may have renamed the paradigms' already.
            stems = [
                (s.lexicon.removesuffix(OWN), s.next.removesuffix(OWN), s.line)
                for s in self.paradigms.shapes()
            ]
            self.paradigms.rename(keep_apart(lexicons, self.grammar, stems))
        lexicons.foreign_flags = flags_in(
            p for _, own in LAYERS.values() for f in own for p in self.grammar.files(f)
        )
        self.paradigms.declare(lexicons)
        return lexicons

    def lexical(self, layer: str) -> Automaton:
        """Analyses against morphemes: the layer before its morphophonological rules."""
        lexicons = self.classes(layer)
        if layer == "guesser":
            self.paradigms.add_guesses(lexicons)
        else:
            self.paradigms.add_stems(lexicons, self.stems)
        if layer == "variant":
            rows = self._stem_rows("lexicon/variants/*.tsv", ("variant", *STEM_COLUMNS))
            self.paradigms.add_stems(lexicons, rows)
            self.paradigms.check_reached(lexicons)
        return join(lexicons, LAYERS[layer][0])

    def layer(self, layer: str) -> bytes:
        notes: dict[str, Any] = {}
        if layer == "standard":
            notes["endings"] = ending_costs(self.stems)
            notes["frequent"] = [
                row["form"].lower() for row in self.grammar.rows("lexicon/frequent.tsv", ("form",))
            ]
            notes["clues"] = read_clues(self.grammar)
        if layer == "variant":
            notes["edits"] = [edit for rule in read_error_rules(self.grammar) for edit in rule.edits]
            notes["handicaps"] = read_handicaps(self.grammar, self.symbols)
        return self.finish(self.lexical(layer), notes)

    def words(self, rows: Iterable[Row]) -> bytes:
        """A net of these stems and their inflections, and nothing else."""
        lexicons, own = self.classes("standard"), Lexicons()
        self.paradigms.add_stems(own, rows)
        root = "(user words)"
        lexicons.classes[root] = []
        for name, entries in own.classes.items():
            lexicons.classes[name] += entries
            for entry in entries:
                lexicons.add(root, Entry(entry.pairs, entry.next, entry.flags, entry.line))
        return self.finish(join(lexicons, root), {})

    def finish(self, lexical: Automaton, notes: dict[str, Any]) -> bytes:
        net = self.phonology.apply(lexical)
        left = set(net.arcs()[2::4])
        for name, line in self.phonology.archiphonemes.items():
            if ord(self.symbols.codes[name]) in left:
                word = self.symbols.spell(_word_with(net, ord(self.symbols.codes[name])))
                raise line.error(f"no rule removes {name} from {word}", max(line.text.find(name), 0))
        return lay_out(net, self.symbols.names, notes)


def _word_with(net: Automaton, symbol: int) -> str:
    """The shortest lower side that holds a symbol."""
    fields, finals = net.arcs(), net.finals()
    arcs: dict[int, list[tuple[int, int]]] = {}
    for source, lower, target in zip(fields[0::4], fields[2::4], fields[3::4], strict=True):
        arcs.setdefault(source, []).append((lower, target))
    queue, seen = [(0, False, "")], {(0, False)}
    for state, met, text in queue:
        if met and finals[state]:
            return text
        for lower, target in arcs.get(state, ()):
            place = target, met or lower == symbol
            if place not in seen:
                seen.add(place)
                queue.append((*place, text + chr(lower) if lower else text))
    return ""
