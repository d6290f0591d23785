"""The variant layer's error rules, which the core searches at lookup time."""

from __future__ import annotations

import re
from itertools import product
from math import prod
from typing import NamedTuple

from eustime_fst.grammar.compiler.rule_files import Line, read_blocks
from eustime_fst.grammar.compiler.symbols import Symbols
from eustime_fst.grammar.sources import Grammar

#: As in core/analyser/variant_search.pxd.
LONGEST = 8
MOST_STRINGS = 1000
_CONTEXT = r"\[\^?[^\]]+\]|[^\s_]"
_EDIT = re.compile(
    rf"(?P<standard>\S+)\s+->\s+(?P<written>[^\s/]+)"
    rf"(?:\s*/\s*(?P<left>{_CONTEXT})?\s*_\s*(?P<right>{_CONTEXT})?)?\s+cost\s+(?P<cost>\d{{1,3}})"
)


class Edit(NamedTuple):
    """A context is the Latin-1 letters that it allows, with NUL for the edge; None allows anything."""

    standard: str
    written: str
    left: str | None
    right: str | None
    cost: int


class ErrorRule(NamedTuple):
    name: str
    line: Line
    edits: list[Edit]
    #: ``yes`` or ``no``, and ``STANDARD -> WRITTEN``.
    examples: list[tuple[bool, Line]]


def read_error_rules(grammar: Grammar) -> list[ErrorRule]:
    rules = []
    for block in read_blocks(grammar, "fst/variants/*.rules", ("rule",)):
        rule = ErrorRule(block.named()[0], block.header, [], [])
        for line in block.body:
            keyword, rest = line.split()
            if keyword in ("yes", "no") and not rest.text.startswith("->"):
                rule.examples.append((keyword == "yes", rest))
            else:
                rule.edits.extend(_edits(line))
        if not rule.edits:
            raise block.header.error(f"the rule {rule.name} changes nothing")
        rules.append(rule)
    return rules


def read_handicaps(grammar: Grammar, symbols: Symbols) -> dict[str, int]:
    """What each unlikely tag adds to the weight of a variant reading."""
    handicaps = {}
    for row in grammar.rows("fst/variants/*.tsv", ("tag", "handicap")):
        tag = f"+{row['tag']}"
        if tag not in symbols.codes:
            raise row.error(symbols.undefined(tag))
        if not re.fullmatch("[0-9]{1,2}", row["handicap"]):
            raise row.error("a handicap is a whole number from 0 to 99")
        handicaps[tag] = int(row["handicap"])
    return handicaps


def _edits(line: Line) -> list[Edit]:
    parts = _EDIT.fullmatch(line.text)
    if parts is None:
        raise line.error("expected STANDARD -> WRITTEN / LEFT _ RIGHT  cost N")
    standards = _strings(parts["standard"], line)
    if parts["written"] == "swapped":
        pairs = [(standard, standard[::-1]) for standard in standards]
    else:
        pairs = list(product(standards, _strings(parts["written"], line)))
    pairs = [(standard, written) for standard, written in pairs if standard != written]
    if not pairs or max(map(len, pairs[0])) > LONGEST:
        raise line.error(f"the two sides must differ, and have at most {LONGEST} letters each")
    if int(parts["cost"]) == 0:
        raise line.error("a cost is at least 1", parts.start("cost"))
    left, right = _context(parts["left"], line), _context(parts["right"], line)
    return [Edit(standard, written, left, right, int(parts["cost"])) for standard, written in pairs]


def _strings(side: str, line: Line) -> list[str]:
    """Every string that one side of an edit stands for: a [set] is each of its letters, and _ a space."""
    places = [
        (_context(piece, line) or "").lstrip("\0") if len(piece) > 1 else piece.replace("_", " ")
        for piece in re.findall(r"\[[^\]]+\]|.", "" if side == "0" else side)
    ]
    if prod(map(len, places)) > MOST_STRINGS:
        raise line.error(f"{side} stands for more than {MOST_STRINGS} strings")
    return ["".join(letters) for letters in product(*places)]


def _context(text: str | None, line: Line) -> str | None:
    if text is None:
        return None
    if beyond := re.search("[^\0-\xff]", text):
        raise line.error(f"a set or a context holds Latin-1 letters only, not {beyond[0]}")
    try:
        pattern = re.compile(text if len(text) > 1 else re.escape(text))
    except re.error as error:
        raise line.error(f"the context {text} does not parse: {error}") from None
    edge = "\0" if pattern.fullmatch("#") else ""
    return edge + "".join(chr(code) for code in range(33, 256) if pattern.fullmatch(chr(code)))
