"""Draws one-character mistakes in the shipped rule files, outside their comments and examples."""

from __future__ import annotations

import random
import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from eustime_fst.grammar.compiler.rule_files import code_lines
from eustime_fst.grammar.source_files import read_source
from eustime_fst.grammar.sources import SHIPPED, Grammar

#: In lexc and twolc a comment starts at a ! that is not escaped, and an example is a comment.
_BEFORE_COMMENT = re.compile(r"(?:%.|[^!%])*")
_EXAMPLE = re.compile(r"\s+(yes|no)\s+(?!->)")


class Mistake(NamedTuple):
    #: The file's name in a grammar.
    name: str
    line: int
    #: From 0.
    column: int
    #: Either may be empty.
    old: str
    new: str

    def lines(self) -> list[str]:
        """Those of the damaged file."""
        lines = read_source(SHIPPED / self.name)
        text = lines[self.line - 1]
        lines[self.line - 1] = text[: self.column] + self.new + text[self.column + len(self.old) :]
        return lines

    def __str__(self) -> str:
        text = self.lines()[self.line - 1]
        near = " ".join(text[max(self.column - 30, 0) : self.column + 30].split())
        return f"{self.name}:{self.line}:{self.column + 1}: {self.old!r} -> {self.new!r}: {near}"


def code_of(name: str) -> dict[int, str]:
    """By its number, each line that is no example, without its comment."""
    path = Path(SHIPPED, name)
    if path.suffix != ".rules":
        found = (_BEFORE_COMMENT.match(line) for line in read_source(path))
        return {number: code[0].rstrip() for number, code in enumerate(found, 1) if code and code[0].strip()}
    lines, example_depth = {}, None
    for number, text in code_lines(path):
        depth = len(text) - len(text.lstrip())
        # A line that is indented further continues the one above.
        if example_depth is None or depth <= example_depth:
            example_depth = depth if _EXAMPLE.match(text) else None
        if example_depth is None:
            lines[number] = text
    return lines


def draw(seed: int, only: tuple[str, ...] = ()) -> Iterator[Mistake]:
    """Without end. Each character is as likely a place as any other, and each kind of mistake as likely.

    What is typed is another character of the same file, so a mistake looks like that file's notation.
    """
    names = [name for name in Grammar().names("fst/*") if name.endswith((".rules", ".lexc", ".twol"))]
    code = {name: code_of(name) for name in names if any(fnmatchcase(name, p) for p in only or "*")}
    places = [(name, n, at) for name in code for n, text in code[name].items() for at in range(len(text))]
    keys = {name: " ".join(" ".join(lines.values()).split()) for name, lines in code.items()}
    chance = random.Random(seed)
    while places:
        name, number, at = chance.choice(places)
        old = code[name][number][at]
        typed = chance.choice(keys[name])
        other = chance.choice(keys[name].replace(old, ""))
        yield Mistake(name, number, at, *chance.choice([(old, ""), ("", typed), (old, other)]))
