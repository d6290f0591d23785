"""Where a file of lines or rows can be cut.

Any process can survey a stretch of it alone. Put in order, the surveys give exact cuts and line numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import IO, NamedTuple

from eustime_fst.corpus.sharding.spans import Layout
from eustime_fst.decoding.lines import MAX_RECORD
from eustime_fst.formats.reading import Source

_READ = 1 << 20


class Stretch(NamedTuple):
    """The lines that begin in a range of bytes."""

    source: Source
    layout: Layout
    start: int
    end: int


class Course:
    """A stretch as it reads if it begins inside a quoted cell, or if it does not."""

    def __init__(self, quoted: bool) -> None:
        #: The offset of its first whole record, and how many of its lines come before that.
        self.cut: tuple[int, int] | None = None
        #: Whether it ends inside a quoted cell. None if it breaks the rules, and no later cut is sure.
        self.quoted: bool | None = quoted


class Survey(NamedTuple):
    lines: int
    #: By whether the stretch begins inside a quoted cell.
    courses: tuple[Course, Course]


def survey(stretch: Stretch) -> Survey:
    courses, lines, header = (Course(False), Course(True)), 0, stretch.layout.header
    try:
        with stretch.source.open() as stream:
            for offset, run in _runs(stream, stretch):
                courses[0].cut = courses[0].cut or (offset, 0)
                if header:
                    for course in courses:
                        _follow(course, run, offset, lines, _grammar(header.separator, header.spaced))
                lines += _count_lines(run)
    except (OSError, OverflowError):
        # The rest is read as one, and its reader reports the fault.
        courses[0].quoted = courses[1].quoted = None
    return Survey(lines, courses)


def _count_lines(run: bytes) -> int:
    ends = run.count(b"\n")
    return ends + run.count(b"\r") - run.count(b"\r\n") if b"\r" in run else ends


def _runs(stream: IO[bytes], stretch: Stretch) -> Iterator[tuple[int, bytes]]:
    """Runs of lines that end in LF, with their offsets. The file's last line is left out if it lacks one."""
    size, data = min(_READ, stretch.end - stretch.start + 4096), b""
    begun = stretch.start == stretch.layout.start
    offset = stream.seek(stretch.start - (not begun))
    while offset < stretch.end and (more := stream.read(size)):
        data += more
        if not begun:
            skipped = data.find(b"\n") + 1
            begun, skipped = skipped > 0, skipped or len(data)
            offset, data = offset + skipped, data[skipped:]
            if offset >= stretch.end:
                return
        if cut := data.find(b"\n", stretch.end - 1 - offset) + 1 or data.rfind(b"\n") + 1:
            yield offset, data[:cut]
            offset, data = offset + cut, data[cut:]
        elif len(data) > 4 * MAX_RECORD:
            raise OverflowError
        else:
            size = max(size, len(data))


class _Grammar(NamedTuple):
    row: re.Pattern[bytes]
    rows: re.Pattern[bytes]
    #: The beginning of a row, up to somewhere inside a quoted cell.
    unfinished: re.Pattern[bytes]


@cache
def _grammar(separator: str, spaced: bool) -> _Grammar:
    """What Python's strict CSV reader takes without complaint."""
    gap, mark = " *+" * spaced, re.escape(separator)
    opened = r'"[^"]*+(?:""[^"]*+)*+'
    cell = rf'{gap}(?>{opened}"|[^"{mark}\r\n][^{mark}\r\n]*+|)'
    row = rf"{cell}(?:{mark}{cell})*+(?:\r\n?+|\n)"
    patterns = row, f"(?:{row})*+", rf"(?:{cell}{mark})*+{gap}{opened}\Z"
    return _Grammar(*(re.compile(pattern.encode()) for pattern in patterns))


def _follow(course: Course, run: bytes, offset: int, lines: int, grammar: _Grammar) -> None:
    if course.quoted is None or b'"' not in run:
        return
    if course.quoted:
        run, offset = b'"' + run, offset - 1
    if course.cut is None and (first := grammar.row.match(run)):
        course.cut = offset + first.end(), lines + _count_lines(first[0])
    whole = grammar.rows.match(run)
    end = whole.end() if whole else 0
    course.quoted = False if end == len(run) else True if grammar.unfinished.match(run, end) else None
