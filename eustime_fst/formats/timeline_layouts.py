"""Writes a timeline's sorted rows, in each of its layouts."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import IO

from eustime_fst.events.timeline import caveats
from eustime_fst.formats.json_array import JsonArray
from eustime_fst.formats.reading import without_surrogates
from eustime_fst.formats.table_rows import sheet_lines
from eustime_fst.formats.writing import Output, id_text, one_line
from eustime_fst.model import Record
from eustime_fst.pipeline.arrow import pyarrow

COLUMNS = (
    "position", "anchor", "period", "earliest", "latest", "basis", "relation", "event", "class", "factuality",
    "source", "dct", "id", "start", "end", "sentence_start", "sentence", "who",
)  # fmt: skip
#: What a merged row says of each of its `mentions`.
MENTION = ("source", "id", "start", "end")
#: The sources of a merged row that the pretty layout names.
_SOURCES = 5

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


def _sheet(rows: Iterable[Record], stream: IO[bytes], separator: str, merged: bool) -> None:
    def cells(row: Record) -> list[str]:
        mentions = [json.dumps(row["mentions"], ensure_ascii=False)] if merged else []
        return [*(one_line(id_text(row[name])) for name in COLUMNS), *mentions]

    header = [*COLUMNS, *["mentions"] * merged]
    _put((line + "\n" for line in sheet_lines(chain([header], map(cells, rows)), separator)), Output(stream))


def _parquet(rows: Iterator[Record], stream: IO[bytes], merged: bool) -> None:
    arrow = pyarrow()
    types = dict.fromkeys(("position", "start", "end", "sentence_start"), arrow.int64())
    types |= dict.fromkeys(("earliest", "latest"), arrow.timestamp("ms"))
    schema = arrow.schema([(name, types.get(name, arrow.string())) for name in COLUMNS])
    mentions = arrow.list_(arrow.struct([schema.field(name) for name in MENTION]))
    schema = schema.append(arrow.field("mentions", mentions)) if merged else schema

    def cell(value: object) -> str | None:
        return None if value is None else without_surrogates(id_text(value))

    with pyarrow("pyarrow.parquet").ParquetWriter(stream, schema, compression="zstd") as file:
        while group := list(islice(rows, _GROUP)):
            strings = {name: arrow.array([cell(row[name]) for row in group], "string") for name in COLUMNS}
            if merged:
                lists = [
                    [each | {"source": cell(each["source"])} for each in row["mentions"]] for row in group
                ]
                strings["mentions"] = arrow.array(lists, mentions)
            file.write_table(arrow.table(strings).cast(schema))


def _pretty(rows: Iterable[Record], colour: bool) -> Iterator[str]:
    def paint(text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if colour else text

    position = 0
    for (position, period, value), moment in groupby(rows, itemgetter("position", "period", "anchor")):
        label = _PERIODS[period]
        yield "\n" * (position > 1) + f"{position:<4} {paint(value, '1;36')}{paint(label, '2')}\n"
        for _, group in groupby(moment, itemgetter("source", "dct", "sentence_start", "sentence")):
            events = list(group)
            text = textwrap.fill(_bracketed(events), 100, initial_indent=" " * 5, subsequent_indent=" " * 5)
            yield f"{text}\n{paint(' ' * 7 + _footnote(events), '2')}\n"
    if not position:
        yield "No events.\n"


def _bracketed(events: list[Record]) -> str:
    """The sentence that the events share."""
    text, offset = events[0]["sentence"], events[0]["sentence_start"]
    for row in sorted(events, key=itemgetter("start"), reverse=True):
        start, end = row["start"] - offset, row["end"] - offset
        text = f"{text[:start]}[{text[start:end]}]{text[end:]}"
    return one_line(text)


def _others(row: Record) -> str:
    """The other documents that report a merged row's event."""
    sources = dict.fromkeys(id_text(mention["source"]) for mention in row.get("mentions", ()))
    others = [source for source in sources if source != id_text(row["source"])]
    more = f" and {len(others) - _SOURCES:,} more" * (len(others) > _SOURCES)
    return f"also in {', '.join(others[:_SOURCES])}{more}" if others else ""


def _footnote(events: list[Record]) -> str:
    notes = [", ".join(filter(None, [id_text(events[0]["source"]), events[0]["dct"]]))]
    doubts: dict[str, list[str]] = {}
    for row in events:
        said = [row["who"], *caveats(row["relation"], row["factuality"]), _others(row)]
        said += ["dated by its context"] * (row["basis"] == "context")
        doubts.setdefault(", ".join(filter(None, said)), []).append(row["event"])
    notes += [f"{', '.join(words)}: {said}" for said, words in doubts.items() if said]
    return one_line(f"({'; '.join(notes)})")


def renderer(layout: str, colour: bool, merged: bool) -> Render:
    if layout == "parquet":
        pyarrow()  # if it is missing, say so before the corpus is tagged
    layouts: dict[str, Render] = {
        "pretty": lambda rows, stream: _put(_pretty(rows, colour), Output(stream)),
        "jsonl": _jsonl,
        "json": partial(_jsonl, wrap=JsonArray),
        "tsv": partial(_sheet, separator="\t", merged=merged),
        "csv": partial(_sheet, separator=",", merged=merged),
        "parquet": partial(_parquet, merged=merged),
    }
    return layouts[layout]
