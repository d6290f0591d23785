"""The layout that all `.rules` files share: a header at the margin, and indented lines under it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.source_files import read_source
from eustime_fst.grammar.sources import Grammar

COMMENT = re.compile(r"(?:^\s*|  |\t)#(?:\s.*)?$|^#.*$")
NAME = re.compile(r"[^\W\d][\w-]*")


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

    def named(self) -> tuple[str, Line]:
        """The name in the header, and what follows it."""
        name, rest = self.header.split()
        if not NAME.fullmatch(name):
            raise self.header.error(f"{self.keyword} needs a name of letters, digits and hyphens")
        return name, rest

    def definition(self) -> tuple[str, Line]:
        """The name, and all the text after it."""
        name, text = self.named()
        for line in self.body:
            text = text.joined(line) if text.text else line
        if not text.text:
            raise self.header.error(f"{name} is defined as nothing")
        return name, text


def read_blocks(grammar: Grammar, pattern: str, keywords: tuple[str, ...]) -> Iterator[Block]:
    for path in grammar.files(pattern):
        blocks: list[Block] = []
        for number, raw in enumerate(read_source(path), 1):
            text = COMMENT.sub("", raw).rstrip()
            if not text:
                continue
            line = Line(text.lstrip(), path, number, len(text) - len(text.lstrip()) + 1)
            if line.column == 1:
                keyword, rest = line.split()
                if keyword not in keywords:
                    expected = ", ".join(keywords)
                    raise line.error(
                        f"expected one of {expected}, not {keyword}{near_miss(keyword, keywords)}"
                    )
                blocks.append(Block(keyword, rest))
            elif not blocks:
                raise line.error("an indented line needs a header above it")
            elif blocks[-1].body and line.column > blocks[-1].body[-1].column:
                blocks[-1].body[-1] = blocks[-1].body[-1].joined(line)
            else:
                blocks[-1].body.append(line)
        yield from blocks
