"""Cuts a `.twol` file into operators, quoted names and symbol pairs."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.source_files import read_source

#: The edge of the word, and a bare `#`, which is the edge or that character. No symbol holds a newline.
EDGE, HASH = "\n.#.", "\n#"
SECTIONS = ("Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules")
_KEYWORDS = (*SECTIONS, "where", "except", "in", "and", "matched", "mixed", "freely")
_SIDE = r"""(?:\.\#\.|\?|(?:%.|(?!\.\#\.)[^\s*+/\\="$?|&^{}\[\]():;_!%~<>-])+)"""
_TOKEN = re.compile(
    rf"""(?P<comment>!.*) | "(?P<name>(?:%.|[^"%])*)"
    | (?P<operator>Rule-variables | /<==? | <==?>? | ==?> | <\[ | \]> | \^\d+(?:,\d+)? | \$\.(?!\#)
        | [*+/\\=$|&{{}}\[\]();_~-])
    | (?P<pair>(?P<upper>{_SIDE})?:(?P<lower>{_SIDE})?) | (?P<alone>{_SIDE}) | (?P<stray>\S)""",
    re.VERBOSE,
)
_STRAYS = {'"': "this name lacks its closing quote", "^": "^ needs a number, as in a^2 or a^1,3"}


class Term(NamedTuple):
    """`a:b`, or a lone `a`. A side is None if it is left open, and "" for 0."""

    upper: str | None
    lower: str | None
    alone: bool
    line: Line


class Token(NamedTuple):
    #: An operator or a keyword itself, or one of "term", "name" and "end".
    kind: str
    line: Line
    term: Term | None = None


def _side(text: str | None) -> str | None:
    special = {"?": None, "0": "", ".#.": EDGE, "#": HASH}
    return None if text is None else special.get(text, re.sub("%(.)", r"\1", text))


def read_tokens(path: Path) -> tuple[list[Token], list[Line]]:
    """The tokens, and the comments."""
    tokens, comments = [], []
    last = Line("", path, 1)
    for number, text in enumerate(read_source(path), 1):
        for found in _TOKEN.finditer(text):
            line = Line(found[0], path, number, found.start() + 1)
            if found["comment"]:
                comments.append(line)
                continue
            last = line
            if found["stray"]:
                raise line.error(_STRAYS.get(found[0], f"write %{found[0]} for the character {found[0]}"))
            if found["name"] is not None:
                name = re.sub("%(.)", r"\1", found["name"])
                tokens.append(Token("name", Line(name, path, number, line.column)))
            elif found["operator"] or found[0] in _KEYWORDS:
                tokens.append(Token(found[0], line))
            elif found["alone"]:
                tokens.append(Token("term", line, Term(_side(found[0]), _side(found[0]), True, line)))
            else:
                before, after = text[: found.start()][-1:], text[found.end() :][:1]
                if (before == "]" and not found["upper"]) or (after == "[" and not found["lower"]):
                    raise line.error("a colon joins two symbols or sets, not expressions in brackets")
                if after == ":":
                    raise line.error("a pair has one colon; write %: for the character")
                term = Term(_side(found["upper"]), _side(found["lower"]), False, line)
                tokens.append(Token("term", line, term))
    return [*tokens, Token("end", last)], comments
