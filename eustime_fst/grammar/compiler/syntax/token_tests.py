"""Tests on one token: their syntax, and the tables by which the core decides them all at once."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiler.namesakes import keyed
from eustime_fst.grammar.compiler.regex import Machine, RegexCompiler
from eustime_fst.grammar.compiler.rule_files import QUOTED, Line, read_blocks
from eustime_fst.grammar.compiler.symbols import ROLES, TAG, read_tags
from eustime_fst.grammar.compiler.syntax.int_tables import pack_rows
from eustime_fst.grammar.compiler.syntax.lemma_expressions import combine_shapes
from eustime_fst.grammar.compiler.syntax.word_classes import read_classes
from eustime_fst.grammar.compiler.xfst import translate
from eustime_fst.grammar.sources import OWN, Grammar

#: In the order of the bits in core/analyser/reading_kinds.pxd.
PROPERTIES = (":capital", ":upper", ":word", ":number", ":mark", ":variant", ":guessed")
#: Which readings a test sees, as in core/patterns/matcher.pxd.
CHOSEN, ANY, ALL = range(3)
MAX_CLAUSES, MAX_GROUPS, MAX_FEATURES, MAX_NUMBER = 12, 64, 64, 2_000_000_000

#: What stands between a test's brackets. A feature's name may hold brackets of its own.
BODY = rf"(?:{QUOTED}|\[\w+\]=|[^\]\[`\"'])*"
_ATOM = re.compile(rf"{QUOTED}|[^\s|!`\"']+")
_CLAUSE = re.compile(rf"(!?)((?:{_ATOM.pattern})(?:\|(?:{_ATOM.pattern}))*)(?=\s|$)|\S+")
_VALUE = re.compile(r"(upos|[A-Z]\w*(?:\[\w+\])?)=([\w,]*)")

#: Its kind and its name, such as ("tag", "INE").
Atom = tuple[str, str]
Test = tuple[tuple[frozenset[Atom], ...], frozenset[Atom]]


def _is_apart(key: str) -> bool:
    return key.endswith(OWN)


class TokenTestCompiler:
    """Every test of a grammar, numbered. Equal tests share a number."""

    def __init__(self, grammar: Grammar, expressions: RegexCompiler) -> None:
        self.grammar, self.expressions = grammar, expressions
        self.tags = read_tags(grammar)
        self.classes = read_classes(grammar)
        self.tests: dict[Test, int] = {}
        self.shapes: dict[str, tuple[Machine, Line]] = {}
        #: The text of each named set of conditions.
        self.sets: dict[str, Line] = {}
        self._expanding: list[str] = []
        #: The named lemma expressions, as pyfoma's text.
        self.named_shapes: dict[str, str] = {}
        #: Each lemma, spelling and class that a test names, and where it first does in each file.
        self.mentions: dict[tuple[str, str, Path], Line] = {}
        #: The classes that lemma expressions name.
        self.spelt_out: set[str] = set()
        blocks = read_blocks(grammar, "fst/sets/*.rules", ("set", "define"), "last")
        for key, block in keyed(grammar, "set", [block for block in blocks if block.keyword == "set"]):
            self.sets[key] = block.definition()[1]
        for key, block in keyed(grammar, "definition", [each for each in blocks if each.keyword == "define"]):
            self.named_shapes[key] = self._lemma_expression(block.definition()[1])
        #: Each test as it is written: its conditions, each with whether it is negated, and its alternatives.
        self.written: dict[Line, list[tuple[bool, list[Atom]]]] = {}
        #: The sets that a test or another set names.
        self.used: set[str] = set()
        #: Each row of the mapping to UD: a test, and feature values.
        self.mapping: list[tuple[int, list[str]]] = []
        self.values: dict[str, None] = {}
        for row in grammar.rows("fst/ud/*.tsv", ("when", "set")):
            for value in row["set"].split():
                if not _VALUE.fullmatch(value):
                    raise row.error(f"expected Feature=Value or upos=VALUE, not {value}")
            self.mapping.append((self.test(Line(row["when"], row.path, row.line))[1], row["set"].split()))
        self.values = {value: None for _, values in self.mapping for value in values}
        for name, text in self.sets.items():
            self._set(name, text, 0)

    def test(self, line: Line) -> tuple[int, int]:
        """The mode and number of the test that the line holds, without its brackets."""
        mode, wanted, unwanted = CHOSEN, set[frozenset[Atom]](), set[Atom]()
        self.written[line] = []
        for number, clause in enumerate(_CLAUSE.finditer(line.text)):
            if number == 0 and clause[0] in ("any", "all"):
                mode = ANY if clause[0] == "any" else ALL
                continue
            if clause[2] is None:
                cause = (
                    f"{clause[0]} is no condition; ! goes before the first alternative, and | has no spaces"
                )
                raise line.error(cause, clause.start())
            atoms = self._choice(clause[2], line, clause.start(2))
            self.written[line].append((bool(clause[1]), atoms))
            if clause[1]:
                unwanted.update(atoms)
            else:
                wanted.add(frozenset(atoms))
        if len(wanted) > MAX_CLAUSES:
            raise line.error(f"a test has at most {MAX_CLAUSES} conditions that are not negated")
        test = tuple(sorted(wanted, key=sorted)), frozenset(unwanted)
        return mode, self.tests.setdefault(test, len(self.tests))

    def _choice(self, text: str, line: Line, offset: int) -> list[Atom]:
        atoms = []
        for piece in _ATOM.finditer(text):
            if piece[0][0] == "$":
                self.used.add(name := self.grammar.meant(piece[0][1:], line.path, self.sets))
                atoms += self._set(name, line, offset + piece.start())
            else:
                atoms.append(atom := self._atom(piece[0], line, offset + piece.start()))
                if atom[0] in ("lemma", "form", "class"):
                    self.mentions.setdefault((*atom, line.path), line)
        return atoms

    def _set(self, name: str, line: Line, offset: int) -> list[Atom]:
        if name not in self.sets:
            raise line.error(f"no set in fst/sets/ is named {name}{near_miss(name, self.sets)}", offset)
        text = self.sets[name]
        clause = _CLAUSE.fullmatch(text.text)
        if name in self._expanding:
            raise line.error(f"${name} is defined by itself", offset)
        if clause is None or clause[2] is None or clause[1]:
            raise text.error("a set is conditions joined by |, with no spaces; negate it where it is used")
        self._expanding.append(name)
        atoms = self._choice(text.text, text, 0)
        self._expanding.pop()
        self.written[text] = [(False, atoms)]
        return atoms

    def _lemma_expression(self, line: Line) -> str:
        """In xfst's notation, where `@class` is any lemma of a class."""
        definitions = self.grammar.seen_from(line.path, self.named_shapes)

        def listed(found: re.Match[str]) -> str:
            if found[1] is None:
                return found[0]
            _, name = self._atom(found[0], line, found.start())
            self.mentions.setdefault(("class", name, line.path), line)
            self.spelt_out.add(name)
            lemmas = (lemma for lemma in sorted(self.classes[name]) if max(lemma) <= "\xff")
            words = " | ".join(" ".join(f"%{letter}" for letter in lemma) for lemma in lemmas)
            # A name of the same length keeps the columns of any error.
            stand_in = f"Z{found[1]}".replace("-", "Z")
            definitions[stand_in] = translate(replace(line, text=words), {})
            return stand_in

        text = re.sub(r'%.|"[^"]*"|\{[^}]*\}|@([^\W\d][\w-]*)', listed, line.text)
        return translate(replace(line, text=text), definitions)

    def _atom(self, text: str, line: Line, offset: int) -> Atom:
        def known(kind: str, name: str, names: Iterable[str], what: str) -> Atom:
            if name not in names:
                raise line.error(f"the {what} {name} is not defined{near_miss(name, names)}", offset)
            return kind, name

        if text[0] == "`":
            source = expression = text[1:-1]
            if self.grammar.format_of(line.path) > 1:
                expression = self._lemma_expression(
                    replace(line, text=source, column=line.column + offset + 1)
                )
            else:  # the same text may mean something else in format 2
                text += " (pyfoma)"
            if self.grammar.is_own(line.path) and any(map(_is_apart, (*self.named_shapes, *self.classes))):
                text += OWN
            self.shapes.setdefault(text, (self.expressions.compile(expression, line), line))
            return "shape", text
        if text[0] in "\"'":
            return "form" if text[0] == '"' else "lemma", re.sub(r"\\(.)", r"\1", text[1:-1]).lower()
        if text[0] == "@":
            return known(
                "class", self.grammar.meant(text[1:], line.path, self.classes), self.classes, "class"
            )
        if text[0] == ":":
            return known("property", text, PROPERTIES, "property")
        if "=" in text:
            return known("value", text, self.values, "feature value")
        if bounds := re.fullmatch(r"([0-9]+)(?:\.\.([0-9]+))?", text):
            if not int(bounds[1]) <= int(bounds[2] or bounds[1]) <= MAX_NUMBER:
                raise line.error(f"a range rises, and ends by {MAX_NUMBER}", offset)
            return "range", f"{bounds[1]} {bounds[2] or bounds[1]}"
        if TAG.fullmatch(text):
            return known("tag", text, self.tags, "tag")
        if not re.fullmatch(r"[^\W\d][\w.-]*", text):
            raise line.error(f"{text} is no condition; put a spelling in double quotes", offset)
        return "lemma", text.lower()

    def class_values(self) -> dict[str, dict[str, str]]:
        """A `do` line asks only about a word that its rule has matched, so namesakes can share a table."""
        classes = self.classes.items()
        return {
            name: self.classes.get(name + OWN, {}) | words for name, words in classes if not _is_apart(name)
        }

    def tables(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        """The header entries and sections that `TokenTests` reads."""
        planes = 1 + max((len(wanted) for wanted, _ in self.tests), default=0)
        plane_size = 64 * (len(self.tests) // 64 + 1)
        clauses: dict[Atom, set[int]] = {}
        blank = []
        for (wanted, unwanted), test in self.tests.items():
            for plane, atoms in enumerate((unwanted, *wanted)):
                for atom in atoms:
                    clauses.setdefault(atom, set()).add(plane * plane_size + test)
            blank += [plane * plane_size + test for plane in range(1 + len(wanted), planes)]
        rows: dict[tuple[int, ...], int] = {(): 0}

        def number(*atoms: Atom) -> int:
            """Words that satisfy the same clauses share a row, and so share their kinds."""
            bits = tuple(sorted({bit for atom in atoms for bit in clauses.get(atom, ())}))
            return rows.setdefault(bits, len(rows))

        def used(kind: str) -> list[str]:
            return sorted(name for found, name in clauses if found == kind)

        lemmas: dict[str, list[Atom]] = {lemma: [("lemma", lemma)] for lemma in used("lemma")}
        for name in used("class"):
            for lemma in self.classes[name]:
                lemmas.setdefault(lemma, []).append(("class", name))
        ranges = {name: [int(bound) for bound in name.split()] for name in used("range")}
        edges = sorted({edge for low, high in ranges.values() for edge in (low, high + 1)})
        bands = [
            (e, number(*(("range", n) for n, (lo, hi) in ranges.items() if lo <= e <= hi))) for e in edges
        ]
        columns, shapes = combine_shapes(self.shapes)
        features = sorted({value.partition("=")[0] for value in self.values} - {"upos"}, key=str.lower)
        if len(features) >= MAX_FEATURES:
            raise GrammarError(f"fst/ud sets more than {MAX_FEATURES - 1} features")
        values = []
        for value in self.values:
            feature, _, setting = value.partition("=")
            text = setting if feature == "upos" or not setting else value
            values.append((text, ["upos", *features].index(feature), number(("value", value))))
        header = {
            "test_count": len(self.tests),
            "planes": planes,
            "tags": [(*tag, number(("tag", tag[0]))) for tag in self._tag_rows()],
            "properties": [number(("property", name)) for name in PROPERTIES],
            "lemmas": {lemma: number(*atoms) for lemma, atoms in lemmas.items()},
            "forms": {form: number(("form", form)) for form in used("form")},
            "values": values,
        }
        place = {value: at for at, value in enumerate(self.values)}
        sections = {
            "mapping": pack_rows(
                (test, *(place[value] for value in values)) for test, values in self.mapping
            ),
            "ranges": pack_rows(bands),
            "shapes": pack_rows(
                (number(*(("shape", n) for n in names)), *targets) for names, targets in shapes
            ),
            "columns": pack_rows([columns]),
        }
        sections["atoms"] = pack_rows([blank, *list(rows)[1:]])
        return header, sections

    def _tag_rows(self) -> list[tuple[str, int, int, int]]:
        groups = sorted({tag.group for tag in self.tags.values()} - {""})
        if len(groups) > MAX_GROUPS:
            raise GrammarError(f"fst/tags has more than {MAX_GROUPS} groups")

        def bits(names: Iterable[str], order: Iterable[str]) -> int:
            return sum(1 << bit for bit, name in enumerate(order) if name in names)

        return [
            (
                tag.name,
                bits([tag.group], groups),
                bits([tag.group, *tag.clears], groups),
                bits(tag.roles, ROLES),
            )
            for tag in self.tags.values()
        ]
