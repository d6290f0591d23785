"""Reads continuation classes from `.lexc` files."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from eustime_fst.grammar.compiler.morphology.phonology import Phonology
from eustime_fst.grammar.compiler.regex import WILDCARD, Machine
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.symbols import LINK, TAG
from eustime_fst.grammar.source_files import read_source

END = "#"
_CODE = re.compile(r"\s*(?:<(?:\\.|[^>\\])*>|%.|[^!%])*")
_ENTRY = re.compile(r"(?:(?P<form>(?:<(?:\\.|[^>\\])*>|%.|[^\s%])+)\s+)?(?P<next>[^\s;]+)\s*;")
_FLAG = re.compile(r"%.|@([PCRDU])\.([^.@\s]+)(?:\.([^@\s]+))?@")
_PIECE = re.compile(rf"%.|\+{TAG.pattern}|@[^@\s]+@|\{{[^{{}}\s]+\}}|.")


class Flag(NamedTuple):
    operation: str
    feature: str
    value: str = ""


class Entry(NamedTuple):
    """Pairs of strings, after an optional expression, that share their flags and continuation."""

    pairs: list[tuple[str, str]]
    next: str
    flags: tuple[Flag, ...]
    line: Line
    #: The arcs, as code points, and final states of the expression.
    machine: Machine | None = None


@dataclass
class Lexicons:
    classes: dict[str, list[Entry]] = field(default_factory=dict)
    #: Where each class is first named.
    headers: dict[str, Line] = field(default_factory=dict)
    examples: list[Line] = field(default_factory=list)
    #: Flags of other layers' files, which this layer's entries may test.
    foreign_flags: list[Flag] = field(default_factory=list)

    def add(self, name: str, entry: Entry) -> None:
        self.headers.setdefault(name, entry.line)
        self.classes.setdefault(name, []).append(entry)


def read_lexc(paths: Iterable[Path], phonology: Phonology) -> Lexicons:
    lexicons = Lexicons()
    for path in paths:
        current = None
        for number, raw in enumerate(read_source(path), 1):
            if raw.lstrip().startswith("!>"):
                text = raw.split("!>", 1)[1].split("  !")[0].strip()
                lexicons.examples.append(Line(text, path, number, raw.index(text) + 1))
                continue
            code = _CODE.match(raw)
            text = code[0].strip() if code else ""
            line = Line(text, path, number, len(raw) - len(raw.lstrip()) + 1)
            if not text:
                continue
            if text.split()[0] == "LEXICON":
                if len(text.split()) != 2:
                    raise line.error("LEXICON takes one name")
                current = text.split()[1]
                lexicons.classes.setdefault(current, [])
                lexicons.headers.setdefault(current, line)
            elif current is None:
                raise line.error("an entry needs a LEXICON line above it")
            else:
                lexicons.add(current, _entry(line, phonology))
    return lexicons


def flags_in(paths: Iterable[Path]) -> list[Flag]:
    found = (flag for path in paths for line in read_source(path) for flag in _FLAG.finditer(line))
    return [Flag(flag[1], flag[2], flag[3] or "") for flag in found if flag[1]]


def _entry(line: Line, phonology: Phonology) -> Entry:
    parts = _ENTRY.fullmatch(line.text)
    if parts is None:
        raise line.error("expected one entry, such as: upper:lower NextClass ;")
    flags = []

    def take(flag: re.Match[str]) -> str:
        if flag[1] is None:
            return flag[0]
        if flag[1] in "PU" and flag[3] is None:
            raise line.error(f"{flag[0]} needs a value", flag.start())
        flags.append(Flag(flag[1], flag[2], flag[3] or ""))
        return ""

    form = _FLAG.sub(take, parts["form"] or "")
    machine = None
    if expression := re.match(r"<((?:\\.|[^>\\])*)>", form):
        machine = compile_stem(Line(expression[1], line.path, line.number, line.column + 1), phonology)
        form = form[expression.end() :]
    return Entry([sides(form, line, phonology)], parts["next"], tuple(flags), line, machine)


def compile_stem(line: Line, phonology: Phonology) -> Machine:
    machine = phonology.compile(line)
    if any(WILDCARD in (arc[1], arc[2]) for arc in machine.arcs):
        raise line.error("an entry cannot hold . or [^...]: list its letters, and '@OTHER@' for the rest")
    arcs = []
    for source, upper, lower, target in machine.arcs:
        if len(lower) > 1 and lower.startswith("+"):  # a tag, which is never spelt
            lower = ""
        if upper == "+" or (len(upper) > 1 and upper.startswith("{")):
            upper = ""
        arcs.append((source, phonology.code(upper, line), phonology.code(lower, line), target))
    return Machine(arcs, machine.finals, [])


def sides(form: str, line: Line, phonology: Phonology) -> tuple[str, str]:
    """``upper:lower``, or one string for both, as code points."""
    pieces = _PIECE.findall(form)
    if pieces.count(":") > 1:
        raise line.error("an entry has one colon at most; write %: for the character")
    if ":" in pieces:
        colon = pieces.index(":")
        upper = pieces[:colon]
        lower = [p for piece in pieces[colon + 1 :] for p in (list(piece) if piece[0] == "+" else [piece])]
        if stray := next((piece for piece in upper if _is_lower_only(piece)), None):
            raise line.error(f"{stray} belongs on the lower side, after the colon")
    else:
        upper = [piece for piece in pieces if not _is_lower_only(piece)]
        lower = [piece for piece in pieces if piece[0] != "+" or piece == "+"]
    upper = [piece for piece in upper if piece != LINK] + [LINK] * pieces.count(LINK)
    lower = [piece for piece in lower if piece != LINK]

    def encode(side: list[str]) -> str:
        return "".join(
            p[1] if p[0] == "%" and len(p) == 2 else phonology.code(p, line) for p in side if p != "0"
        )

    return encode(upper), encode(lower)


def _is_lower_only(piece: str) -> bool:
    return piece == "+" or (piece[0] == "{" and len(piece) > 1)
