"""How the grammar makes a word: its entries, the rules that change it, and any error rules.

A net keeps none of this, so the word's analysis is followed through the sources again.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

from eustime_fst.decoding.tables import read_table
from eustime_fst.grammar.compiler.morphology.error_rules import Edit, ErrorRule
from eustime_fst.grammar.compiler.morphology.layers import LAYERS, STEM_COLUMNS
from eustime_fst.grammar.compiler.morphology.lexc import END, Entry, Lexicons
from eustime_fst.grammar.compiler.morphology.morphotactics import follow
from eustime_fst.grammar.compiler.morphology.phonology import Rule
from eustime_fst.grammar.compiler.morphology.stems import Stem
from eustime_fst.grammar.compiler.regex import Machine
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.symbols import LINK, OTHER
from eustime_fst.grammar.source_files import Row
from eustime_fst.model import Reading
from eustime_fst.pipeline.engine import Engine
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

#: As in core/analyser/variant_search.pxd.
LINK_COST = 5
MOST_PATHS, MOST_ENTRIES, DEAREST = 64, 120, 60


class Morpheme(NamedTuple):
    upper: str
    lower: str
    #: The continuation class that lists it.
    lexicon: str
    line: Line
    is_linked: bool = False


class Slip(NamedTuple):
    rule: ErrorRule
    edit: Edit


class Derivation(NamedTuple):
    morphemes: list[Morpheme]
    #: The morphemes joined, then each rule that changes them with what it gives.
    steps: list[tuple[Rule | None, list[str]]]
    slips: list[Slip]

    @property
    def cost(self) -> int:
        links = sum(morpheme.is_linked for morpheme in self.morphemes)
        return LINK_COST * links + sum(slip.edit.cost for slip in self.slips)


def cheapest_slips(rules: Sequence[ErrorRule], standard: str, written: str) -> list[Slip] | None:
    """The cheapest edits that turn one spelling into the other, if any do."""
    slips = [Slip(r, e) for r in rules for e in r.edits if e.standard in standard and e.written in written]
    padded, order, done = f"\0{written}\0", count(1), set()
    heap: list[tuple[int, int, int, int, list[Slip]]] = [(0, 0, 0, 0, [])]
    while heap and heap[0][0] <= DEAREST:
        cost, _, at, place, used = heapq.heappop(heap)
        if (at, place) == (len(standard), len(written)):
            return used
        if (at, place) in done:
            continue
        done.add((at, place))
        if standard[at : at + 1] == written[place : place + 1]:
            heapq.heappush(heap, (cost, next(order), at + 1, place + 1, used))
        for slip in slips:
            source, result, left, right, price = slip.edit
            end = place + len(result)
            if (
                standard.startswith(source, at)
                and written.startswith(result, place)
                and (left is None or padded[place] in left)
                and (right is None or padded[end + 1] in right)
            ):
                heapq.heappush(heap, (cost + price, next(order), at + len(source), end, [*used, slip]))
    return None


class Deriver:
    def __init__(self, sources: ParsedGrammar, engine: Engine, lexicon: Path | None = None) -> None:
        self.sources, self.engine, self.lexicon = sources, engine, lexicon
        self.morphology, self.symbols = sources.morphology, sources.morphology.symbols
        self._classes: dict[str, Lexicons] = {}

    @cached_property
    def _rows(self) -> dict[str, list[Row]]:
        grammar, path = self.sources.grammar, self.lexicon
        stems = list(grammar.rows("lexicon/stems/*.tsv", STEM_COLUMNS))
        own = [Row(path, line, cells) for line, cells in read_table(path, STEM_COLUMNS)] if path else []
        linked = list(grammar.rows("lexicon/variants/*.tsv", ("variant", *STEM_COLUMNS)))
        return {"standard": own + stems, "variant": stems + linked}

    def _stems(self, layer: str, analysis: str) -> Lexicons:
        """The layer's stems that the analysis may hold, each with the line of its own row."""
        paradigms, stems = self.morphology.paradigms, Lexicons()
        if layer == "guesser":
            paradigms.add_guesses(stems)
            return stems
        cut = max(len(shape.ending) for shape in paradigms.shapes())
        rows: dict[Stem, list[Row]] = {}
        for row in self._rows[layer]:
            if row["lemma"][: max(len(row["lemma"]) - cut, 1)] in analysis:
                rows.setdefault(paradigms.stem(row), []).append(row)
        for same in rows.values():
            own = Lexicons()
            paradigms.add_stems(own, same)
            for name, entries in own.classes.items():
                for entry in entries:
                    stems.add(name, entry._replace(line=Line("", same[0].path, same[0].line)))
        return stems

    def derive(self, word: str, reading: Reading) -> Derivation | None:
        """The cheapest way from the reading to the word. None for a token that no layer reads."""
        layer, codes = reading.layer, self.symbols.codes
        if layer not in self._classes:
            self._classes[layer] = self.morphology.classes(layer)
        tables = self._classes[layer], self._stems(layer, reading.analysis)
        upper = reading.analysis
        for tag in sorted((name for name in codes if name[0] == "+"), key=len, reverse=True):
            upper = upper.replace(tag, codes[tag])
        # The guesser has one symbol for all the letters that it does not mention.
        alphabet = {*self.engine.nets[layer].symbols, *self.symbols.names}
        strange = [letter for letter in upper if letter not in alphabet and layer == "guesser"]
        upper = "".join(codes[OTHER] if letter in strange else letter for letter in upper)
        rules = self.sources.error_rules if layer == "variant" else []
        found = []
        for path in islice(self._paths(tables, LAYERS[layer][0], upper, {}, MOST_ENTRIES), MOST_PATHS):
            traced = self.morphology.phonology.trace("".join(morpheme.lower for morpheme in path))
            steps = [(rule, [_restored(text, strange) for text in texts]) for rule, texts in traced]
            for form in (text.replace("+", "") or "+" for text in steps[-1][1]):
                for pair in ((form, word), (form.lower(), word.lower())):
                    if (slips := cheapest_slips(rules, *pair)) is not None:
                        found.append(Derivation(list(self._spelt(path, strange)), steps, slips))
        return min(found, key=lambda derivation: derivation.cost, default=None)

    def _spelt(self, path: list[Morpheme], strange: list[str]) -> Iterator[Morpheme]:
        for morpheme in path:
            upper, lower = (_restored(self.symbols.spell(side), strange) for side in morpheme[:2])
            if upper or lower or morpheme.is_linked:
                yield morpheme._replace(upper=upper, lower=lower)

    def _paths(
        self, tables: Sequence[Lexicons], name: str, rest: str, values: dict[str, str], room: int
    ) -> Iterator[list[Morpheme]]:
        """The ways from a class to the end of the word that spell `rest` on the upper side."""
        if name == END and not rest:
            yield []
        link = self.symbols.codes[LINK]
        for entry in (entry for table in tables for entry in table.classes.get(name, ()) if room):
            after = follow(entry.flags, values)
            if after is None:
                continue
            for marked, lower in _sides(entry, rest):
                upper = marked.replace(link, "")
                if rest.startswith(upper):
                    morpheme = Morpheme(upper, lower, name, entry.line, upper != marked)
                    for path in self._paths(tables, entry.next, rest[len(upper) :], after, room - 1):
                        yield [morpheme, *path]


def _sides(entry: Entry, rest: str) -> Iterator[tuple[str, str]]:
    starts: Iterable[tuple[str, str]] = _prefixes(entry.machine, rest) if entry.machine else [("", "")]
    return ((head + upper, start + lower) for head, start in starts for upper, lower in entry.pairs)


def _prefixes(machine: Machine, text: str) -> Iterator[tuple[str, str]]:
    """The starts of `text` that the machine has on its upper side, each with its lower side."""
    queue = [(0, "", "")]
    for state, read, written in queue:
        if state in machine.finals:
            yield read, written
        for source, upper, lower, target in machine.arcs:
            if source == state and text.startswith(upper, len(read)) and len(written) < len(text) + 20:
                queue.append((target, read + upper, written + lower))


def _restored(text: str, letters: list[str]) -> str:
    for letter in letters:
        text = text.replace(OTHER, letter, 1)
    return text
