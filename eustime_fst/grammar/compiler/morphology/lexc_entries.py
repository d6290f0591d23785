"""What the entries of a lexc file mean: their symbols, flag diacritics and expressions."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from itertools import zip_longest

from eustime_fst.grammar.compiler.morphology.lexc_classes import FLAG, Entry, Flag, Lexicons
from eustime_fst.grammar.compiler.morphology.lexc_syntax import LexcFile, WrittenEntry
from eustime_fst.grammar.compiler.regex import Machine, RegexCompiler
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.xfst import translate
from eustime_fst.grammar.compiler.xfst_tokens import HASH


def symbol_pattern(names: Iterable[str]) -> str:
    """Alternatives, each followed by |, for the longest of the symbols with or without escapes."""
    ordered = sorted((name for name in names if len(name) > 1), key=len, reverse=True)
    return "".join("".join(f"%?{re.escape(letter)}" for letter in name) + "|" for name in ordered)


def unescaped(piece: str) -> str:
    return re.sub("%(.)", r"\1", piece) if "%" in piece else piece


def flag_of(symbol: str, line: Line) -> Flag | None:
    found = FLAG.fullmatch(symbol)
    if found is None:
        return None
    flag, offset = Flag(found[1], found[2], found[3] or ""), max(line.text.find(symbol), 0)
    if flag.operation == "E":
        raise line.error(f"{symbol}: the flag operation E is not supported", offset)
    if flag.operation in "PNU" and not flag.value:
        raise line.error(f"{symbol} needs a value", offset)
    if flag.operation == "C" and flag.value:
        raise line.error(f"{symbol} clears every value; write @C.{flag.feature}@", offset)
    return flag


class EntryReader(ABC):
    """A subclass says what the symbols are: those of a grammar folder, or of plain lexc."""

    #: Cuts one side of an entry into symbols.
    pieces: re.Pattern[str]

    def __init__(
        self, expressions: RegexCompiler, definitions: Mapping[str, str], known: Iterable[str]
    ) -> None:
        self.expressions, self.definitions, self.known = expressions, definitions, set(known)

    @abstractmethod
    def strings(self, upper: list[str], lower: list[str] | None, line: Line) -> tuple[str, str]:
        """An entry's sides, less its flags, as code points. Without a colon there is no lower one."""

    @abstractmethod
    def labels(self, upper: str, lower: str, machine: Machine, line: Line) -> list[tuple[str, str]]:
        """The pairs of code points that an arc of an expression stands for."""

    def add(self, lexicons: Lexicons, file: LexcFile) -> dict[str, str]:
        """Add a file's entries, and give the definitions that it could use."""
        definitions = dict(self.definitions)
        for name, text in file.definitions:
            definitions[name] = translate(text, definitions, self.known)
            self.expressions.compile(definitions[name], text)
        for header in file.headers:
            lexicons.open(header.text, header)
        for written in file.entries:
            pair, flags = self.sides(written.form)
            entry = Entry([pair], written.next.text, flags, written.line)
            if written.expression is None:
                lexicons.add(written.lexicon, entry)
            else:
                for name, part in self._parts(written, entry, *self.machine(written.expression, definitions)):
                    lexicons.add(name, part)
        return definitions

    def sides(self, form: Line) -> tuple[tuple[str, str], tuple[Flag, ...]]:
        colons = [found.start() for found in re.finditer("%.|:", form.text) if found[0] == ":"]
        if len(colons) > 1:
            raise form.error("an entry has one colon at most; write %: for the character", colons[1])
        texts = [form.text[: colons[0]], form.text[colons[0] + 1 :]] if colons else [form.text]
        sides = [self.pieces.findall(text) for text in texts]
        flags: list[Flag] = []
        if "@" in form.text:
            marks = [[flag_of(unescaped(piece), form) for piece in side] for side in sides]
            sides = [
                [p for p, flag in zip(*side, strict=True) if not flag]
                for side in zip(sides, marks, strict=True)
            ]
            flags = list(filter(None, marks[0]))
            if flags != list(filter(None, marks[-1])):  # the same on both sides apply once
                flags = [flag for pair in zip_longest(*marks) for flag in dict.fromkeys(pair) if flag]
        return self.strings(sides[0], sides[1] if colons else None, form), tuple(flags)

    def machine(
        self, text: Line, definitions: Mapping[str, str]
    ) -> tuple[Machine, list[tuple[int, Flag, int]]]:
        """An expression as code points, and apart from it the arcs of its flags."""
        machine = self.expressions.compile(translate(text, definitions, self.known), text)
        if not machine.finals:
            raise text.error("this expression matches nothing")
        arcs, flagged, size = [], [], machine.size
        for source, *symbols, target in machine.arcs:
            if "#" in symbols:
                raise text.error(".#. can stand only in a rule's context")
            names = ["#" if symbol == HASH else str(symbol) for symbol in symbols]
            for name in dict.fromkeys(names):
                if flag := flag_of(name, text):
                    flagged.append((source, flag, size))
                    source, size = size, size + 1
            upper, lower = ("" if FLAG.fullmatch(name) else name for name in names)
            arcs += [(source, *pair, target) for pair in self.labels(upper, lower, machine, text)]
        return Machine(arcs, machine.finals, []), flagged

    def _parts(
        self, written: WrittenEntry, entry: Entry, machine: Machine, flagged: list[tuple[int, Flag, int]]
    ) -> Iterator[tuple[str, Entry]]:
        """Flags belong to entries, so an expression is cut at each, and goes on in a class of its own."""
        if not flagged:
            yield written.lexicon, entry._replace(machine=machine)
            return
        line = entry.line
        place = f"{written.lexicon} ({line.path.parent.name}/{line.path.name}:{line.number}:{line.column}"
        names = {target: f"{place}, part {target})" for _, _, target in flagged}
        for start, name in {0: written.lexicon, **names}.items():
            if rest := _between(machine, start, machine.finals):
                yield name, entry._replace(machine=rest)
            for source, flag, target in flagged:
                if rest := _between(machine, start, [source]):
                    own = Line(f"{line.text} ! {target}", line.path, line.number, line.column)
                    yield name, Entry([("", "")], names[target], (flag,), own, rest)


def _between(machine: Machine, start: int, finals: list[int]) -> Machine | None:
    numbers, queue, arcs = {start: 0}, [start], []
    for state in queue:
        for source, upper, lower, target in machine.arcs:
            if source == state:
                if target not in numbers:
                    numbers[target] = len(queue)
                    queue.append(target)
                arcs.append((numbers[state], upper, lower, numbers[target]))
    reached = [numbers[state] for state in finals if state in numbers]
    return Machine(arcs, reached, []) if reached else None
