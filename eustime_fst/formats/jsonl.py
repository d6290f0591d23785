"""JSON Lines, in and out. A JSON array of the same objects is read too."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain, compress
from json.encoder import encode_basestring as quote
from typing import Any

from eustime_fst.core.output.json_records import RecordLayout, json_lines
from eustime_fst.core.output.json_tokens import TokenLayout
from eustime_fst.core.output.token_columns import TokenColumns
from eustime_fst.decoding.columns import ABSENT, Columns, Sightings, dig, dotted_names, inside, places
from eustime_fst.decoding.json_columns import columns_of
from eustime_fst.decoding.lines import MAX_RECORD, split_lines
from eustime_fst.errors import InputError
from eustime_fst.formats.kept import as_json
from eustime_fst.formats.reading import (
    Entries,
    Entry,
    Extracted,
    Item,
    Packet,
    ReadOptions,
    Source,
    line_packets,
    make_entry,
    row_entry,
    special,
    without_surrogates,
)
from eustime_fst.formats.writing import WHOLE, BaseWriter, Place
from eustime_fst.model import FIELDS, Doc, Record, Token
from eustime_fst.pipeline.joining import shift

#: How deep arrays and objects may be nested in a record.
MAX_DEPTH = 200
#: So many characters wait untagged for the first record that has a named key.
_HELD = 8_000_000

# pandas writes a missing value as NaN, and people leave raw tabs in strings.
_DECODER = json.JSONDecoder(strict=False, parse_constant=lambda name: None)
_scan = _DECODER.scan_once  # type: ignore[attr-defined]
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False, default=str).encode


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    chunks = source.chunks(options.encoding)
    held = [next(chunks, "")]
    if is_spread(held[0]):
        size = 0
        for chunk in chunks:
            held.append(chunk)
            if (size := size + len(chunk)) > MAX_RECORD:
                cause = f"a JSON file over {MAX_RECORD:,} characters must have one object a line"
                raise InputError(cause, source.name)
        text = "".join(held)
        try:
            records = list(_spread_records(text))
        except (ValueError, RecursionError) as error:
            if not re.search(r"^\{.*\}\s*$", text, re.MULTILINE):
                raise InputError(_cause(error), source.name, getattr(error, "lineno", None)) from None
        else:
            keys = Sightings(options.columns)
            keys.look_in(record for _, record in records)
            keys.check()
            yield from (_entry(record, source.name, line, options, True) for line, record in records)
            return
    packets = line_packets(parse, chain(held, chunks), source.name, options)
    yield from packets if options.columns == Columns() else _with_named_keys(packets, options.columns)


def is_spread(head: str) -> bool:
    """Whether a file begins with an array or an indented object."""
    return re.match(r"\s*(\[\s*[{\]]|\{[ \t]*[\r\n])", head) is not None


def _with_named_keys(items: Iterator[Item], columns: Columns) -> Iterator[Item]:
    """A named key may be missing from any record, but not from all. A short file is then not tagged."""
    keys, held, size = Sightings(columns), [], 0
    for item in items:
        held.append(item)
        if isinstance(item, Packet):
            size += item.size
            if keys.may_be_in(item.content):
                keys.look_in(records_of(item.content))
        if size > _HELD or not keys.unseen:
            yield from held
            held = []
        if not keys.unseen:
            yield from items
    keys.check()
    yield from held


def records_of(run: str) -> Iterator[Any]:
    for line in split_lines(run):
        with suppress(ValueError, RecursionError):
            yield _DECODER.decode(line.lstrip("\ufeff"))


def _spread_records(text: str) -> Iterator[tuple[int, Any]]:
    """The values of an array, or indented values one after another, with their lines."""
    between = re.compile(r"[\s,\[\]]*")
    line, position, counted = 1, 0, 0
    while (gap := between.match(text, position)) and gap.end() < len(text):
        line, counted = line + text.count("\n", counted, gap.end()), gap.end()
        record, position = _DECODER.raw_decode(text, gap.end())
        yield line, record
    if text.lstrip().startswith("[") and "]" not in text[position:]:
        raise json.JSONDecodeError("The array is not closed", text, position)


def _cause(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}"
    if isinstance(error, RecursionError):
        return f"the record is nested deeper than the limit of {MAX_DEPTH}"
    return "not valid JSON: a number is too long"


def parse(run: str, path: str, first: int, options: ReadOptions) -> Iterable[Entry | InputError]:
    lines, escapes = split_lines(run), "\\ud" in run or "\\uD" in run
    return _at_once(lines, path, first, options, escapes) or _one_by_one(lines, path, first, options, escapes)


def _at_once(lines: list[str], path: str, first: int, options: ReadOptions, escapes: bool) -> Entries | None:
    """None if any line needs more than the usual: to be reported, mended, or searched for a nested key."""
    numbers: list[int] | range = range(first, first + len(lines))
    if "" in lines:
        lines, numbers = list(filter(None, lines)), list(compress(numbers, lines))
    names = options.text_column, options.id_column or "id", options.dct_column or "dct"
    if options.keep or not (columns := columns_of(lines, names, _scan, MAX_DEPTH)):
        return None
    texts, ids, dates = columns
    if set(map(type, texts)) != {str} or not {list, dict}.isdisjoint(map(type, dates)):
        return None
    try:
        if escapes:
            "".join(texts).encode()  # fails on half of a surrogate pair
        dcts = list(map(_dates_by(options), dates))
    except (UnicodeEncodeError, InputError):
        return None
    return Entries(texts, ids, dcts, [path] * len(texts), numbers)


@lru_cache(maxsize=4)
def _dates_by(options: ReadOptions) -> Callable[[Any], str | None]:
    return lru_cache(maxsize=10_000, typed=True)(options.date)


def _one_by_one(
    lines: list[str], path: str, first: int, options: ReadOptions, escapes: bool
) -> Iterator[Entry | InputError]:
    for number, line in enumerate(lines, first):
        if not line or line.isspace():
            continue
        try:
            # Files that were joined keep a byte-order mark each.
            record = _DECODER.decode(line.lstrip("\ufeff"))
            if len(line) > 2 * MAX_DEPTH and line.count("[") + line.count("{") > MAX_DEPTH:
                _check_depth(record, MAX_DEPTH)
        except (ValueError, RecursionError) as error:
            yield InputError(_cause(error), path, number)
        else:
            yield _entry(record, path, number, options, escapes)


def _check_depth(value: object, room: int) -> None:
    if isinstance(value, dict | list):
        if room == 0:
            raise RecursionError
        for part in value.values() if isinstance(value, dict) else value:
            _check_depth(part, room - 1)


def _entry(record: Any, path: str, line: int, options: ReadOptions, escapes: bool) -> Entry | InputError:
    if not isinstance(record, dict):
        return InputError('a record must be an object, like {"text": "..."}', path, line)
    # The usual record needs no search.
    text, id, dct = record.get(options.text_column), options.id_column or "id", options.dct_column or "dct"
    if type(text) is str and id in record and dct in record and not (escapes or options.keep):
        return make_entry(text, record[id], record[dct], path, line, options)
    found = places(options.text_column, options.id_column, options.dct_column, options.keep, tuple(record))
    row = [at and (inside(record[at.key], at.inside) if at.inside else record[at.key]) for at in found]
    if row[0] is None and dig(record, options.text_column) is ABSENT:
        keys = ", ".join(map(repr, dotted_names(record)))[:120] or "none"
        cause = f"no key {options.text_column!r} (found: {keys}); name the text's key with --text-column"
        return InputError(cause, path, line)
    if escapes and isinstance(row[0], str):
        row[0] = without_surrogates(row[0])
    return row_entry(row, path, line, options)


_LAYOUTS = {layer: RecordLayout(*fields, _encode) for layer, fields in FIELDS.items()}
_TOKENS = TokenLayout(lambda doc: _tokens(doc.tokens, WHOLE))


class Writer(BaseWriter):
    """Writes `Doc.to_dict` as JSON."""

    extension = ".jsonl"
    needs_id = False
    joiner = ", "

    def frame(self, doc: Doc) -> list[str]:
        gaps = [f'], "{layer}": [' for layer in self.layers]
        head = f'{{"id": {_encode(doc.id)}, "dct": {_encode(doc.dct)}'
        return [head + gaps[0][1:], *gaps[1:], "]}\n"]

    def sections(self, doc: Doc, place: Place) -> list[str]:
        if place is not WHOLE:
            shift(doc, place.offset, place.id)
        return [
            _token_layer(doc, place) if layer == "tokens" else _LAYOUTS[layer](getattr(doc, layer))
            for layer in self.layers
        ]

    def documents(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        data = json_lines(docs, {layer: _LAYOUTS.get(layer, _TOKENS) for layer in self.layers}, _encode)
        if Extracted not in map(type, special(entries)):
            return data
        return b"".join(
            self.closed_with_text(line, entry.text) if isinstance(entry, Extracted) else line
            for line, entry in zip(data.splitlines(keepends=True), entries, strict=True)
        )

    def closed_with_text(self, end: bytes, text: str) -> bytes:
        return b'%b, "text": %b}\n' % (end.removesuffix(b"}\n"), quote(text).encode())

    def with_meta(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        lines = self.documents(docs, entries).splitlines(keepends=True)
        return b"".join(map(self.label, lines, map(self.meta_of, entries)))

    def label(self, head: bytes, meta: Record) -> bytes:
        # An id may be an object with such a key, but no layer has one.
        cut = head.index(b",", head.rindex(b', "dct": ') + 1)
        return b'%b, "meta": %b%b' % (head[:cut], as_json(meta).encode(), head[cut:])


def _token_layer(doc: Doc, place: Place) -> str:
    if isinstance(source := doc.token_source, TokenColumns):  # no Token has been asked for, so none is made
        return _TOKENS(source, place.offset, lambda sentence: place.number("S", sentence + 1, -1))
    return _tokens(doc.tokens, place)


@lru_cache(maxsize=4096)
def _features(pairs: tuple[tuple[str, str], ...]) -> str:
    return _encode(dict(pairs))


def _tokens(tokens: list[Token], place: Place) -> str:
    offset, sentence, number, records = place.offset, -1, "", []
    for token in tokens:
        if token.sentence != sentence:
            sentence, number = token.sentence, place.number("S", token.sentence + 1, -1)
        feats = _features(tuple(token.feats.items()))
        standard = "" if token.standard is None else f', "standard": {quote(token.standard)}'
        records.append(
            f'{{"start": {token.start + offset}, "end": {token.end + offset}, "text": {quote(token.text)}, '
            f'"sentence": {number}, "lemma": {quote(token.lemma)}, "upos": {quote(token.upos)}, '
            f'"feats": {feats}, "layer": "{token.layer}", "analysis": {quote(token.analysis)}{standard}}}'
        )
    return ", ".join(records)
