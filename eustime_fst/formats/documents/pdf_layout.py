"""The geometry of a PDF's pages: lines put into blocks, and those in reading order.

Programs mostly draw text in the order of reading, so that order stands unless the page contradicts it.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

_NOTE_MARKS = "0123456789*†‡,()[]"
#: The order of more blocks than this, as in a large table, is left as drawn.
_MOST_BLOCKS = 200


@dataclass(slots=True, eq=False)
class Line:
    """Characters on one baseline with no wide gap. `base` grows up the page."""

    text: str
    left: float
    right: float
    base: float
    size: float
    #: Of its first character in the page.
    index: int = 0
    is_artifact: bool = False
    #: By how many characters its size outnumbers others.
    lead: int = 1
    #: Whether it began with the raised mark of a footnote.
    is_marked: bool = False

    def takes(
        self,
        letter: str,
        left: float,
        right: float,
        base: float,
        size: float,
        is_spaced: bool,
        is_drawn: bool,
    ) -> bool:
        """Adds the character if it comes next. `is_drawn` says that the space before it is no guess."""
        gap, rise, em = left - self.right, base - self.base, max(size, self.size)
        if not -em < gap < (1.5 if is_drawn else 0.9) * em:
            return False
        if (
            len(self.text) == 1 and self.size > 1.7 * size and -0.5 * size < rise < self.size
        ):  # a dropped capital
            self.base, self.size, is_spaced = base, size, is_drawn
        elif abs(rise) > 0.6 * em:
            return False
        elif size < 0.9 * self.size and rise > 0.2 * self.size and letter in _NOTE_MARKS:
            self.right = right
            return True
        elif self.size < 0.9 * size and rise < -0.2 * size and not self.text.strip(_NOTE_MARKS):
            self.text, self.base, self.size, self.is_marked, is_spaced = "", base, size, True, False
        elif size == self.size:
            self.lead += 1
        elif (lead := self.lead - 1) > 0:
            self.lead = lead
        else:
            self.base, self.size = base, size
        self.text += " " + letter if is_spaced and (is_drawn or gap > 0.1 * size) else letter
        self.right = right
        return True

    def is_level_with(self, other: Line) -> bool:
        return abs(self.base - other.base) < 0.5 * min(self.size, other.size)


class Page(NamedTuple):
    lines: list[Line]
    bottom: float
    top: float
    #: Text that runs in another direction, as in a margin.
    sideways: list[str]


class Block:
    """Lines of one size, each under the last."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines, self.size = lines, lines[0].size
        self.left, self.right = min(line.left for line in lines), max(line.right for line in lines)
        self.top, self.bottom = lines[0].base + 0.7 * self.size, lines[-1].base

    def shares_column(self, other: Block) -> bool:
        return self.left < other.right and other.left < self.right

    def precedes(self, other: Block) -> bool:
        if self.shares_column(other):
            return self.bottom >= other.top
        return self.left < other.left and self.bottom < other.top and other.bottom < self.top


def same_size(one: float, other: float) -> bool:
    return abs(one - other) < 0.07 * max(one, other)


def runs_into(line: Line, following: Line) -> bool:
    """Whether the letters alone suggest that a sentence goes on from one to the other."""
    return following.text[0].islower() or (following.text[0].isdigit() and line.text[-1].islower())


def body_style(pages: list[Page]) -> tuple[float, float]:
    """The usual size of the letters, and the usual step from line to line as a multiple of it."""
    sizes: Counter[float] = Counter()
    steps: Counter[float] = Counter()
    for page in pages:
        for line in page.lines:
            sizes[round(line.size, 1)] += len(line.text)
        for line, following in pairwise(_uninterleaved(page.lines)):
            step = round((line.base - following.base) / line.size, 1)
            # Only a line that runs on shows the step within a paragraph.
            if 0.8 < step < 3 and following.left < line.right and runs_into(line, following):
                # A number may as well begin a paragraph under a heading, or a table's row.
                steps[step] += len(line.text) * (following.text[0].islower() or len(line.text) > 30)
    return max(sizes, key=sizes.__getitem__, default=10), max(+steps, key=steps.__getitem__, default=1.2)


def blocks_of(lines: list[Line], step: float) -> list[Block]:
    groups: list[list[Line]] = []
    for line in _rejoined(_uninterleaved(lines)):
        if groups and _is_under(line, groups[-1][-1], step):
            groups[-1].append(line)
        else:
            groups.append([line])
    blocks = list(map(Block, groups))
    return blocks if len(blocks) > _MOST_BLOCKS else _ordered(blocks)


def _is_under(line: Line, last: Line, step: float) -> bool:
    return (
        same_size(line.size, last.size)
        and 0.5 < (last.base - line.base) / line.size < 1.25 * step
        and line.left < last.right
        and last.left < line.right
    )


def _rows(lines: list[Line]) -> list[list[Line]]:
    """Lines that were drawn one after another along a baseline."""
    rows: list[list[Line]] = []
    for line in lines:
        if rows and line.is_level_with(rows[-1][-1]) and line.left > rows[-1][-1].left:
            rows[-1].append(line)
        else:
            rows.append([line])
    return rows


def _rejoined(lines: list[Line]) -> Iterator[Line]:
    """Mends the lines that a bullet's tab or wide justification has cut. A table's cells stay apart."""
    rows = _rows(lines)
    for number, row in enumerate(rows):
        line = row[0]
        # It fills the very width of a line nearby that has no gap.
        is_justified = len(row) > 1 and any(
            len(other) == 1
            and other[0].left < line.left + 2 * line.size
            and abs(other[0].right - row[-1].right) < 0.15 * line.size
            for other in rows[max(number - 6, 0) : number + 7]
        )
        for part in row[1:]:
            if is_justified or (line is row[0] and re.fullmatch(r"\W|\(?\w{1,2}[.)]", line.text)):
                line.text, line.right, line.size = f"{line.text} {part.text}", part.right, part.size
            else:
                yield line
                line = part
        yield line


def _uninterleaved(lines: list[Line]) -> list[Line]:
    """Columns that were drawn across the page, a row at a time, are put one after the other."""
    runs: list[list[list[Line]]] = []
    gutters: list[float] = []
    for row in _rows(lines):
        if gutters and not any(line.left < gutter < line.right for line in row for gutter in gutters):
            runs[-1].append(row)
        else:
            runs.append([row])
            gutters = _gutters(row)
    return [line for run in runs for line in _by_column(run)]


def _gutters(row: list[Line]) -> list[float]:
    """They lie a little to the left, since the first line of a column may be indented."""
    return [max(line.left - 1.6 * line.size, (last.right + line.left) / 2) for last, line in pairwise(row)]


def _by_column(rows: list[list[Line]]) -> list[Line]:
    lines = [line for row in rows for line in row]
    if sum(len(row) > 1 for row in rows) < 2:
        return lines
    edges = _gutters(rows[0])

    def column(line: Line) -> int:
        return sum(edge < line.left for edge in edges)

    columns = [list(group) for _, group in groupby(sorted(lines, key=column), column)]
    return [line for found in columns for line in found] if all(map(_is_prose, columns)) else lines


def _is_prose(column: list[Line]) -> bool:
    """Unlike a table's cells, its lines are long, have punctuation, and run on or end a sentence."""
    running = [runs_into(line, following) or line.text[-1] in ",-.!?" for line, following in pairwise(column)]
    return (
        sum(len(line.text) for line in column) >= 14 * len(column)
        and 3 * sum(running) >= len(running)
        and any(re.search(r"[^\W\d]{2}([.,;!?]( |$)|-$)", line.text) for line in column)
    )


def _ordered(blocks: list[Block]) -> list[Block]:
    """Each time, the next in the order of drawing that has nothing unread above it or to its left."""
    waits = {block: {other for other in blocks if other.precedes(block)} for block in blocks}
    read: dict[Block, None] = {}
    while blocks:
        at = next((at for at, block in enumerate(blocks) if read.keys() >= waits[block]), 0)
        read[blocks[at]] = None
        blocks = blocks[at + 1 :] + blocks[:at]
    return list(read)
