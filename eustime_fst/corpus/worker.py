"""What a worker does with a task: parse, tag and render it. Only bytes and counts go back."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from operator import attrgetter

from eustime_fst.core.output.batch_docs import expendable, passing, with_items
from eustime_fst.core.text.word_count import count_words
from eustime_fst.corpus.tasks import Block, Task, Unit
from eustime_fst.errors import GrammarError, InputError, NetError
from eustime_fst.formats.reading import Entries, Entry, Packet, place_of, without_surrogates
from eustime_fst.formats.writing import BaseWriter, BlockPlace, encode, id_text
from eustime_fst.model import Doc
from eustime_fst.pipeline import blocks
from eustime_fst.pipeline.joining import annotate_whole

#: Tagged documents, and the entries that they were made from.
_Tagged = tuple[Sequence[Doc], Sequence[Entry]]


class Result:
    def __init__(self, position: int) -> None:
        self.position = position
        self.documents = self.characters = self.words = self.timex = self.undated = 0
        self.problems: list[str] = []
        #: The rendered documents: one piece each, with its id, if the writer is `one_per_file`.
        self.pieces: list[tuple[str, bytes]] = []
        self.block: BlockResult | None = None


class BlockResult:
    """A rendered block, its numbers still marked. `counts` says how many of each kind it used."""

    def __init__(
        self, name: str, frame: list[bytes], sections: list[bytes], place: BlockPlace, last: bool
    ) -> None:
        self.name, self.frame, self.sections = name, frame, sections
        self.counts, self.first, self.last = place.counts, place.first, last


class Worker:
    def __init__(self, annotate: blocks.Annotate, writer: BaseWriter, count_words: bool = False) -> None:
        self.annotate, self.writer, self.count_words = annotate, writer, count_words

    def __call__(self, task: Task) -> Result:
        result = Result(task.position)
        if isinstance(task.content, Block):
            self._block(task.content, result)
        else:
            self._documents(task.content, result)
        return result

    def _documents(self, units: list[Unit], result: Result) -> None:
        docs, entries = self._tag(_entries(units, result.problems), result)
        result.documents = len(docs)
        if self.writer.one_per_file:
            texts = self.writer.pieces(docs, entries)
            if self.writer.keep:
                texts = list(map(self.writer.label, texts, map(self.writer.meta_of, entries)))
            result.pieces = [(id_text(doc.id), text) for doc, text in zip(passing(docs), texts, strict=True)]
        elif docs and self.writer.keep:
            result.pieces = [("", self.writer.with_meta(docs, entries))]
        elif docs:
            result.pieces = [("", self.writer.documents(expendable(docs), entries))]

    def _block(self, block: Block, result: Result) -> None:
        entry, place = block.entry, BlockPlace(block.offset)
        docs, _ = self._tag([entry], result)
        doc = docs[0] if docs else Doc(entry.text, entry.id, entry.dct, self.writer.layers)
        frame = [encode(gap) for gap in self.writer.frame(doc)]
        place.meta = entry.meta
        sections = self.writer.block(doc, place)
        if self.writer.keep and place.first:
            opening = frame if frame[0] else sections
            opening[0] = self.writer.label(opening[0], self.writer.meta_of(entry))
        if block.extracted is not None:
            frame[-1] = self.writer.closed_with_text(frame[-1], block.extracted)
        result.block = BlockResult(id_text(doc.id), frame, sections, place, block.last)
        result.documents = int(block.last)

    def _tag(self, entries: Sequence[Entry], result: Result) -> _Tagged:
        if self.writer.needs_id:
            _give_ids(entries)
        lengths = list(map(len, _texts(entries)))
        result.characters = sum(lengths) + len(lengths)
        docs, entries = self._tag_safely(entries, max(lengths, default=0) > blocks.BLOCK, result.problems)
        if self.count_words:
            marked = with_items(docs)
            result.timex = sum(map(len, map(attrgetter("timex"), marked)))
            result.undated = sum([1 for doc in marked if doc.timex and not doc.dct])
            result.words = sum(map(count_words, _texts(entries)))
        return docs, entries

    def _tag_safely(self, entries: Sequence[Entry], has_long: bool, problems: list[str]) -> _Tagged:
        """A document that the pipeline fails on is reported, and costs the run no other."""
        if not entries:
            return [], []
        try:
            if has_long:
                return [annotate_whole(self.annotate, entry) for entry in entries], entries
            return self.annotate(entries), entries
        except (GrammarError, NetError):
            raise
        except Exception as error:
            if len(entries) == 1:
                cause = error.cause if isinstance(error, InputError) else f"could not be tagged: {error!r}"
                problems.append(str(InputError(cause, entries[0].path, entries[0].line)))
                return [], []
        half, entries = len(entries) // 2, list(entries)
        first, second = (
            self._tag_safely(part, has_long, problems) for part in (entries[:half], entries[half:])
        )
        return [*first[0], *second[0]], [*first[1], *second[1]]


def _entries(units: list[Unit], problems: list[str]) -> Sequence[Entry]:
    """As columns, if all come that way."""
    opened = [unit.open() if isinstance(unit, Packet) else (unit,) for unit in units]
    columns = [part for part in opened if type(part) is Entries]
    if columns and len(columns) == len(opened):
        return Entries.joined(columns)
    entries = []
    for item in chain.from_iterable(opened):
        if isinstance(item, Entry):
            entries.append(item)
        else:
            problems.append(str(item))
    return entries


def _texts(entries: Sequence[Entry]) -> list[str]:
    return entries.texts if isinstance(entries, Entries) else [entry.text for entry in entries]


def _give_ids(entries: Sequence[Entry]) -> None:
    """A document without an id gets its file and line as one."""
    if not isinstance(entries, Entries):
        for entry in entries:
            if entry.id is None:
                entry.id = without_surrogates(entry.place)
    elif isinstance(entries.ids, list) and None in entries.ids:
        rows = zip(entries.ids, entries.paths, entries.lines, strict=True)
        entries.ids = [
            without_surrogates(place_of(path, line)) if id is None else id for id, path, line in rows
        ]
