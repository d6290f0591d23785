"""A timeline as text, JSON Lines or a table. Workers place the events, and the output sorts them."""

from __future__ import annotations

import json
import sqlite3
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import IO

from eustime_fst.errors import EustimeError
from eustime_fst.events.timeline import caveats, place_events
from eustime_fst.formats.json_array import JsonArray
from eustime_fst.formats.reading import without_surrogates
from eustime_fst.formats.table_rows import sheet_lines
from eustime_fst.formats.writing import BaseWriter, Output, Place, id_text, one_line
from eustime_fst.model import Doc, Record
from eustime_fst.pipeline.arrow import pyarrow

COLUMNS = (
    "position", "anchor", "period", "earliest", "latest", "basis", "relation", "event", "class", "factuality",
    "source", "dct", "id", "start", "end", "sentence_start", "sentence",
)  # fmt: skip
#: A sentence is cut this many characters from its event, or a text without full stops would be in every row.
REACH = 500

_PERIODS = {
    "past": "  some time before the document",
    "dated": "",
    "future": "  some time after the document",
    "undated": "  undated",
}

#: Rows in a row group of Parquet.
_GROUP = 20_000

#: Writes the sorted rows.
Render = Callable[[Iterator[Record], IO[bytes]], None]


def _put(texts: Iterable[str], output: Output) -> None:
    for text in texts:
        output.write(text.encode(errors="replace"))
    output.close()


def _jsonl(rows: Iterable[Record], stream: IO[bytes], wrap: Callable[[IO[bytes]], Output] = Output) -> None:
    _put((json.dumps(row, ensure_ascii=False) + "\n" for row in rows), wrap(stream))


def _sheet(rows: Iterable[Record], stream: IO[bytes], separator: str) -> None:
    cells = ([one_line(id_text(row[name])) for name in COLUMNS] for row in rows)
    _put((line + "\n" for line in sheet_lines(chain([COLUMNS], cells), separator)), Output(stream))


def _parquet(rows: Iterator[Record], stream: IO[bytes]) -> None:
    arrow = pyarrow()
    types = dict.fromkeys(("position", "start", "end", "sentence_start"), arrow.int64())
    types |= dict.fromkeys(("earliest", "latest"), arrow.timestamp("ms"))
    schema = arrow.schema([(name, types.get(name, arrow.string())) for name in COLUMNS])

    def cell(value: object) -> str | None:
        return None if value is None else without_surrogates(id_text(value))

    with pyarrow("pyarrow.parquet").ParquetWriter(stream, schema, compression="zstd") as file:
        while group := list(islice(rows, _GROUP)):
            strings = {name: arrow.array([cell(row[name]) for row in group], "string") for name in COLUMNS}
            file.write_table(arrow.table(strings).cast(schema))


def _pretty(rows: Iterable[Record], colour: bool) -> Iterator[str]:
    def paint(text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if colour else text

    for (position, period, value), moment in groupby(rows, itemgetter("position", "period", "anchor")):
        label = _PERIODS[period]
        yield "\n" * (position > 1) + f"{position:<4} {paint(value, '1;36')}{paint(label, '2')}\n"
        for _, group in groupby(moment, itemgetter("source", "dct", "sentence_start", "sentence")):
            events = list(group)
            text = textwrap.fill(_bracketed(events), 100, initial_indent=" " * 5, subsequent_indent=" " * 5)
            yield f"{text}\n{paint(' ' * 7 + _footnote(events), '2')}\n"


def _bracketed(events: list[Record]) -> str:
    """The sentence that the events share."""
    text, offset = events[0]["sentence"], events[0]["sentence_start"]
    for row in sorted(events, key=itemgetter("start"), reverse=True):
        start, end = row["start"] - offset, row["end"] - offset
        text = f"{text[:start]}[{text[start:end]}]{text[end:]}"
    return one_line(text)


def _footnote(events: list[Record]) -> str:
    notes = [", ".join(filter(None, [id_text(events[0]["source"]), events[0]["dct"]]))]
    doubts: dict[str, list[str]] = {}
    for row in events:
        doubts.setdefault(", ".join(caveats(row["relation"], row["factuality"])), []).append(row["event"])
    notes += [f"{', '.join(words)}: {said}" for said, words in doubts.items() if said]
    return one_line(f"({'; '.join(notes)})")


class _Sorted(Output):
    """Keeps the rows in a temporary database, so that a corpus's timeline need not fit in memory."""

    def __init__(self, stream: IO[bytes], render: Render) -> None:
        super().__init__(stream)
        self.render, self.store = render, sqlite3.connect("")
        self.store.execute("CREATE TABLE rows (key BLOB, row BLOB)")

    def write(self, data: bytes) -> None:
        try:
            lines = (line.split(b"\t", 1) for line in data.splitlines())
            self.store.executemany("INSERT INTO rows VALUES (?, ?)", lines)
        except sqlite3.OperationalError as error:
            raise _no_room(error) from None

    def _rows(self) -> Iterator[Record]:
        ordered = self.store.execute("SELECT key, row FROM rows ORDER BY key, rowid")
        for position, (_, moment) in enumerate(groupby(ordered, itemgetter(0)), 1):
            yield from (dict(zip(COLUMNS, [position, *json.loads(row)], strict=True)) for _, row in moment)

    def close(self) -> None:
        try:
            with closing(self.store):
                self.render(self._rows(), self.stream)
        except sqlite3.OperationalError as error:
            raise _no_room(error) from None


def _no_room(error: Exception) -> EustimeError:
    return EustimeError(f"cannot sort the timeline ({error}); set TMPDIR to a folder with more room")


class Writer(BaseWriter):
    """`layout` is pretty, jsonl, json, tsv, csv or parquet."""

    def __init__(self, layers: tuple[str, ...], colour: bool, layout: str, about: Sequence[str] = ()) -> None:
        super().__init__(layers, colour)
        self.layout, self.about = layout, about

    def open(self, stream: IO[bytes]) -> Output:
        if self.layout == "parquet":
            pyarrow()  # if it is missing, say so before the corpus is tagged
        layouts: dict[str, Render] = {
            "pretty": lambda rows, stream: _put(_pretty(rows, self.colour), Output(stream)),
            "jsonl": _jsonl,
            "json": partial(_jsonl, wrap=JsonArray),
            "tsv": partial(_sheet, separator="\t"),
            "csv": partial(_sheet, separator=","),
            "parquet": _parquet,
        }
        return _Sorted(stream, layouts[self.layout])

    def sections(self, doc: Doc, place: Place) -> list[str]:
        """A line for each event: its anchor's key, and the cells after the position."""
        lines, offset = [], place.offset
        for event, anchor, basis, relation, (start, end) in place_events(doc, self.about):
            start, end = max(start, event.start - REACH), min(end, event.end + REACH)
            when = [anchor.value, anchor.period, anchor.earliest, anchor.latest, basis, relation]
            what = [event.text, event.class_, event.factuality, doc.id, doc.dct]
            where = [event.start + offset, event.end + offset, start + offset, doc.text[start:end]]
            # The id may hold a mark, which must not be escaped.
            cells = (
                json.dumps(when + what, default=str)[:-1],
                f'"{place.id(event.id)}"',
                json.dumps(where)[1:],
            )
            lines.append(f"{anchor.key}\t{', '.join(cells)}\n")
        return ["".join(lines)]
