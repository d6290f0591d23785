"""JSON Lines, in and out. A JSON array of the same objects is read too."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from itertools import chain
from json.encoder import encode_basestring as quote
from typing import Any

from eustime_fst.blocks import shift
from eustime_fst.core.columns import Columns
from eustime_fst.decoding import MAX_RECORD, split_lines
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import (
    Entry,
    Item,
    ReadOptions,
    Source,
    line_packets,
    make_entry,
    without_surrogates,
)
from eustime_fst.formats.writing import WHOLE, BaseWriter, Place
from eustime_fst.model import Doc, Event, Link, Mwu, Signal, Timex, Token

#: How deep arrays and objects may be nested in a record.
MAX_DEPTH = 200

# pandas writes a missing value as NaN, and people leave raw tabs in strings.
_DECODER = json.JSONDecoder(strict=False, parse_constant=lambda name: None)
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False, default=str).encode


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    chunks = source.chunks(options.encoding)
    held = [next(chunks, "")]
    if re.match(r"\s*(\[\s*[{\]]|\{[ \t]*[\r\n])", held[0]):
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
            yield from (_entry(record, source.name, line, options, True) for line, record in records)
            return
    yield from line_packets(parse, chain(held, chunks), source.name, options)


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


def parse(run: str, path: str, first: int, options: ReadOptions) -> Iterator[Entry | InputError]:
    escapes = "\\ud" in run or "\\uD" in run
    for number, line in enumerate(split_lines(run), first):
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
    text_key, id_key, dct_key = options.text_column, options.id_column or "id", options.dct_column or "dct"
    if text_key not in record or id_key not in record or dct_key not in record:
        folded = {key.strip().lower(): value for key, value in record.items()}
        if text_key.lower() not in folded:
            keys = ", ".join(map(repr, record))[:120] or "none"
            cause = f"no key {text_key!r} (found: {keys}); name the text's key with --text-column"
            return InputError(cause, path, line)
        record = {key: record.get(key, folded.get(key.lower())) for key in (text_key, id_key, dct_key)}
    text = record[text_key]
    if escapes and isinstance(text, str):
        text = without_surrogates(text)
    return make_entry(text, record[id_key], record[dct_key], path, line, options)


class Writer(BaseWriter):
    """Writes `Doc.to_dict` as JSON. The commonest items are spelt out here, which is several times faster."""

    extension = ".jsonl"
    needs_id = False
    joiner = ", "

    def frame(self, doc: Doc) -> list[str]:
        gaps = [f'], "{layer}": [' for layer in self.layers]
        return [_head(doc) + gaps[0][1:], *gaps[1:], "]}\n"]

    def sections(self, doc: Doc, place: Place) -> list[str]:
        if place is not WHOLE:
            shift(doc, place.offset, place.id)
        return [_layer(doc, layer, place) for layer in self.layers]

    def document(self, doc: Doc, entry: Entry | None = None) -> str:
        line = _head(doc)
        for layer, empty in self._empty:
            is_empty = layer != "tokens" and not getattr(doc, layer)
            line += empty if is_empty else f', "{layer}": [{_layer(doc, layer, WHOLE)}]'
        return line + "}\n"

    @cached_property
    def _empty(self) -> list[tuple[str, str]]:
        return [(layer, f', "{layer}": []') for layer in self.layers]


def _head(doc: Doc) -> str:
    id = doc.id
    name = id if type(id) is int else quote(id) if type(id) is str else "null" if id is None else _encode(id)
    return f'{{"id": {name}, "dct": "{doc.dct}"' if doc.dct else f'{{"id": {name}, "dct": null'


def _layer(doc: Doc, layer: str, place: Place) -> str:
    if layer != "tokens":
        spell, items = _SPELT[layer], getattr(doc, layer)
        return spell(items[0]) if len(items) == 1 else ", ".join(map(spell, items))
    if isinstance(source := doc.token_source, Columns):  # no Token has been asked for, so none is made
        return source.json(place.offset, lambda sentence: place.number("S", sentence + 1, -1), quote)
    return _tokens(doc.tokens, place)


def _timex(timex: Timex) -> str:
    rare = timex.mod or timex.quant or timex.freq or timex.beginPoint or timex.endPoint or timex.invalid
    if rare or timex.text is None or not timex.rule or bool(timex.earliest) != bool(timex.latest):
        return _encode(timex.to_dict())
    bounds = f', "earliest": "{timex.earliest}", "latest": "{timex.latest}"' if timex.earliest else ""
    anchor = f', "anchorTimeID": "{timex.anchorTimeID}"' if timex.anchorTimeID else ""
    return (
        f'{{"id": "{timex.id}", "start": {timex.start}, "end": {timex.end}, "text": {quote(timex.text)}, '
        f'"type": "{timex.type}", "value": {quote(timex.value)}{bounds}{anchor}, '
        f'"rule": {quote(timex.rule)}}}'
    )


def _unit(unit: Mwu) -> str:
    spans = ", ".join([f"[{start}, {end}]" for start, end in unit.spans])
    return f'{{"lemma": {quote(unit.lemma)}, "kind": {quote(unit.kind)}, "spans": [{spans}]}}'


def _signal(signal: Signal) -> str:
    return (
        f'{{"id": "{signal.id}", "start": {signal.start}, "end": {signal.end}, "text": {quote(signal.text)}}}'
    )


def _event(e: Event) -> str:
    return (
        f'{{"id": "{e.id}", "start": {e.start}, "end": {e.end}, "text": {quote(e.text)}, "pos": "{e.pos}", '
        f'"class": "{e.class_}", "tense": "{e.tense}", "aspect": "{e.aspect}", "polarity": "{e.polarity}", '
        f'"modality": "{e.modality}", "certainty": "{e.certainty}", "factuality": "{e.factuality}", '
        f'"specialCases": "{e.specialCases}", "anchor": {"null" if e.anchor is None else quote(e.anchor)}}}'
    )


def _link(link: Link) -> str:
    signal = "null" if link.signal is None else f'"{link.signal}"'
    return (
        f'{{"kind": "{link.kind}", "source": "{link.source}", "target": "{link.target}", '
        f'"relation": "{link.relation}", "signal": {signal}}}'
    )


_SPELT: dict[str, Callable[[Any], str]] = {
    "timex": _timex, "mwus": _unit, "signals": _signal, "events": _event, "links": _link,
}  # fmt: skip


@lru_cache(maxsize=4096)
def _features(pairs: tuple[tuple[str, str], ...]) -> str:
    return _encode(dict(pairs))


def _tokens(tokens: list[Token], place: Place) -> str:
    offset, sentence, number, records = place.offset, -1, "", []
    for token in tokens:
        if token.sentence != sentence:
            sentence, number = token.sentence, place.number("S", token.sentence + 1, -1)
        feats = _features(tuple(token.feats.items()))
        records.append(
            f'{{"start": {token.start + offset}, "end": {token.end + offset}, "text": {quote(token.text)}, '
            f'"sentence": {number}, "lemma": {quote(token.lemma)}, "upos": {quote(token.upos)}, '
            f'"feats": {feats}, "layer": "{token.layer}", "analysis": {quote(token.analysis)}}}'
        )
    return ", ".join(records)
