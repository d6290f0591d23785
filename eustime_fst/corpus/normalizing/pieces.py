"""A file cut into pieces that join to give it back, each with the text in it that may change."""

from __future__ import annotations

import codecs
import csv
import json
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from eustime_fst.corpus.opening import reading_of
from eustime_fst.decoding.columns import ABSENT, dig, folded
from eustime_fst.decoding.lines import line_runs
from eustime_fst.decoding.tables import Header, header_of, table_rows
from eustime_fst.errors import InputError
from eustime_fst.formats import unnamed_table
from eustime_fst.formats.begun import Begun
from eustime_fst.formats.jsonl import is_spread
from eustime_fst.formats.reading import ReadOptions, Source
from eustime_fst.pipeline import blocks
from eustime_fst.pipeline.spelling import Change, changed

FORMATS = ("text", "lines", "jsonl", "csv")

_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_JSON_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"')
_JSON_CHARACTER = re.compile(r"(?is)\\ud[89ab]..\\ud[c-f]..|(?-i:\\u)....|\\.|.")
_DECODER = json.JSONDecoder(strict=False)


class Piece(NamedTuple):
    raw: str
    text: str = ""
    #: Gives `raw` with the changes to `text`, where those two differ.
    splice: Callable[[str, str, Sequence[Change]], str] | None = None

    def rewritten(self, changes: Sequence[Change]) -> str:
        if not changes:
            return self.raw
        return self.splice(self.raw, self.text, changes) if self.splice else changed(self.raw, changes)


#: A record that cannot be read gives an error, and then itself as a piece with no text.
Pieces = Iterator[Piece | InputError]


def format_of(source: Begun, asked: str | None, options: ReadOptions) -> str:
    """One of FORMATS. Raises InputError for a file that cannot be written again."""
    name, _ = reading_of(source, asked, options) or ("an archive, an office file or tagged output", None)
    if name == "unnamed_table":
        name = unnamed_table.format_of(source, options)
    if name == "subtitles":  # its times and numbers are no words
        name = "text"
    if name not in FORMATS:
        hint = "; --from text reads it as plain text" if name == "markdown" else ""
        raise InputError(f"this is {name}; normalize rewrites only plain text, JSONL and CSV{hint}")
    return name


def byte_order_mark(source: Begun) -> str:
    return "\ufeff" * source.head.startswith(codecs.BOM_UTF8)


def pieces_of(source: Source, format: str, options: ReadOptions) -> Pieces:
    chunks = source.chunks(options.encoding)
    if format == "text":
        return (Piece(block, block) for block in blocks.cut_text(chunks))
    if format == "lines":
        return (Piece(line, line) for _, line in _lines(chunks, source.name))
    return (_records if format == "jsonl" else _rows)(chunks, source.name, options.text_column)


def _lines(chunks: Iterable[str], path: str) -> Iterator[tuple[int, str]]:
    for run in line_runs(chunks, path):
        if isinstance(run, InputError):
            raise run
        yield from enumerate(_LINE.findall(run[1]), run[0])


def _records(chunks: Iterator[str], path: str, key: str) -> Pieces:
    head, splice = next(chunks, ""), partial(_in_record, key)
    if is_spread(head):
        raise InputError("normalize needs JSON with one object a line, as `jq -c '.[]'` writes an array")
    for number, line in _lines(chain([head], chunks), path):
        try:
            text = _text_of(line, key) if line.strip() else None
        except (ValueError, RecursionError):
            yield InputError("not valid JSON", path, number)
            text = None
        if text is ABSENT:
            yield InputError(f"no key {key!r}; name the text's key with --text-column", path, number)
        elif not isinstance(text, str | None):
            yield InputError(f"{key!r} is of the type {type(text).__name__}, not a string", path, number)
        yield Piece(line, text, splice) if isinstance(text, str) else Piece(line)


def _text_of(line: str, key: str) -> Any:
    return dig(_DECODER.decode(line.lstrip("\ufeff")), key)


def _in_record(key: str, raw: str, text: str, changes: Sequence[Change]) -> str:
    """Other keys may hold the same string, so each such place is tried. Its escapes stay."""
    for found in _JSON_STRING.finditer(raw):
        if len(found[0]) > len(text) and _DECODER.decode(found[0]) == text:
            characters = _JSON_CHARACTER.findall(found[0][1:-1])
            for start, end, standard in reversed(changes):
                characters[start:end] = [json.dumps(standard, ensure_ascii=found[0].isascii())[1:-1]]
            line = raw[: found.start() + 1] + "".join(characters) + raw[found.end() - 1 :]
            if _text_of(line, key) == changed(text, changes):
                return line
    return raw


def _rows(chunks: Iterator[str], path: str, column: str) -> Pieces:
    """The table's reader says on which line each row starts, and it ends where the next one does so."""
    held: deque[tuple[int, str]] = deque()

    def noted() -> Iterator[str]:
        for number, line in _lines(chunks, path):
            held.append((number, line))
            yield line

    def before(line: float) -> str:
        taken = []
        while held and held[0][0] < line:
            taken.append(held.popleft()[1])
        return "".join(taken)

    lines = noted()
    try:
        header = header_of(lines, path, (column,))
    except InputError as error:
        hint = "; name the text's column with --text-column" * error.cause.startswith("no column")
        raise InputError(error.cause + hint, error.path, error.line) from None
    splice, text = partial(_in_row, header, header.names.index(folded(column))), ""
    below = [line for number, line in held if number > header.line]
    for row in table_rows(chain(below, lines), path, (column,), header=header):
        if isinstance(row, InputError):
            yield row
        else:
            yield Piece(before(row[0]), text, splice)
            text = row[1][folded(column)]
    yield Piece(before(float("inf")), text, splice)


def _in_row(header: Header, column: int, raw: str, text: str, changes: Sequence[Change]) -> str:
    """Other cells may hold the same text, so each such place is tried. Its quoting stays."""
    new = changed(text, changes)
    for quote in ('""', '"'):
        old, cell = text.replace('"', quote), new.replace('"', quote)
        for found in re.finditer(f"(?={re.escape(old)})", raw):
            row = raw[: found.start()] + cell + raw[found.start() + len(old) :]
            lines = _LINE.findall(row)
            quoted = next(csv.reader(lines, delimiter=header.separator, skipinitialspace=header.spaced))
            bare = lines[0].rstrip().split(header.separator)
            if [new] in (quoted[column : column + 1], bare[column : column + 1]):
                return row
    return raw
