"""One run of `normalize`: pieces go to the workers in batches, and to their files in order."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from functools import partial
from itertools import groupby
from typing import IO, NamedTuple

from eustime_fst.corpus.normalizing.pieces import Piece, Pieces, byte_order_mark, format_of, pieces_of
from eustime_fst.corpus.opening import as_problem
from eustime_fst.corpus.output_files import open_output
from eustime_fst.corpus.urls import is_url
from eustime_fst.errors import InputError
from eustime_fst.formats.begun import Begun
from eustime_fst.formats.reading import ReadOptions, Source
from eustime_fst.pipeline import Pipeline, blocks
from eustime_fst.pipeline.spelling import Speller
from eustime_fst.pipeline.workers import ordered_map


class Target(NamedTuple):
    """A file, or None for standard output, and the sources that go there one after another."""

    path: str | None
    sources: Sequence[Source | InputError]


class _Part(NamedTuple):
    """A stretch of one source, as pieces on its way to a worker and as `text` on its way back."""

    target: int
    source: int
    pieces: list[Piece]
    problems: list[str]
    #: Whether the source ends here, before its end.
    is_cut: bool = False
    text: str = ""
    changes: int = 0


class _NothingWhole(Exception):
    """No source was read to its end, so the file is not to appear."""


class Run:
    """`check` is told each source's format, and may refuse it. Problems are reported and counted."""

    def __init__(
        self,
        format: str | None,
        options: ReadOptions,
        check: Callable[[Source, str], None],
        report: Callable[[str], None],
        makes_folders: bool,
    ) -> None:
        self.format, self.options, self.check, self.report = format, options, check, report
        self.makes_folders = makes_folders
        self.problems = self.changes = 0

    def write(self, pipeline: Pipeline, targets: list[Target], jobs: int) -> None:
        with closing(ordered_map(_Worker(pipeline), _batches(self._parts(targets)), jobs)) as batches:
            parts = (part for batch in batches for part in batch)
            for number, own in groupby(parts, lambda part: part.target):
                path = targets[number].path
                if self.makes_folders and path and not is_url(path):
                    os.makedirs(os.path.dirname(path), exist_ok=True)
                with suppress(_NothingWhole), open_output(path) as stream:
                    self._join(own, stream)

    def _join(self, parts: Iterable[_Part], stream: IO[bytes]) -> None:
        is_open = has_whole = False
        for _, own in groupby(parts, lambda part: part.source):
            # A file's last line may lack its end, and would run into the next file's first.
            gap = "\n" * is_open
            for part in own:
                self.problems += len(part.problems)
                self.changes += part.changes
                for problem in part.problems:
                    self.report(problem)
                if part.text:
                    stream.write((gap + part.text).encode("utf-8", "backslashreplace"))
                    gap, is_open = "", part.text[-1] not in "\r\n\ufeff"
            has_whole |= not part.is_cut
        if not has_whole:
            raise _NothingWhole

    def _parts(self, targets: list[Target]) -> Iterator[_Part]:
        for number, target in enumerate(targets):
            formats: list[str] = []
            for place, source in enumerate(target.sources):
                new = partial(_Part, number, place)
                if isinstance(source, InputError):
                    yield new([], [str(source)], True)
                    continue
                part, size = new([], []), 0
                try:
                    for piece in self._pieces(source, formats):
                        if isinstance(piece, InputError):
                            part.problems.append(str(piece))
                            continue
                        part.pieces.append(piece)
                        if (size := size + _weight(piece)) >= blocks.BATCH:
                            yield part
                            part, size = new([], []), 0
                except (InputError, OSError) as error:
                    part = new(part.pieces, [*part.problems, str(as_problem(error, source.name))], True)
                yield part

    def _pieces(self, source: Source, formats: list[str]) -> Pieces:
        """`formats` are those of the sources before it in its target."""
        begun = Begun(source)
        format = format_of(begun, self.format, self.options)
        self.check(source, format)
        if formats and (format == "csv" or format != formats[0]):
            raise InputError(
                f"{format} cannot follow the {formats[0]} before it; write to a folder: -o FOLDER/"
            )
        mark = "" if formats else byte_order_mark(begun)
        for piece in pieces_of(begun, format, self.options):
            if not formats:
                formats.append(format)
                yield Piece(mark)
            yield piece


def _weight(piece: Piece) -> int:
    return len(piece.raw) + blocks.OVERHEAD


def _batches(parts: Iterable[_Part]) -> Iterator[list[_Part]]:
    batch, size = [], 0
    for part in parts:
        batch.append(part)
        if (size := size + blocks.OVERHEAD + sum(map(_weight, part.pieces))) >= blocks.BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


class _Worker:
    def __init__(self, pipeline: Pipeline) -> None:
        self.pipeline, self.speller = pipeline, Speller(pipeline.engine)

    def __reduce__(self) -> tuple[type[_Worker], tuple[Pipeline]]:
        return _Worker, (self.pipeline,)

    def __call__(self, batch: list[_Part]) -> list[_Part]:
        found = iter(self.speller.changes([piece.text for part in batch for piece in part.pieces]))
        done = []
        for part in batch:
            changes = [next(found) for _ in part.pieces]
            text = "".join(map(Piece.rewritten, part.pieces, changes))
            done.append(part._replace(pieces=[], text=text, changes=sum(map(len, changes))))
        return done
