"""The layout that all `.rules` files share: a header at the margin, and indented lines under it."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.contents import Added
from eustime_fst.grammar.source_files import read_source
from eustime_fst.grammar.sources import Grammar

QUOTED = r"""`[^`]*`|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"""
#: After two spaces or a tab, a # is a comment whatever stands round it.
_PLAIN_COMMENT = re.compile(r"(?:^\s*|  |\t)#(?:\s.*)?$|^#.*$")
#: The pieces that decide whether any other is. Beside the _ of a context, a # is the word's edge.
_AROUND_COMMENTS = re.compile(rf"{QUOTED}|[\\%].|_ #|# _|[()\[\]]| #(?=\s|$)")
NAME = re.compile(r"[^\W\d][\w-]*")
OFF = "off"
SECTIONS = ("level", "tier", "question")
_NAMED = ("rule", "scheme", "define", "set")
#: A line that starts so is not meant to continue another.
_LINE_STARTS = frozenset(
    "match after before not-after not-before chunk do yes no select remove if unless sure ambiguous"
    " find where answer".split()
)


@dataclass(frozen=True)
class Line:
    """A stretch of source text and where it starts."""

    text: str
    path: Path
    number: int
    column: int = 1

    def error(self, cause: str, offset: int = 0) -> GrammarError:
        return GrammarError(cause, self.path, self.number, self.column + offset)

    def split(self) -> tuple[str, Line]:
        """The first word, and the rest."""
        word, *rest = self.text.split(None, 1) or [""]
        text = rest[0] if rest else ""
        return word, Line(text, self.path, self.number, self.column + len(self.text) - len(text))

    def joined(self, other: Line) -> Line:
        return Line(f"{self.text} {other.text}", self.path, self.number, self.column)


@dataclass
class Block:
    keyword: str
    header: Line
    body: list[Line] = field(default_factory=list)
    #: The `level`, `tier` or `question` line above it in its file.
    section: Block | None = None
    #: Whether a user adds it, rather than has it take the place of a shipped one.
    is_added: bool = False
    #: The file of the shipped block whose place it takes.
    replaces: Path | None = None

    def named(self) -> tuple[str, Line]:
        """The name in the header, and what follows it."""
        name, rest = self.header.split()
        if not NAME.fullmatch(name):
            raise self.header.error(f"{self.keyword} needs a name of letters, digits and hyphens")
        return name, rest

    def lines(self, keywords: tuple[str, ...]) -> list[tuple[str, Line]]:
        """Each line's keyword, and the rest of it."""
        for line in self.body:
            _check_keyword(line, keywords)
        return [line.split() for line in self.body]

    def definition(self) -> tuple[str, Line]:
        """The name, and all the text after it."""
        name, text = self.named()
        for line in self.body:
            text = text.joined(line) if text.text else line
        if not text.text:
            raise self.header.error(f"{name} is defined as nothing")
        return name, text


def _check_keyword(line: Line, keywords: tuple[str, ...]) -> None:
    if (keyword := line.split()[0]) not in keywords:
        raise line.error(
            f"expected one of {', '.join(keywords)}, not {keyword}{near_miss(keyword, keywords)}"
        )


def _without_comment(text: str, depth: int) -> tuple[str, int]:
    """The text, and how many brackets are open at its end. A # inside them, or in quotes, is no comment."""
    text = _PLAIN_COMMENT.sub("", text)
    for piece in _AROUND_COMMENTS.finditer(text):
        depth += (piece[0] in "([") - (piece[0] in ")]")
        if piece[0] == " #" and depth <= 0 and not text.startswith(" _", piece.end()):
            return text[: piece.start()].rstrip(), 0
    return text.rstrip(), max(depth, 0)


def code_lines(path: Path) -> Iterator[tuple[int, str]]:
    """The number and text of each line that holds more than a comment, without it."""
    depth = 0
    for number, raw in enumerate(read_source(path), 1):
        first = "".join(raw.split()[:1])
        text, depth = _without_comment(raw, depth if raw[:1].isspace() and first not in _LINE_STARTS else 0)
        if text:
            yield number, text


def blocks_of(grammar: Grammar, path: Path, keywords: tuple[str, ...]) -> list[Block]:
    blocks: list[Block] = []
    section = None
    for number, text in code_lines(path):
        line = Line(text.lstrip(), path, number, len(text) - len(text.lstrip()) + 1)
        if line.column == 1:
            _check_keyword(line, keywords)
            blocks.append(block := Block(*line.split(), section=section, is_added=grammar.is_added(path)))
            section = block if block.keyword in SECTIONS else section
            if block.keyword in ("rule", "scheme") and (rest := block.named()[1]).text:
                grammar.mistake(
                    rest.error(f"nothing follows the name of a {block.keyword}; # starts a comment")
                )
        elif not blocks:
            raise line.error("an indented line needs a header above it")
        elif blocks[-1].body and line.column > blocks[-1].body[-1].column:
            if (first := line.split()[0]) in _LINE_STARTS:
                grammar.mistake(
                    line.error(f"this {first} is indented further, so it continues the line above")
                )
            blocks[-1].body[-1] = blocks[-1].body[-1].joined(line)
        else:
            blocks[-1].body.append(line)
    return blocks


def _apply(grammar: Grammar, change: Block, blocks: list[Block]) -> list[Block]:
    """Switch off, or replace, the shipped block that a user's `off` or `replace` names."""
    name, rest = change.named()
    shipped = [b for b in blocks if b.keyword in _NAMED and not b.is_added]
    found = [block for block in shipped if block.named()[0] == name]
    if len(found) > 1 and change.section:
        level = change.section.named()[0]
        found = [block for block in found if block.section and block.section.named()[0] == level]
    if len(found) > 1:
        raise change.header.error(f"several shipped rules are named {name}; put a level line above this one")
    if change.keyword == "off" and (rest.text or change.body):
        raise change.header.error("off takes one name, and no lines under it")
    if not found:
        hint = near_miss(name, [block.named()[0] for block in shipped])
        grammar.mistake(
            change.header.error(f"nothing shipped in this folder is named {name}{hint}"), opens=True
        )
        return blocks
    if change.keyword == "off" and found[0].keyword not in ("rule", "scheme"):
        raise change.header.error(f"other rules may use {name}, so it can be replaced but not switched off")
    keyword = found[0].keyword if change.keyword == "replace" else OFF
    # What is switched off keeps its lines, for the labels that other rules test.
    new = Block(keyword, change.header, (change if keyword != OFF else found[0]).body, found[0].section)
    new.replaces = found[0].replaces or found[0].header.path
    return [new if block is found[0] else block for block in blocks]


def read_blocks(
    grammar: Grammar,
    pattern: str,
    keywords: tuple[str, ...],
    added: Added = None,
    keep_off: bool = False,
    elsewhere: Container[str] = (),
) -> list[Block]:
    """The blocks of the matching files. `keep_off` leaves in those switched off, under the keyword `off`.

    An `off` or `replace` of a name from `elsewhere`, a file of another kind, is left to the caller.
    """
    keywords += (OFF, "replace")
    found = [block for path in grammar.files(pattern, added) for block in blocks_of(grammar, path, keywords)]
    blocks = [block for block in found if block.keyword not in (OFF, "replace")]
    for change in found:
        if change.keyword in (OFF, "replace") and change.header.text in elsewhere:
            blocks.append(change)
        elif change.keyword in (OFF, "replace"):
            blocks = _apply(grammar, change, blocks)
    return [block for block in blocks if keep_off or block.keyword != OFF]
