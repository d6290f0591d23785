"""Turns the rows of the stem tables into entries of continuation classes, by their paradigms."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from eustime_fst.core.fst.net import LONGEST_WORD
from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.morphology.lexc import Entry, Flag, Lexicons, compile_stem, sides
from eustime_fst.grammar.compiler.morphology.phonology import Phonology
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.symbols import FIRST_CODE, LINK
from eustime_fst.grammar.source_files import Row
from eustime_fst.grammar.sources import Grammar

_COLUMNS = ("category", "paradigm", "shape", "ending", "upper", "lower", "lexicon", "next")
_UNFIT = re.compile(rf"[\s\x00-\x1f{chr(FIRST_CODE)}-\U0010ffff]")


class Shape(NamedTuple):
    """One way for a paradigm's stems to enter the net."""

    fits: re.Pattern[str]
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


class Paradigms:
    def __init__(self, grammar: Grammar, phonology: Phonology) -> None:
        self.phonology = phonology
        self.flags = [row["flag"] for row in grammar.rows("lexicon/flags.tsv", ("flag",))]
        self.categories: dict[str, dict[str, list[Shape]]] = {}
        for row in grammar.rows("fst/morphotactics/*.tsv", _COLUMNS):
            line = Line("", row.path, row.line)
            cell = {name: "" if row[name] == "-" else row[name] for name in (*_COLUMNS, "guess")}
            try:
                fits = re.compile(cell["shape"])
            except re.error as error:
                raise row.error(f"the shape does not parse: {error}") from None
            upper, lower = sides(f"{cell['upper']}:{cell['lower']}", line, phonology)
            shape = Shape(
                fits, cell["ending"], upper, lower, row["lexicon"], row["next"], cell["guess"], line
            )
            self.categories.setdefault(row["category"], {}).setdefault(row["paradigm"], []).append(shape)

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
                if spelling.endswith(shape.ending) and shape.fits.search(spelling):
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
                if not spelling.endswith(shape.ending) or not shape.fits.search(spelling):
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
                machine = compile_stem(Line(shape.guess, shape.line.path, shape.line.number), self.phonology)
                entry = Entry([(shape.upper, shape.lower)], shape.next, self._flags(()), shape.line, machine)
                lexicons.add(shape.lexicon, entry)

    def declare(self, lexicons: Lexicons) -> None:
        """Make the paradigms known to the checks, whether or not they have stems."""
        every = tuple(Flag("P", flag, "yes") for flag in self.flags)
        for shape in self.shapes():
            lexicons.add(shape.lexicon, Entry([], shape.next, every, shape.line))

    def _flags(self, present: Iterable[str]) -> tuple[Flag, ...]:
        return tuple(Flag("P", flag, "yes") if flag in present else Flag("C", flag) for flag in self.flags)
