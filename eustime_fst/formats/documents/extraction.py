"""What the readers of documents share: entries that carry their text, made by a worker where it can be."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, NamedTuple

from eustime_fst.decoding.compression import held
from eustime_fst.decoding.lines import MAX_RECORD, too_long
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import (
    Entry,
    Extracted,
    Packet,
    ReadOptions,
    Source,
    without_surrogates,
)
from eustime_fst.pipeline.document_dates import dateline, parse_dct


class Content(NamedTuple):
    text: str
    #: What the document says of its publication date, the likeliest first.
    dates: Iterable[object] = ()
    #: What could not be read of it.
    problems: Iterable[str] = ()


#: Takes a document as it is stored, and raises InputError if it cannot be read.
Extract = Callable[[Any, ReadOptions], Content]


def name_of(source: Source) -> str | None:
    return source.name if source.is_file else None


def packet(
    extract: Extract, stored: Any, size: int, id: object, path: str, options: ReadOptions, line: int = 0
) -> Packet:
    """One document, for a worker to extract. `size` is about how many characters it will give."""
    return Packet(partial(_entries, extract, id), stored, path, line, options, size)


def text_file(extract: Extract, source: Source, options: ReadOptions, markup: int = 1) -> Iterator[Packet]:
    """A file that is one document, with about `markup` bytes to each character of its text."""
    data = held(source.bytes(), MAX_RECORD)
    yield packet(extract, data, len(data) // markup, name_of(source), source.name, options)


def _entries(
    extract: Extract, id: object, stored: Any, path: str, line: int, options: ReadOptions
) -> Iterator[Entry | InputError]:
    # Among the documents of a crawl or a dump, a message has to say which is meant.
    label = f"{id}: " if line and id and id != f"{path}:{line}" else ""
    try:
        content = extract(stored, options)
        yield entry(content, id, path, line or None, options)
    except InputError as error:
        yield InputError(label + error.cause, path, line or error.line)
    else:
        yield from (InputError(label + problem, path, line or None) for problem in content.problems)


def entry(content: Content, id: object, path: str, line: int | None, options: ReadOptions) -> Extracted:
    if len(content.text) > MAX_RECORD:
        raise too_long(path, line)
    id = without_surrogates(id) if isinstance(id, str) else id
    return Extracted(without_surrogates(content.text), id, _date(content, options), path, line)


def _date(content: Content, options: ReadOptions) -> str | None:
    for value in filter(None, content.dates):
        if date := readable_date(value, options):
            return date
    if options.dct_from == "first-line" and content.text:
        try:
            return dateline(content.text[:1000].splitlines()[0], options.date_order, options.date_words)
        except InputError as error:
            if options.dct is None or "--date-order" in error.cause:
                raise
    return options.dct


def readable_date(value: object, options: ReadOptions) -> str | None:
    with suppress(InputError):
        date = parse_dct(value, options.date_order, options.date_words)
        # Programs write the start of their calendar where they have no date.
        if not date.startswith(("0", "1970-01-01")):
            return date
    return None


def date_problems(value: str | None, options: ReadOptions) -> list[str]:
    """Says so if a date that the writer gave cannot be used, since another then takes its place."""
    try:
        if value and any(map(str.isdigit, value)):
            parse_dct(value, options.date_order, options.date_words)
    except InputError as error:
        return [f"tagged without its own date: {error.cause}"]
    return []


@contextmanager
def library_faults(kind: str) -> Iterator[None]:
    """Libraries meet a damaged file with errors of every class."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        detail = (str(error).strip() or type(error).__name__).splitlines()[0][:200]
        raise InputError(f"not a readable {kind}: {detail}") from None
