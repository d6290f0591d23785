"""Whole lines from a text that arrives in chunks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from eustime_fst.errors import InputError

#: The most characters in a record that has to be held whole: a line, a table row, an XML document.
MAX_RECORD = 50_000_000


def too_long(path: object, line: int | None) -> InputError:
    return InputError(f"the record is over the limit of {MAX_RECORD:,} characters", path, line)


def count_lines(text: str) -> int:
    ends = text.count("\n")
    return ends + text.count("\r") - text.count("\r\n") if "\r" in text else ends


def line_runs(
    chunks: Iterable[str], path: object, first_line: int = 1
) -> Iterator[tuple[int, str] | InputError]:
    """Runs of whole lines, each with its first line's number. A line over the limit gives an error."""
    number, size, held = first_line, 0, ""
    pending: list[str] = []
    for chunk in chunks:
        # A final CR waits for the LF that may follow it.
        chunk, held = held + chunk, ""
        if chunk.endswith("\r"):
            chunk, held = chunk[:-1], "\r"
        cut = max(chunk.rfind("\n"), chunk.rfind("\r")) + 1
        if cut:
            first = re.search(r"\r\n?|\n", chunk)
            if first and size + first.start() > MAX_RECORD:
                yield too_long(path, number)
                number, run = number + 1, chunk[first.end() : cut]
            else:
                run = "".join([*pending, chunk[:cut]])
            pending, size = [], 0
            if run:
                yield number, run
                number += count_lines(run)
        size += len(chunk) - cut
        if size <= MAX_RECORD:
            pending.append(chunk[cut:])
    if size > MAX_RECORD:
        yield too_long(path, number)
    elif size or held:
        yield number, "".join(pending) + held


def split_lines(run: str) -> list[str]:
    """The lines without their ends. Unlike `str.splitlines`, only LF, CRLF and CR end one."""
    lines = (run.replace("\r\n", "\n").replace("\r", "\n") if "\r" in run else run).split("\n")
    if not lines[-1]:
        lines.pop()
    return lines
