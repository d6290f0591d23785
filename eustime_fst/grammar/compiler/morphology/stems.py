"""Turns the rows of the stem tables into entries of continuation classes, by their paradigms."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable
from typing import NamedTuple

from eustime_fst.core.fst.net import LONGEST_WORD
from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiler.morphology import lexc_format1
from eustime_fst.grammar.compiler.morphology.lexc_classes import Entry, Flag, Lexicons
from eustime_fst.grammar.compiler.morphology.lexc_conventions import FolderEntries
from eustime_fst.grammar.compiler.morphology.phonology import Phonology
from eustime_fst.grammar.compiler.morphology.stem_shapes import StemShape
from eustime_fst.grammar.compiler.regex import Machine
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.symbols import FIRST_CODE, LINK
from eustime_fst.grammar.source_files import Row
from eustime_fst.grammar.sources import OWN, Grammar

_COLUMNS = ("category", "paradigm", "shape", "ending", "upper", "lower", "lexicon", "next")
_UNFIT = re.compile(rf"[\s\x00-\x1f{chr(FIRST_CODE)}-\U0010ffff]")


class Shape(NamedTuple):
    """One way for a paradigm's stems to enter the net."""

    fits: Callable[[str], object]
    ending: str
    upper: str
    lower: str
    lexicon: str
    next: str
    guess: str
    line: Line


class Stem(NamedTuple):
    lemma: str
    #: Differs from the lemma in a linked variant.
    spelling: str
    category: str
    paradigm: str


def check_columns(grammar: Grammar, rows: Iterable[Row], known: tuple[str, ...]) -> None:
    """A table may have columns of its writer's own, but a misspelt one would lose its cells."""
    widest: dict[object, Row] = {}
    for row in rows:
        if len(row.cells) > len(widest.setdefault(row.path, row).cells):
            widest[row.path] = row
    for row in widest.values():
        for column in row.cells:
            if column not in known and (hint := near_miss(column, set(known) - set(row.cells))):
                grammar.mistake(row.error(f"the column {column} is not read{hint}"))


class Paradigms:
    def __init__(self, grammar: Grammar, phonology: Phonology) -> None:
        self.grammar, self.phonology, self.entries = grammar, phonology, FolderEntries(phonology)
        self._shapes: dict[tuple[str, bool], StemShape] = {}
        self.flags = [row["flag"] for row in grammar.rows("lexicon/flags.tsv", ("flag",))]
        self.categories: dict[str, dict[str, list[Shape]]] = {}
        rows = list(grammar.rows("fst/morphotactics/*.tsv", _COLUMNS))
        check_columns(grammar, rows, (*_COLUMNS, "guess"))
        for row in rows:
            shape = self._shape(row)
            self.categories.setdefault(row["category"], {}).setdefault(row["paradigm"], []).append(shape)

    def _shape(self, row: Row) -> Shape:
        cell = {name: "" if row[name] == "-" else row[name] for name in (*_COLUMNS, "guess")}
        line, form = Line("", row.path, row.line), f"{cell['upper']}:{cell['lower']}"
        fits: Callable[[str], object]
        if self.grammar.format_of(row.path) == 1:
            try:
                fits = re.compile(cell["shape"]).search
            except re.error as error:
                hint = f"; if it is xfst, {lexc_format1.NEWER}"
                raise row.error(f"the shape does not parse: {error}{hint}") from None
            upper, lower = lexc_format1.sides(form, line, self.phonology)
        else:
            fits = self._xfst_shape(row, cell["shape"] or "?*", cell["ending"]).fits
            (upper, lower), flags = self.entries.sides(Line(form, row.path, row.line))
            if flags:
                raise row.error("a paradigm's row cannot hold a flag; put it in the class that follows")
        return Shape(fits, cell["ending"], upper, lower, row["lexicon"], row["next"], cell["guess"], line)

    def _xfst_shape(self, row: Row, text: str, ending: str) -> StemShape:
        key = text, self.grammar.is_own(row.path)
        if key not in self._shapes:
            try:
                self._shapes[key] = StemShape(Line(text, row.path, row.line), self.phonology)
            except GrammarError as error:
                raise row.error(f"in the shape, which is xfst such as ?* a: {error.cause}") from None
        if not self._shapes[key].can_end_in(ending):
            raise row.error(f"no lemma of the shape {text} ends in {ending or 'anything'}")
        return self._shapes[key]

    def _guess(self, line: Line) -> Machine:
        if self.grammar.format_of(line.path) == 1:
            return lexc_format1.compile_stem(line, self.phonology)
        machine, flags = self.entries.machine(line, self.phonology.definitions_in(line.path))
        if flags:
            raise line.error("a guess cannot hold a flag")
        return machine

    def rename(self, classes: Container[str]) -> None:
        """Make the user's paradigms use the user's classes of these keys."""
        for shapes in (shapes for kinds in self.categories.values() for shapes in kinds.values()):
            for at, shape in enumerate(shapes):
                joined, following = (
                    self.grammar.meant(n.removesuffix(OWN), shape.line.path, classes)
                    for n in (shape.lexicon, shape.next)
                )
                shapes[at] = shape._replace(lexicon=joined, next=following)

    def shapes(self) -> list[Shape]:
        return [shape for kinds in self.categories.values() for shapes in kinds.values() for shape in shapes]

    def stem(self, row: Row) -> Stem:
        """Check a row, and find its paradigm if it names none."""
        lemma, category, paradigm = row["lemma"], " ".join(row["category"].upper().split()), row["paradigm"]
        spelling = row["variant"] or lemma
        if _UNFIT.search(lemma + spelling) or max(len(lemma), len(spelling)) > LONGEST_WORD:
            raise row.error(f"{spelling[:40]!r} is not one word")
        if category not in self.categories:
            hint = near_miss(category, self.categories) or f"; use one of {', '.join(self.categories)}"
            raise row.error(f"the category {category} is not defined{hint}")
        paradigms = self.categories[category]
        if paradigm and paradigm not in paradigms:
            hint = near_miss(paradigm, paradigms) or f"; use one of {', '.join(paradigms)}"
            raise row.error(f"{category} has no paradigm {paradigm}{hint}")
        for name in [paradigm] if paradigm else paradigms:
            for shape in paradigms[name]:
                if spelling.endswith(shape.ending) and shape.fits(spelling):
                    return Stem(lemma, spelling, category, name)
        raise row.error(f"{spelling} does not fit " + (f"the paradigm {paradigm}" if paradigm else category))

    def add_stems(self, lexicons: Lexicons, rows: Iterable[Row]) -> None:
        """A stem that is listed twice gets the flags of both rows."""
        stems: dict[Stem, frozenset[str]] = {}
        for row in rows:
            stem, flags = self.stem(row), frozenset(row["flags"].split())
            for flag in flags.difference(self.flags):
                raise row.error(f"the flag {flag} is not defined{near_miss(flag, self.flags)}")
            stems[stem] = flags | stems[stem] if stem in stems else flags
        link = self.phonology.symbols.codes[LINK]
        groups: dict[tuple[int, frozenset[str]], list[tuple[str, str]]] = {}
        for (lemma, spelling, category, paradigm), flags in stems.items():
            for shape in self.categories[category][paradigm]:
                if not spelling.endswith(shape.ending) or not shape.fits(spelling):
                    continue
                base = spelling[: len(spelling) - len(shape.ending)]
                if lemma == spelling:
                    upper = base + shape.upper
                elif shape.upper.startswith(shape.ending):
                    upper = lemma + shape.upper[len(shape.ending) :] + link
                elif lemma.endswith(shape.ending):
                    upper = lemma[: len(lemma) - len(shape.ending)] + shape.upper + link
                else:
                    continue
                if (id(shape), flags) not in groups:
                    pairs = groups[id(shape), flags] = []
                    lexicons.add(shape.lexicon, Entry(pairs, shape.next, self._flags(flags), shape.line))
                groups[id(shape), flags].append((upper, base + shape.lower))

    def add_guesses(self, lexicons: Lexicons) -> None:
        for shape in self.shapes():
            if shape.guess:
                machine = self._guess(Line(shape.guess, shape.line.path, shape.line.number))
                entry = Entry([(shape.upper, shape.lower)], shape.next, self._flags(()), shape.line, machine)
                lexicons.add(shape.lexicon, entry)

    def declare(self, lexicons: Lexicons) -> None:
        """Make the paradigms known to the checks, whether or not they have stems."""
        every = tuple(Flag("P", flag, "yes") for flag in self.flags)
        for shape in self.shapes():
            lexicons.add(shape.lexicon, Entry([], shape.next, every, shape.line))

    def check_reached(self, lexicons: Lexicons) -> None:
        """A mistyped class would drop all the stems of its row."""
        reached = {"Root", *(entry.next for entries in lexicons.classes.values() for entry in entries)}
        for shape in self.shapes():
            if shape.lexicon not in reached and (hint := near_miss(shape.lexicon, reached)):
                self.grammar.mistake(shape.line.error(f"no entry leads to the class {shape.lexicon}{hint}"))

    def _flags(self, present: Iterable[str]) -> tuple[Flag, ...]:
        return tuple(Flag("P", flag, "yes") if flag in present else Flag("C", flag) for flag in self.flags)
