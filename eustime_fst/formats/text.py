"""Plain text: a file is a document."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Entry, Item, ReadOptions, Source, Stream, without_surrogates


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    chunks, options = dated_chunks(source, options)
    name = without_surrogates(source.name) if source.is_file else None
    yield Stream(Entry("", name, options.dct, source.name), chunks)


def dated_chunks(source: Source, options: ReadOptions) -> tuple[Iterator[str], ReadOptions]:
    """The text, and the options with the date of its first line if that is asked for. The line stays."""
    chunks = source.chunks(options.encoding)
    head = next(chunks, "")
    if options.dct_from == "first-line" and (line := head.lstrip()):
        from eustime_fst.pipeline.document_dates import dateline

        try:
            options = options._replace(
                dct=dateline(line[:1000].splitlines()[0], options.date_order, options.date_words)
            )
        except InputError as error:
            if options.dct is None or "--date-order" in error.cause:
                raise InputError(error.cause, source.name, head[: -len(line)].count("\n") + 1) from None
    return chain([head], chunks), options
