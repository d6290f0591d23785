"""Documents with labelled spans, from JSONL or TimeML."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from eustime_fst.decoding.charsets import read_text
from eustime_fst.decoding.lines import split_lines
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Source
from eustime_fst.formats.tagged.reader import NO_TEXT, whole_text
from eustime_fst.formats.tagged.records import RECORDS
from eustime_fst.model import Document, Record
from eustime_fst.pipeline.documents import as_document

LAYERS = ("timex", "signals", "mwus", "entities", "events", "links", "dated")


@dataclass
class Labelled:
    document: Document
    path: str
    line: int | None = None
    #: The layers that are labelled, each as in the output of `eustime tag`, and the `dated` verbs.
    layers: dict[str, list[Record]] = field(default_factory=dict)
    #: False if only some of its items are labelled.
    complete: bool = True
    #: True if its values are those of strict TimeML, into which the tagger's are then put.
    is_strict: bool = False


def _check_span(start: Any, end: Any, text: str, what: str) -> None:
    if type(start) is not int or type(end) is not int or not 0 <= start < end <= len(text):
        raise InputError(f"{what} needs a start and an end that lie in the text, not {start} and {end}")


def _check_item(layer: str, item: Record, text: str) -> None:
    what = f"an item of {layer}"
    if layer == "links":
        if not all(isinstance(item.get(key), str) for key in ("kind", "source", "target", "relation")):
            raise InputError(f"{what} needs a kind, a source, a target and a relation")
    elif layer == "mwus":
        spans = item.get("spans")
        if not isinstance(item.get("kind"), str) or not isinstance(spans, list) or not spans:
            raise InputError(f"{what} needs a kind and a list of spans")
        for span in spans:
            start, end = span if isinstance(span, list) and len(span) == 2 else (None, None)
            _check_span(start, end, text, what)
    elif item.get("start", 0) is not None:  # a textless tag has null
        _check_span(item.get("start"), item.get("end"), text, what)
        if item.get("text") not in (None, covered := text[item["start"] : item["end"]]):
            raise InputError(f"the offsets of {item['text']!r} point to {covered!r}; they count characters")
    if layer == "dated":
        _check_dating(item)
    for key, value in item.items():
        if key in ("id", "dctRel", "anchor") and isinstance(value, list | dict):
            raise InputError(f"the {key} of {what} must be a string")


def _check_dating(verb: Record) -> None:
    if verb.get("start") is None:
        raise InputError("an item of dated needs a start and an end")
    if not isinstance(verb.get("when"), str | None):
        raise InputError("the when of an item of dated must be a string or null")
    for key in ("also", "who"):
        if not isinstance(values := verb.get(key) or [], list) or not all(isinstance(v, str) for v in values):
            raise InputError(f"the {key} of an item of dated must be a list of strings")


def _labelled(line: str, path: str, number: int) -> Labelled:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not JSON: {getattr(error, 'msg', error)}") from None
    return _of_record(record, path, number)


def _of_record(record: object, path: str, number: int) -> Labelled:
    if not isinstance(record, dict):
        raise InputError("expected a JSON object with a text")
    if "text" in record:
        document = as_document(record)
    elif rebuilt := whole_text(record, number):
        document = as_document(record | {"text": rebuilt[0]})
        document.sentences = rebuilt[1] or None
    elif record.keys() >= {"id", "dct"}:
        raise InputError(f"this {NO_TEXT}")
    else:
        raise InputError("expected a JSON object with a text")
    labelled = Labelled(document, path, number, complete=not record.get("partial"))
    for layer in LAYERS:
        if (items := record.get(layer)) is None:
            continue
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            raise InputError(f"{layer} must be a list of objects")
        for item in items:
            _check_item(layer, item, labelled.document.text)
        labelled.layers[layer] = items
    return labelled


def read_jsonl(path: str) -> list[Labelled]:
    documents = []
    for number, line in enumerate(split_lines(read_text(path)), 1):
        try:
            documents += [_labelled(line, path, number)] if line.strip() else []
        except InputError as error:
            raise InputError(error.cause, path, number) from None
    return documents


def read_shard(path: str, format: str) -> list[Labelled]:
    """A table or a page that `tag` wrote."""
    documents = []
    for found in RECORDS[format](Source(path)):
        if isinstance(found, InputError):
            raise found
        try:
            documents.append(_of_record(found[1], path, found[0]))
        except InputError as error:
            raise InputError(error.cause, path, found[0]) from None
    return documents


def read_xml(path: str) -> list[Labelled]:
    from eustime_fst.formats.xml.reader import read_gold

    documents = []
    for doc, is_strict in read_gold(path):
        layers = {layer: [item.to_dict() for item in getattr(doc, layer)] for layer in doc.layers}
        for event in layers["events"] if is_strict else ():
            del event["certainty"], event["factuality"], event["specialCases"]
        documents.append(
            Labelled(Document(doc.text, doc.id, doc.dct), path, None, layers, is_strict=is_strict)
        )
    return documents
