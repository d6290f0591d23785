"""Stretches of a source file that may run over several lines, for notations that end in a semicolon."""

from __future__ import annotations

import re
from bisect import bisect_right
from pathlib import Path

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.source_files import read_source


class Passage(Line):
    """A `Line` whose text keeps its line breaks, so that an error inside it has the right place."""

    def part(self, start: int, end: int | None = None) -> Passage:
        before = self.text[:start]
        column = start - before.rfind("\n") if "\n" in before else self.column + start
        return Passage(self.text[start:end], self.path, self.number + before.count("\n"), column)

    def error(self, cause: str, offset: int = 0) -> GrammarError:
        place = self.part(offset, offset)
        return GrammarError(cause, self.path, place.number, place.column)


class SourceText:
    def __init__(self, path: Path) -> None:
        self.path, self.text = path, "\n".join(read_source(path))
        self._starts = [0, *(found.end() for found in re.finditer("\n", self.text))]

    def passage(self, start: int, text: str = "") -> Passage:
        number = bisect_right(self._starts, start)
        return Passage(text, self.path, number, start - self._starts[number - 1] + 1)

    def expression(self, start: int, end: str, comments: str) -> tuple[Passage, int]:
        """The xfst text up to the mark `end`, with its comments blanked, and the offset after the mark."""
        pieces = re.compile(
            rf'%.|"(?:\\.|[^"\\\n])*"|"\\"|\{{[^}}\n]*\}}|\.#\.|[-=@^]>|[{comments}].*|[\s\S]'
        )
        kept: list[str] = []
        for piece in pieces.finditer(self.text, start):
            if piece[0] == end:
                return self.passage(start, "".join(kept)), piece.end()
            if piece[0] == ";":
                break
            kept.append(" " * len(piece[0]) if piece[0][0] in comments else piece[0])
        raise self.passage(start).error(f"this expression lacks its closing {end}")
