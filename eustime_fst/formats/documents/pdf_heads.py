"""Finds what a PDF's pages have in their margins: running heads and feet, and page numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator

from eustime_fst.formats.documents.pdf_layout import Line, Page

_PAGE_NUMBER = re.compile(r"\W*(\d{1,3}( ?/ ?\d+)?|[ivx]{1,5})\W*")
#: Lines that lie close together near a page's edge, and apart from the rest.
_Band = list[Line]


def without_running_heads(pages: list[Page], size: float) -> Iterator[list[Line]]:
    """Each page's other lines. `size` is that of the body's letters."""
    margins = [[*_bands(page, size, -1), *_bands(page, size, 1)] for page in pages]
    for number, page in enumerate(pages):
        near = [at for at in range(max(number - 2, 0), min(number + 3, len(pages))) if at != number]
        others = [(other, at - number) for at in near for band in margins[at] for other in band]
        gone = {line for line in page.lines if line.is_artifact and _from_edge(line, page) < 0.2}
        for band in margins[number]:
            sure = [
                line
                for line in band
                if _PAGE_NUMBER.fullmatch(line.text)
                or _is_outside(line, page, size)
                or any(_repeats(line, *other) for other in others)
            ]
            # What stands beside a page's number is a head too, though it may change on each page.
            beside = [line for line in band if _from_edge(line, page) < 0.1 and _is_beside(line, sure)]
            if len({*sure, *beside}) == len(band):
                gone.update(band)
        # Pages that each hold one same line are copies, not empty pages under a head.
        is_all = len(gone) == len(page.lines) and all(
            len(other.lines) <= len(gone) for other in map(pages.__getitem__, near)
        )
        yield [line for line in page.lines if line not in gone or (is_all and len(line.text) > 9)]


def _is_beside(line: Line, sure: list[Line]) -> bool:
    """A number that stands close before a line is that of a footnote or a heading."""
    return any(
        line.is_level_with(other) and not 0 < line.left - other.right < 3 * line.size for other in sure
    )


def _from_edge(line: Line, page: Page) -> float:
    return min(page.top - line.base, line.base - page.bottom) / ((page.top - page.bottom) or 1)


def _is_outside(line: Line, page: Page, size: float) -> bool:
    """Small print where the body never is. Footnotes come nearer to the foot than it does to the top."""
    is_high = 2 * line.base > page.top + page.bottom
    return line.size < 0.93 * size and _from_edge(line, page) < (0.07 if is_high else 0.04)


def _bands(page: Page, size: float, sign: int) -> Iterator[_Band]:
    """Among the first three rows from the foot, or with a negative `sign` from the top."""
    lines = sorted(page.lines, key=lambda line: sign * line.base)
    band, rows = [], 0
    for line, inner in zip(lines[:20], [*lines[1:21], None], strict=False):
        if rows == 3 or _from_edge(line, page) > 0.17:
            return
        band.append(line)
        if inner is None or not line.is_level_with(inner):
            rows += 1
            if inner is None or abs(line.base - inner.base) > 1.55 * size or line.size < 0.93 * inner.size:
                yield band
                band = []


def _repeats(line: Line, other: Line, pages_on: int) -> bool:
    """Whether another page has the line in the same place, but for a number that counts the pages."""
    ours, theirs = re.split(r"(\d{1,9})", line.text), re.split(r"(\d{1,9})", other.text)
    return (
        line.is_level_with(other)
        and ours[::2] == theirs[::2]
        and all(
            int(b) == int(a) or (int(b) - int(a) == pages_on and not re.match(r"[^\W\d]", after))
            for a, b, after in zip(ours[1::2], theirs[1::2], ours[2::2], strict=True)
        )
    )
