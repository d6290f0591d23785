"""Sources cut into tasks of about equal size. The cuts depend on the input alone, so a run can be resumed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from eustime_fst.errors import InputError
from eustime_fst.formats import registry
from eustime_fst.formats.reading import Entry, Item, Packet, ReadOptions, Source, Stream
from eustime_fst.formats.tagged.folders import shard_format
from eustime_fst.pipeline import blocks

Unit = Entry | Packet | InputError
_TABLES = ("jsonl", "csv", "parquet", "xlsx", "unnamed_table")


class Block:
    """A block of a long document; `entry` holds the block's text."""

    __slots__ = ("entry", "last", "offset")

    def __init__(self, entry: Entry, offset: int, last: bool) -> None:
        self.entry, self.offset, self.last = entry, offset, last


class Task:
    """Whole documents and problems in their order, or one block. `position` is how many bytes are read."""

    __slots__ = ("content", "position")

    def __init__(self, content: list[Unit] | Block, position: int) -> None:
        self.content, self.position = content, position


def make_tasks(
    sources: Sequence[Source | InputError], format: str | None, options: ReadOptions
) -> Iterator[Task]:
    """`format` is that of every source, or None to go by each one's extension."""
    units: list[Unit] = []
    size = done = 0
    for source in sources:
        if isinstance(source, InputError):
            units.append(source)
            continue
        for unit in _units(items_of(source, format, options)):
            if isinstance(unit, Block):
                position = done + source.position()
                if units:
                    yield Task(units, position)
                    units, size = [], 0
                yield Task(unit, position)
                continue
            units.append(unit)
            size += blocks.OVERHEAD
            size += (
                unit.size if isinstance(unit, Packet) else len(unit.text) if isinstance(unit, Entry) else 0
            )
            if size >= blocks.BATCH:
                yield Task(units, done + source.position())
                units, size = [], 0
        done += source.size or 0
    if units:
        yield Task(units, done)


def items_of(source: Source, format: str | None, options: ReadOptions) -> Iterator[Item]:
    """What a source's reader yields, and last the error that made it give up, if any."""
    try:
        name = format or registry.by_extension(source.name, registry.READERS)
        name = name or ("unnamed_table" if options.tabular else "text")
        if name not in _TABLES and options.needs_columns(source):
            named = [column for column in options.columns.required if column != "text"] or ["text"]
            raise InputError(f"no column {', '.join(map(repr, named))}: it is read as {name}, not as a table")
        if options.dct_from == "name":
            options = options._replace(dct=_date_in_name(source, options, name in ("text", "lines")))
        if format in (None, "jsonl") and not options.tabular and (written := shard_format(source.name)):
            from eustime_fst.formats.tagged.reader import read

            yield from read(source, options, written)
        else:
            yield from registry.reader(name)(source, options)
    except (InputError, OSError) as error:
        yield _problem(error, source.name)


def _problem(error: InputError | OSError, path: str) -> InputError:
    if isinstance(error, OSError):
        return InputError(error.strerror or str(error).splitlines()[0], path)
    return InputError(error.cause, error.path or path, error.line)


def _date_in_name(source: Source, options: ReadOptions, needed: bool) -> str | None:
    """Only plain text, which has no date of its own, is refused for want of one."""
    from eustime_fst.pipeline.document_dates import find_dct

    try:
        return find_dct(source.name, options.date_order, options.date_words)
    except InputError as error:
        if (needed and options.dct is None) or "--date-order" in error.cause:
            raise
        return options.dct


def _units(items: Iterable[Item]) -> Iterator[Unit | Block]:
    """The items, with every long document in blocks."""
    for item in items:
        if isinstance(item, Stream):
            yield from _blocks(item.entry, item.chunks)
        elif isinstance(item, Packet) and item.size > blocks.BLOCK:
            yield from _units(item.open())
        elif isinstance(item, Entry) and len(item.text) > blocks.BLOCK and item.original is None:
            yield from _blocks(item, [item.text])
        else:
            yield item


def _blocks(entry: Entry, chunks: Iterable[str]) -> Iterator[Unit | Block]:
    problems = []

    def readable() -> Iterator[str]:
        # What comes before the damage is still tagged, and its record is closed properly.
        try:
            yield from chunks
        except (InputError, OSError) as error:
            problems.append(_problem(error, entry.path))

    def part(text: str) -> Entry:
        block = Entry(text, entry.id, entry.dct, entry.path, entry.line)
        block.meta = entry.meta
        return block

    texts = blocks.cut_text(readable())
    text, offset = next(texts), 0
    for following in texts:
        yield Block(part(text), offset, last=False)
        text, offset = following, offset + len(text)
    if offset:
        yield Block(part(text), offset, last=True)
    elif text or not problems:
        yield part(text)
    yield from problems
