"""Reads and writes AT&T text, as foma and HFST spell it."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import NamedTuple

from eustime_fst.errors import InputError

#: A symbol outside the alphabet: copied through, or paired with another.
IDENTITY, UNKNOWN = WILDCARDS = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"
#: foma writes a tab as it is, but cannot read one.
FOMA_SPELLING = {"\t": "@_TAB_@"}
HFST_SPELLING = {"\t": "@_TAB_@", " ": "@_SPACE_@"}

_EPSILONS = ("@0@", "@_EPSILON_SYMBOL_@", "<eps>")
_ESCAPES = {"@_SPACE_@": " ", "@_TAB_@": "\t", "@_COLON_@": ":"}
#: An arc with a tab for a symbol.
_TAB_ARC = re.compile(r"(\d+)\t(\d+)\t(\t|[^\t]+)\t(\t|[^\t]+)(?:\t([^\t]+))?")
_LAYOUT = "an arc is SOURCE TARGET INPUT [OUTPUT [WEIGHT]], and a final state STATE [WEIGHT]"


class Arc(NamedTuple):
    source: int
    target: int
    #: The input symbol and the output symbol. The empty string is epsilon.
    upper: str
    lower: str
    line: int


class Transducer(NamedTuple):
    """Without weights. State 0 is the start."""

    arcs: list[Arc]
    finals: set[int]
    path: object

    def inverted(self) -> Transducer:
        arcs = [Arc(source, target, lower, upper, line) for source, target, upper, lower, line in self.arcs]
        return self._replace(arcs=arcs)

    def symbols(self) -> set[str]:
        return ({arc.upper for arc in self.arcs} | {arc.lower for arc in self.arcs}) - {""}


def _fields(line: str) -> list[str]:
    if "\t" not in line:
        return [field for field in line.split(" ") if field]
    if "\t\t" in line and (arc := _TAB_ARC.fullmatch(line)):
        return list(filter(None, arc.groups()))
    *fields, last = line.rstrip("\t").split("\t")
    # Spaces at the end of a line are padding, but foma writes a space symbol as it is.
    return [*fields, last.rstrip(" ") or " "]


def _state(field: str) -> int:
    if not re.fullmatch(r" *[0-9]{1,18} *", field):
        raise ValueError(f"{field[:40]!r} is not a state's number; {_LAYOUT}")
    return int(field)


def _weight(field: str) -> float:
    try:
        return float(field.replace(",", "."))  # some locales write it so
    except ValueError:
        raise ValueError(f"{field[:40]!r} is not a weight; {_LAYOUT}") from None


def _symbol(field: str) -> str:
    if not field:
        raise ValueError("a symbol is missing; epsilon is written @0@")
    if field in _EPSILONS:
        return ""
    if "@_" in field:
        for escape, letter in _ESCAPES.items():
            field = field.replace(escape, letter)
    if "\0" in field:
        raise ValueError("a symbol holds the character NUL")
    return field


def read(text: str, path: object) -> Transducer:
    """The union of the text's transducers, which `--` parts, as it does Apertium's sections.

    Each starts at its state 0, as in foma and HFST, or else at its first line's. Weights are dropped.
    """
    if text.startswith("##foma-net"):
        raise InputError("this is foma's own format; save it with foma's `write att`", path, 1)
    lines = [(number, line) for number, line in enumerate(re.split(r"\r\n?|\n", text), 1) if line.strip()]
    sections = groupby(lines, lambda numbered: numbered[1].strip() == "--")
    parts = [_section(part, path) for is_break, part in sections if not is_break]
    if not any(part.finals for part in parts):
        raise InputError("it has no final state, so it is empty or cut short", path)
    return parts[0] if len(parts) == 1 else _union(parts, path)


def _union(parts: list[Transducer], path: object) -> Transducer:
    arcs, finals, start = [], set[int](), 1
    for part in parts:
        arcs.append(Arc(0, start, "", "", 1))
        arcs += [arc._replace(source=arc.source + start, target=arc.target + start) for arc in part.arcs]
        finals |= {state + start for state in part.finals}
        start += 1 + max([0, *part.finals, *(max(arc[:2]) for arc in part.arcs)])
    return Transducer(arcs, finals, path)


def _section(lines: Iterable[tuple[int, str]], path: object) -> Transducer:
    arcs, finals = [], set()
    numbers: dict[int, int] = {0: 0}
    first = None
    for number, line in lines:
        try:
            fields = _fields(line)
            source = numbers.setdefault(_state(fields[0]), len(numbers))
            first = source if first is None else first
            if len(fields) > 5:
                raise ValueError(f"there are {len(fields)} columns; {_LAYOUT}")
            # An infinite weight is how OpenFst says "never".
            if len(fields) in (2, 5) and _weight(fields[-1]) == math.inf:
                continue
            if len(fields) < 3:
                finals.add(source)
                continue
            target = numbers.setdefault(_state(fields[1]), len(numbers))
            upper, lower = _symbol(fields[2]), _symbol(fields[min(3, len(fields) - 1)])
            if (upper == IDENTITY) != (lower == IDENTITY):
                raise ValueError(f"{IDENTITY} pairs only with itself")
            arcs.append(Arc(source, target, upper, lower, number))
        except ValueError as error:
            raise InputError(str(error), path, number) from None
    if first and 0 not in finals and not any(0 in arc[:2] for arc in arcs):
        arcs.insert(0, Arc(0, first, "", "", 1))
    return Transducer(arcs, finals, path)


def write(transducer: Transducer, spelling: Mapping[str, str]) -> str:
    table = str.maketrans(dict(spelling))
    names = {symbol: symbol.translate(table) for symbol in transducer.symbols()} | {"": _EPSILONS[0]}
    arcs = [f"{a.source}\t{a.target}\t{names[a.upper]}\t{names[a.lower]}\n" for a in transducer.arcs]
    return "".join([*arcs, *(f"{state}\n" for state in sorted(transducer.finals))])
