"""A shard of each format as JSONL's records, each with its line."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from html import unescape
from io import TextIOWrapper

from eustime_fst.decoding.lines import MAX_RECORD, line_runs, split_lines
from eustime_fst.errors import InputError
from eustime_fst.formats.kept import PREFIX
from eustime_fst.formats.reading import Source
from eustime_fst.formats.table_rows import inert
from eustime_fst.formats.writing import one_line
from eustime_fst.model import LAYERS, Record
from eustime_fst.pipeline.arrow import pyarrow
from eustime_fst.pipeline.flat_table import columns

Records = Iterator[tuple[int, Record] | InputError]

_CHANGED = "this is not as eustime tag wrote it"
_ROW = r"  (?:[tsen][0-9]+|[TSA]LINK|unit| {5}) +\S.*  [A-Za-z].*\n"
_PRETTY = (
    r"(?:# (?P<id>.*?) *(?:dct (?P<dct>\S+))?\n)?"
    rf"(?P<text>(?:(?!{_ROW}|\n# ).*\n)*)(?P<rows>(?:{_ROW})*)\n?"
)
_MARKED = {"timex": "timex", "signal": "signals", "entity": "entities", "event": "events"}


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    for run in line_runs(source.chunks(None), source.name):
        if isinstance(run, InputError):
            raise run
        yield from enumerate(split_lines(run[1]), run[0])


def _jsonl(source: Source) -> Records:
    for number, line in _lines(source):
        if line.strip():
            try:
                yield number, {**json.loads(line)}
            except (ValueError, TypeError, RecursionError):
                yield InputError(f"not a JSON object: {_CHANGED}", source.name, number)


def _csv(source: Source) -> Records:
    def value(cell: str | None) -> str | None:
        return cell[1:] if cell and cell[0] == "'" and inert(cell[1:]) == cell else cell or None

    csv.field_size_limit(MAX_RECORD)
    with source.open() as stream:
        table = csv.DictReader(TextIOWrapper(stream, "utf-8-sig", "replace", ""), restkey="")
        rows = ((table.line_num, {name: value(cell) for name, cell in row.items() if name}) for row in table)
        try:
            yield from _grouped(rows, table.fieldnames or ())
        except (csv.Error, KeyError, ValueError, TypeError):
            raise InputError(_CHANGED, source.name, table.line_num) from None


def _parquet(source: Source) -> Records:
    arrow = pyarrow()
    try:
        with source.open() as stream:
            table = pyarrow("pyarrow.parquet").ParquetFile(stream)
            rows = (row for batch in table.iter_batches(4096) for row in batch.to_pylist())
            yield from _grouped(enumerate(rows, 1), table.schema_arrow.names)
    except (arrow.ArrowException, OSError, KeyError, ValueError, TypeError):
        raise InputError(_CHANGED, source.name) from None


def _grouped(rows: Iterable[tuple[int, Record]], header: Iterable[str]) -> Records:
    """The rows of a flat table as documents. Each one's rows stand together, layer after layer."""
    # A layer with no columns of its own is known only by its rows.
    names = {*header, "standard"}  # which release 0.1 did not write
    layers = [layer for layer in LAYERS if set(columns(())) < set(columns((layer,))) <= names]
    kept = [name for name in names if name.startswith(PREFIX)]
    record: Record = {}
    first, last = 0, (0, 0)
    for line, row in rows:
        layer = row.pop("layer")
        meta = {name.removeprefix(PREFIX): row.pop(name) for name in kept}
        item = {
            name: cell for name, cell in row.items() if cell is not None and name not in ("doc_id", "dct")
        }
        item |= {name: None if row[name] is None else int(row[name]) for name in ("start", "end")}
        if "sentence" in item:
            item["sentence"] = int(item["sentence"])
        if "spans" in item:
            item["spans"] = [list(map(int, pair.split(":"))) for pair in item["spans"].split()]
        place = LAYERS.index(layer), item["end"] if layer == "tokens" else line
        if not record or place <= last or (row["doc_id"], row["dct"]) != (record["id"], record["dct"]):
            if record:
                yield first, record
            first, record = line, {"id": row["doc_id"], "dct": row["dct"], "meta": meta}
            record |= {name: [] for name in layers}
        record.setdefault(layer, []).append(item)
        last = place
    if record:
        yield first, record


def _cg(source: Source) -> Records:
    """It has no offsets, so a space stands between every two tokens."""
    first, name, sentence = 1, None, 0
    tokens: list[Record] = []
    for number, line in _lines(source):
        if line.startswith("# newdoc id = "):
            first, name = number, line.partition("= ")[2]
        elif line.startswith('"<'):
            form, start = re.sub(r"\\(.)", r"\1", line[2:-2]), tokens[-1]["end"] + 1 if tokens else 0
            tokens.append({"start": start, "end": start + len(form), "text": form, "sentence": sentence})
        elif line.startswith("<STREAMCMD:FLUSH>"):
            yield first, {"id": name, "tokens": tokens}
            tokens = []
        sentence += not line
    if tokens:
        yield first, {"id": name, "tokens": tokens}


def _pretty(source: Source) -> Records:
    """The text without the brackets round its times, and without the rows under it."""
    page, line = "".join(source.chunks(None)), 1
    for found in re.finditer(_PRETTY, page):
        if found[0]:
            text = re.sub(r"\[([^][]*)\]", partial(_unmarked, rows=found["rows"]), found["text"])
            yield line, {"id": found["id"] or None, "dct": found["dct"], "text": text.rstrip("\n")}
            line += found[0].count("\n")


def _unmarked(bracketed: re.Match[str], rows: str) -> str:
    return bracketed[1] if f" {one_line(bracketed[1])}  " in rows else bracketed[0]


def _html(source: Source) -> Records:
    page, line, counted = "".join(source.chunks(None)), 1, 0
    for article in re.finditer("<article>(.*?)</article>", page, re.DOTALL):
        line, counted = line + page.count("\n", counted, article.start()), article.start()
        name, date = (
            re.search(f"<{tag}[^>]*>(.*?)</{tag}>", article[1], re.DOTALL) for tag in ("bdi", "time")
        )
        record: Record = {"id": name and unescape(name[1]), "dct": date and date[1], "text": ""}
        record |= {layer: [] for layer in (*_MARKED.values(), "links")}
        try:
            blocks = re.findall(
                '<div class="text"[^>]*>(.*?)<script[^>]*>(.*?)</script>', article[1], re.DOTALL
            )
            for number, (marked, data) in enumerate(blocks):
                _add_block(record, marked, json.loads(data), f"-{number}" * bool(number))
            yield line, record
        except (ValueError, KeyError, TypeError, IndexError, AttributeError):
            yield InputError(_CHANGED, source.name, line)


def _add_block(record: Record, marked: str, data: Record, suffix: str) -> None:
    """Each block of a long document counts its ids from 1, so they get a `suffix`."""

    def named(name: str) -> str:
        return name if name == "t0" else name + suffix

    pieces, position, shown = [], len(record["text"]), set()
    opened: list[Record] = []
    for piece in re.split("(<[^>]*>)", marked):
        if mark := re.match(r'<mark class="(\w+)" data-id="(\w+)"', piece):
            opened.append(data["items"][mark[2]] | {"id": named(mark[2]), "start": position})
            shown.add(mark[2])
            if mark[1] in _MARKED:
                record[_MARKED[mark[1]]].append(opened[-1])
        elif piece == "</mark>":
            item = opened.pop()
            # A mark that crosses another is cut short, but the item has its whole text.
            item["end"] = item["start"] + len(words) if (words := item.pop("text", None)) else position
        elif not piece.startswith("<"):
            pieces.append(unescape(piece))
            position += len(pieces[-1])
    record["text"] += "".join(pieces)
    for name, item in data["items"].items():
        if name[0] == "t" and name not in shown:
            record["timex"].append(item | {"id": named(name), "start": None, "end": None})
    for source, relation, target, kind in data["links"]:
        record["links"].append(
            {"kind": kind, "source": named(source), "target": named(target), "relation": relation}
        )


RECORDS: dict[str, Callable[[Source], Records]] = {
    "jsonl": _jsonl,
    "csv": _csv,
    "parquet": _parquet,
    "cg": _cg,
    "html": _html,
    "pretty": _pretty,
}
