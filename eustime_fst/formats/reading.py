"""What readers share. A reader yields the `Item`s of a `Source`, or raises InputError to give it up."""

from __future__ import annotations

import builtins
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import chain, pairwise, repeat
from typing import IO, Any, NamedTuple

from eustime_fst.core.base.slots import Slots
from eustime_fst.core.output.document_columns import DocumentColumns
from eustime_fst.decoding.charsets import decode
from eustime_fst.decoding.columns import Columns
from eustime_fst.decoding.compression import Pipe, as_stream, decompressed
from eustime_fst.decoding.lines import line_runs
from eustime_fst.errors import InputError
from eustime_fst.formats.kept import plain
from eustime_fst.model import Document, Record
from eustime_fst.pipeline.date_words import DateWords
from eustime_fst.pipeline.document_dates import own_dct

STDIN = "<stdin>"
ARGUMENT = "--text"


class ReadOptions(NamedTuple):
    encoding: str | None = None
    #: The date of documents that have none of their own, in ISO form.
    dct: str | None = None
    dct_from: str | None = None
    date_order: str | None = None
    text_column: str = "text"
    #: None takes the columns `id` and `dct` where they exist.
    id_column: str | None = None
    dct_column: str | None = None
    #: Whether the run has several files, so that a line's number alone is no id.
    many: bool = False
    #: Those of the user's grammar, if it has any.
    date_words: DateWords | None = None
    #: The columns to copy to the output.
    keep: tuple[str, ...] = ()
    #: Whether an option names a column, so that input of no known format is taken for a table.
    tabular: bool = False

    @property
    def columns(self) -> Columns:
        return Columns(self.text_column, self.id_column, self.dct_column, self.keep)

    def needs_columns(self, source: Source) -> bool:
        """Whether the source must be a table. Among several files, plain documents may lie beside tables."""
        return self.tabular and not self.many and (self.columns != Columns() or source.name == STDIN)

    def date(self, value: object) -> str | None:
        """A document's own date, or else the run's."""
        return self.dct if value is None else own_dct(value, self.date_order, self.date_words) or self.dct


class Source:
    """A file, standard input, or the bytes of an argument."""

    __slots__ = ("data", "location", "name", "pipe", "size", "stream")

    def __init__(self, name: str, size: int | None = None, data: bytes | None = None) -> None:
        self.name, self.size, self.data = name, size, data
        #: What is opened. The name is for ids and messages.
        self.location = name
        self.stream: IO[bytes] | None = None
        self.pipe: Pipe | None = None

    @property
    def is_file(self) -> bool:
        return self.data is None and self.name != STDIN

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        if not self.is_file:
            yield sys.stdin.buffer if self.data is None else BytesIO(self.data)
            return
        with self.open_file() as self.stream:
            yield self.stream
        self.stream = None

    def open_file(self) -> IO[builtins.bytes]:
        return open(self.location, "rb")

    def position(self) -> int:
        """How many of the file's bytes have been read."""
        stream = self.stream
        return stream.tell() if stream and not stream.closed and self.size else self.size or 0

    def bytes(self) -> Iterator[bytes]:
        with self.open() as stream:
            if self.size is None:
                self.pipe = Pipe(stream)
                stream = as_stream(self.pipe.chunks())
            yield from decompressed(stream)

    def chunks(self, encoding: str | None) -> Iterator[str]:
        return decode(self.bytes(), self.name, encoding)


class Entry(Document):
    """A document and where it came from."""

    __slots__ = ("line", "meta", "original", "path")

    def __init__(self, text: str, id: Any, dct: str | None, path: str, line: int | None = None) -> None:
        self.text, self.id, self.dct, self.sentences = text, id, dct, None
        self.path, self.line = path, line
        #: The input's format and content, for a writer that adds to it rather than starts afresh.
        self.original: tuple[str, str] | None = None
        #: The values of the kept columns.
        self.meta: Record | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        # Several times quicker than the default for slots, and the parent pickles one for each row.
        state: Any = self.original and (None, {"original": self.original, "sentences": self.sentences})
        state = state or (self.meta and (None, {"meta": self.meta})) or None
        return type(self), (self.text, self.id, self.dct, self.path, self.line), state

    @property
    def place(self) -> str:
        return place_of(self.path, self.line)


def place_of(path: str, line: int | None) -> str:
    if path in (STDIN, ARGUMENT):
        return str(line or 1)
    return path if line is None else f"{path}:{line}"


class Extracted(Entry):
    """A document whose text was taken out of markup. Offsets refer to that text, so the output carries it."""

    __slots__ = ()


_new_entry = Slots(Entry, ("text", "id", "dct", "path", "line", "sentences", "original", "meta"))


class Entries(DocumentColumns):
    """Plain entries as columns: none is `Extracted`, or has given tokens, an original or kept columns."""

    def __init__(
        self,
        texts: list[str],
        ids: list[Any] | range,
        dcts: list[str | None],
        paths: list[str],
        lines: list[int] | range,
    ) -> None:
        super().__init__(texts, ids, dcts)
        self.paths, self.lines = paths, lines

    def columns(self) -> tuple[Sequence[Any], ...]:
        return self.texts, self.ids, self.dcts, self.paths, self.lines

    def __getitem__(self, at: Any) -> Any:
        return Entry(*[column[at] for column in self.columns()])

    def __iter__(self) -> Iterator[Entry]:
        nothing = repeat(None)
        return map(_new_entry, *self.columns(), nothing, nothing, nothing)

    @staticmethod
    def joined(parts: Sequence[Entries]) -> Entries:
        return Entries(*map(_joined, zip(*map(Entries.columns, parts), strict=True)))


def _joined(parts: tuple[Any, ...]) -> Any:
    """Line numbers that go on from each other stay a range."""
    if set(map(type, parts)) == {range} and all(a.stop == b.start for a, b in pairwise(parts)):
        return range(parts[0].start, parts[-1].stop)
    return list(chain.from_iterable(parts))


def special(entries: Sequence[Entry]) -> Sequence[Entry]:
    """At least those that are `Extracted` or have an original."""
    return () if isinstance(entries, Entries) else entries


Parse = Callable[[Any, str, int, ReadOptions], Iterable[Entry | InputError]]


class Packet(NamedTuple):
    """Whole records that are not parsed yet, so that a worker does it."""

    parse: Parse
    content: Any
    path: str
    line: int
    options: ReadOptions
    #: About how many characters of text it holds.
    size: int

    def open(self) -> Iterable[Entry | InputError]:
        return self.parse(self.content, self.path, self.line, self.options)


class Stream(NamedTuple):
    """A document of any length, whose text is still to be read."""

    entry: Entry
    chunks: Iterable[str]


Item = Entry | Packet | Stream | InputError
Reader = Callable[[Source, ReadOptions], Iterator[Item]]


def line_packets(
    parse: Parse, chunks: Iterable[str], path: str, options: ReadOptions, first_line: int = 1
) -> Iterator[Item]:
    for run in line_runs(chunks, path, first_line):
        yield (
            run if isinstance(run, InputError) else Packet(parse, run[1], path, run[0], options, len(run[1]))
        )


def make_entry(
    text: object, id: Any, dct: object, path: str, line: int | None, options: ReadOptions
) -> Entry | InputError:
    """An entry from a record's raw fields, or what is wrong with them."""
    if not isinstance(text, str):
        found = "null" if text is None else f"of the type {type(text).__name__}"
        return InputError(f"{options.text_column!r} is {found}, not a string", path, line)
    try:
        return Entry(text, id, options.date(dct), path, line)
    except InputError as error:
        return InputError(error.cause, path, line)


def row_entry(row: Sequence[Any], path: str, line: int | None, options: ReadOptions) -> Entry | InputError:
    """From a row's values at the `places` of its columns."""
    entry = make_entry(row[0], row[1], row[2], path, line, options)
    if options.keep and isinstance(entry, Entry):
        entry.meta = dict(zip(options.keep, map(plain, row[3:]), strict=True))
    return entry


def without_surrogates(text: str) -> str:
    """Half of a surrogate pair is no character, and cannot be written. Offsets stay."""
    return text if text.isascii() else re.sub("[\ud800-\udfff]", "\ufffd", text)
