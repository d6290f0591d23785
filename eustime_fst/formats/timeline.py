"""A timeline as text, JSON Lines or a table. Workers place the events, and the output sorts them."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby
from operator import itemgetter
from typing import IO

from eustime_fst.errors import EustimeError
from eustime_fst.events.timeline import Placed, place_events
from eustime_fst.formats.timeline_layouts import COLUMNS, MENTION, Render, renderer
from eustime_fst.formats.writing import BaseWriter, Output, Place
from eustime_fst.model import Doc, Record
from eustime_fst.timelines.reports import Reporter, like_predicates
from eustime_fst.timelines.selection import EVERYTHING, Selection
from eustime_fst.timelines.store import RowStore

#: A sentence is cut this many characters from its event, or a text without full stops would be in every row.
REACH = 500


class _Sorted(Output):
    def __init__(self, stream: IO[bytes], render: Render, merges: bool) -> None:
        super().__init__(stream)
        self.render, self.store = render, RowStore(merges)

    def write(self, data: bytes) -> None:
        try:
            self.store.add(data)
        except sqlite3.OperationalError as error:
            raise _no_room(error) from None

    def _rows(self) -> Iterator[Record]:
        for position, (_, moment) in enumerate(groupby(self.store.ordered(), itemgetter(0)), 1):
            for _, cells, mentions in moment:
                row = dict(zip(COLUMNS, [position, *json.loads(cells)], strict=True))
                if mentions:
                    row["who"] = max((mention.pop() or "" for mention in mentions), key=len) or None
                    row["mentions"] = [dict(zip(MENTION, mention, strict=True)) for mention in mentions]
                yield row

    def close(self) -> None:
        try:
            with closing(self.store):
                self.render(self._rows(), self.stream)
        except sqlite3.OperationalError as error:
            raise _no_room(error) from None


def _no_room(error: Exception) -> EustimeError:
    return EustimeError(f"cannot sort the timeline ({error}); set TMPDIR to a folder with more room")


def _cells(before: list[object], id: str, after: list[object]) -> str:
    """A JSON list. The id may hold a mark, which must not be escaped."""
    return f'{json.dumps(before, default=str)[:-1]}, "{id}", {json.dumps(after)[1:]}'


class Writer(BaseWriter):
    """`layout` is pretty, jsonl, json, tsv, csv or parquet. `grammar` says which predicates are alike."""

    def __init__(
        self,
        layers: tuple[str, ...],
        colour: bool,
        layout: str,
        selection: Selection = EVERYTHING,
        merges: bool = False,
        grammar: str | None = None,
    ) -> None:
        super().__init__(layers, colour)
        self.layout, self.selection, self.merges = layout, selection, merges
        self.likes = like_predicates(grammar) if merges else {}

    def open(self, stream: IO[bytes]) -> Output:
        return _Sorted(stream, renderer(self.layout, self.colour, self.merges), self.merges)

    def sections(self, doc: Doc, place: Place) -> list[str]:
        """A line for each event, as `RowStore` takes it."""
        if not doc.events:
            return [""]
        lines, offset, selection = [], place.offset, self.selection
        reporter, subjects = Reporter(doc, self.likes) if self.merges else None, selection.subjects(doc)
        # Which reports are wanted is known only once they are merged.
        for placed in place_events(doc, selection.about) if self.merges else selection.events(doc):
            event, anchor, basis, relation, (start, end), subject = placed
            name = subject.name if subject else None
            is_wanted = not selection.who or (subject is not None and subject.id in subjects)
            if not is_wanted and not selection.may_be(name or ""):
                continue
            start, end = max(start, event.start - REACH), min(end, event.end + REACH)
            when: list[object] = [
                anchor.value,
                anchor.period,
                anchor.earliest,
                anchor.latest,
                basis,
                relation,
            ]
            what = [event.text, event.class_, event.factuality, doc.id, doc.dct]
            id, span = place.id(event.id), [event.start + offset, event.end + offset]
            fields = [anchor.key, _cells(when + what, id, [*span, start + offset, doc.text[start:end], name])]
            if reporter:
                report = [*(reporter.report(placed) or [None] * 5), _merit(placed)]
                fields.append(json.dumps([*report, is_wanted, selection.covers(anchor)]))
                fields.append(_cells([doc.id], id, [*span, name]))
            lines.append("\t".join(fields) + "\n")
        return ["".join(lines)]


def _merit(placed: Placed) -> str:
    """Highest for the report that stands for its event: the finest date, a fact, a stated date, a verb."""
    first, last = placed.anchor.extent
    signs = placed.event.factuality == "FACTUAL", placed.basis == "text", placed.event.pos == "VERB"
    return f"{10**12 - (last - first):013}{''.join(str(int(sign)) for sign in signs)}"
