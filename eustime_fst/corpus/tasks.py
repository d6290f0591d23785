"""Sources cut into tasks of about equal size. The cuts depend on the input alone, so a run can be resumed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from eustime_fst.corpus.opening import as_problem, items_of
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Entry, Extracted, Item, Packet, ReadOptions, Source, Stream
from eustime_fst.pipeline import blocks

Unit = Entry | Packet | InputError

#: Part of a stored format: a manifest counts the small tasks that are done, and they hold so many characters.
_SMALL_TASK = 120_000


class Block:
    """A block of a long document; `entry` holds the block's text."""

    __slots__ = ("entry", "extracted", "last", "offset")

    def __init__(self, entry: Entry, offset: int, last: bool, extracted: str | None = None) -> None:
        self.entry, self.offset, self.last = entry, offset, last
        #: With the first block of an `Extracted`, the whole text.
        self.extracted = extracted


class Task:
    """Whole documents and problems in their order, or one block. `position` is how many bytes are read."""

    __slots__ = ("content", "position")

    def __init__(self, content: list[Unit] | Block, position: int) -> None:
        self.content, self.position = content, position


def make_tasks(
    sources: Sequence[Source | InputError],
    format: str | None,
    options: ReadOptions,
    read: Callable[[Source, str | None, ReadOptions], Iterator[Item]] = items_of,
    small: bool = False,
) -> Iterator[Task]:
    """`format` is that of every source, or None to go by each one's extension and content."""
    units: list[Unit] = []
    size = done = 0
    full = min(blocks.BATCH, _SMALL_TASK) if small else blocks.BATCH
    for source in sources:
        if isinstance(source, InputError):
            units.append(source)
            continue
        for unit in _units(read(source, format, options)):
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
            if size >= full:
                yield Task(units, done + source.position())
                units, size = [], 0
        done += source.size or 0
    if units:
        yield Task(units, done)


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
            problems.append(as_problem(error, entry.path))

    def part(text: str) -> Entry:
        block = Entry(text, entry.id, entry.dct, entry.path, entry.line)
        block.meta = entry.meta
        return block

    texts = blocks.cut_text(readable())
    text, offset = next(texts), 0
    for following in texts:
        extracted = entry.text if isinstance(entry, Extracted) and not offset else None
        yield Block(part(text), offset, False, extracted)
        text, offset = following, offset + len(text)
    if offset:
        yield Block(part(text), offset, last=True)
    elif text or not problems:
        yield part(text)
    yield from problems
