"""The input in parts of about a shard's size: runs of whole files, and spans of large ones."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import partial
from itertools import accumulate, islice, tee
from typing import NamedTuple

from eustime_fst.corpus.opening import items_of
from eustime_fst.corpus.sharding.cuts import Stretch, Survey, survey
from eustime_fst.corpus.sharding.manifest import Cursor, Manifest, ResumeError
from eustime_fst.corpus.sharding.spans import Layout, Span, layout_of, span_items
from eustime_fst.corpus.sources import from_anywhere
from eustime_fst.corpus.tasks import Task, make_tasks
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import ReadOptions, Source

#: Like `map` with `survey`, and None for None. A cluster's looks ahead.
Surveyor = Callable[[Iterable[Stretch | None]], Iterable[Survey | None]]


class Part(NamedTuple):
    #: Where it begins, past the tasks that an earlier run has done, and where the next begins.
    at: Cursor
    following: Cursor
    sources: Sequence[Source | InputError]
    #: How many bytes of input come before its start and before its end.
    start: int
    end: int
    span: Span | None = None

    def tasks(self, format: str | None, options: ReadOptions) -> Iterator[Task]:
        read = items_of if self.span is None else partial(span_items, self.span)
        # A task's position counts from the start of the first file.
        base = self.start - (self.span.start if self.span and not self.span.layout.groups else 0)
        tasks = make_tasks(self.sources, format, options, read, small=True)
        for task in islice(tasks, self.at.task, None):
            task.position = min(base + task.position, self.end)
            yield task


class _Piece(NamedTuple):
    """A stretch of a file, numbered from 1."""

    at: Cursor
    stretch: Stretch


def survey_here(stretches: Iterable[Stretch | None]) -> Iterator[Survey | None]:
    return (stretch and survey(stretch) for stretch in stretches)


class Input:
    def __init__(
        self, sources: Sequence[Source | InputError], format: str | None, options: ReadOptions, size: int
    ) -> None:
        self.sources, self.format, self.options, self.size = sources, format, options, size
        sizes = ((isinstance(source, Source) and source.size) or 0 for source in sources)
        #: The bytes before each source, and last the whole input's.
        self.offsets = list(accumulate(sizes, initial=0))

    def from_anywhere(self) -> Input:
        """For processes that have another working directory."""
        sources = [from_anywhere(source) if isinstance(source, Source) else source for source in self.sources]
        return Input(sources, self.format, self.options, self.size)

    def parts(self, manifest: Manifest, surveyor: Surveyor = survey_here) -> Iterator[Part]:
        """Those that the manifest does not count as done."""
        at = manifest.next
        if manifest.version == 1:
            yield self._whole(0, len(self.sources))._replace(at=at)
            return
        parts = (part for part in self._joined(self._pieces(at.source), surveyor) if part.following > at)
        if at.piece or at.task:
            first = next(parts, None)
            if first is None or first.at != at._replace(task=0):
                cause = "cannot resume: the input that was under way cannot be read as it was before"
                raise ResumeError(cause, manifest.folder)
            yield first._replace(at=at)
        yield from parts

    def _whole(self, first: int, end: int) -> Part:
        return Part(
            Cursor(first), Cursor(end), self.sources[first:end], self.offsets[first], self.offsets[end]
        )

    def _pieces(self, first: int) -> Iterator[Part | _Piece]:
        for index, source in enumerate(self.sources[first:], first):
            pieces = self._cut(index, source) if isinstance(source, Source) else []
            if first < index and (pieces or self.offsets[index + 1] - self.offsets[first] > self.size):
                yield self._whole(first, index)
                first = index
            if pieces:
                yield from pieces
                first = index + 1
        if first < len(self.sources):
            yield self._whole(first, len(self.sources))

    def _cut(self, index: int, source: Source) -> Sequence[Part | _Piece]:
        """Nothing if the file stays whole."""
        # A copy, as a source that has been opened cannot be sent to a worker.
        layout = layout_of(copy(source), self.format, self.options, self.size)
        if layout is None or not source.size:
            return []
        if layout.format == "parquet":
            return self._row_groups(index, source, layout)
        length = source.size - layout.start
        count = -(-length // self.size)
        ends = [layout.start + length * number // count for number in range(count + 1)]
        return [
            _Piece(Cursor(index, number), Stretch(source, layout, ends[number - 1], ends[number]))
            for number in range(1, count + 1)
        ]

    def _row_groups(self, index: int, source: Source, layout: Layout) -> list[Part]:
        starts, size = [0], 0
        for number, (_, text) in enumerate(layout.groups):
            if size and size + text > self.size:
                starts, size = [*starts, number], 0
            size += text
        rows = list(accumulate((count for count, _ in layout.groups), initial=0))
        if len(starts) < 2 or not rows[-1]:
            return []
        parts = []
        for piece, (start, end) in enumerate(zip(starts, [*starts[1:], len(layout.groups)], strict=True), 1):
            following = Cursor(index, piece + 1) if piece < len(starts) else Cursor(index + 1)
            low, high = (
                self.offsets[index] + (source.size or 0) * rows[at] // rows[-1] for at in (start, end)
            )
            span = Span(layout._replace(groups=layout.groups[start:end]), start, end, rows[start] + 1)
            parts.append(Part(Cursor(index, piece), following, [source], low, high, span))
        return parts

    def _joined(self, pieces: Iterable[Part | _Piece], surveyor: Surveyor) -> Iterator[Part]:
        """A part reaches from one stretch's first whole record to that of the next stretch that has one."""
        pieces, ahead = tee(pieces)
        surveys = surveyor(piece.stretch if isinstance(piece, _Piece) else None for piece in ahead)
        quoted: bool | None = False
        at, start, first_line, line = Cursor(), 0, 1, 1
        for piece, found in zip(pieces, surveys, strict=True):
            if isinstance(piece, Part):
                yield piece
                continue
            assert found is not None
            source, layout, _, end = piece.stretch
            if piece.at.piece == 1:
                at, start, first_line, line, quoted = piece.at, layout.start, layout.line, layout.line, False
            elif quoted is not None and (cut := found.courses[quoted].cut):
                yield self._span(at, piece.at, source, Span(layout, start, cut[0], first_line))
                at, start, first_line = piece.at, cut[0], line + cut[1]
            line, quoted = line + found.lines, None if quoted is None else found.courses[quoted].quoted
            if end == source.size:
                yield self._span(at, Cursor(at.source + 1), source, Span(layout, start, end, first_line))

    def _span(self, at: Cursor, following: Cursor, source: Source, span: Span) -> Part:
        before = self.offsets[at.source]
        return Part(at, following, [source], before + span.start, before + span.end, span)
