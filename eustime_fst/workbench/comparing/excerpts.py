"""The sentence in which a change is, with its stretches set apart, and where it came from."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from eustime_fst.formats.reading import Entry
from eustime_fst.formats.writing import one_line, source_of
from eustime_fst.model import Token
from eustime_fst.workbench.comparing.changes import Change, Span

#: The most characters of a sentence on each side of a stretch.
CONTEXT = 80


class Example(NamedTuple):
    source: str
    #: Context and marked stretches in turn, beginning and ending with context.
    parts: tuple[str, ...]
    old: str | None
    new: str | None


def example(change: Change, entry: Entry, lines: int, tokens: Sequence[Token]) -> Example:
    """`lines` is how many lines of its document come before the entry's text."""
    text, spans = entry.text, _merged(change.spans, entry.text, change.layer != "links")
    source = source_of(entry, lines + 1 + text.count("\n", 0, spans[0][0] if spans else 0))
    old, new = (side and one_line(side) for side in (change.old, change.new))
    if not spans:
        return Example(source, ("",), old, new)
    first, last = _sentence(tokens, spans[0][0])[0], _sentence(tokens, spans[-1][1] - 1)[1]
    cuts = [first, *(offset for span in spans for offset in span), last]
    parts = [_spaced(text[start:end]) for start, end in pairwise(cuts)]
    parts[0], parts[-1] = _tail(parts[0]), _head(parts[-1])
    for at in range(2, len(parts) - 1, 2):
        if len(parts[at]) > 2 * CONTEXT:
            parts[at] = _head(parts[at]).removesuffix("…") + _tail(parts[at])
    return Example(source, tuple(parts), old, new)


def _merged(spans: Sequence[Span], text: str, over_spaces: bool) -> list[Span]:
    """In order, with those that overlap made one, and perhaps those that only spaces part."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and (start < merged[-1][1] or (over_spaces and text[merged[-1][1] : start].isspace())):
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged


def _sentence(tokens: Sequence[Token], offset: int) -> Span:
    number = tokens[max(bisect_right(tokens, offset, key=attrgetter("start")) - 1, 0)].sentence
    first, last = (find(tokens, number, key=attrgetter("sentence")) for find in (bisect_left, bisect_right))
    return tokens[first].start, tokens[last - 1].end


def _spaced(text: str) -> str:
    # The guards keep the spaces at the ends, which `one_line` strips.
    return one_line(f"|{text}|")[1:-1]


def _head(text: str) -> str:
    return text if len(text) <= CONTEXT else text[:CONTEXT].rsplit(" ", 1)[0] + " …"


def _tail(text: str) -> str:
    return text if len(text) <= CONTEXT else "… " + text[-CONTEXT:].split(" ", 1)[-1]
