"""Results written as shards. Where one ends depends on the input alone, and never on who writes it."""

from __future__ import annotations

import os
import re

from eustime_fst.corpus.progress import Totals
from eustime_fst.corpus.sharding.folders import Folder
from eustime_fst.corpus.sharding.manifest import Cursor, Manifest
from eustime_fst.corpus.sinks import Sink
from eustime_fst.corpus.worker import Result
from eustime_fst.formats.writing import BaseWriter, Output

#: Bytes of input in a part, and characters of text in a shard, unless the user says otherwise.
SHARD_SIZE = 16_000_000


def shard_name(number: int, ending: str) -> str:
    return f"part-{number:06}{ending}"


class Shards(Sink):
    """A subclass names the files, and records each step: what was written between two ends of a shard."""

    def __init__(self, writer: BaseWriter, folder: Folder, size: int, at: Cursor) -> None:
        super().__init__(writer, folder.scratch)
        self.folder, self.size = folder, size
        #: Where the step began, what it holds, and how its files' names end.
        self.at, self.totals = at, Totals()
        self.endings: list[str] = []
        self.output: Output | None = None

    def file_name(self, number: int, ending: str) -> str:
        """Of the step's file with that number, from 0."""
        raise NotImplementedError

    def record(self, following: Cursor) -> None:
        raise NotImplementedError

    def output_for(self, name: str) -> Output:
        if self.writer.one_per_file:
            self._close_file()
        if self.output is None:
            label = re.sub(r"[^\w-]+", "_", os.path.splitext(os.path.basename(name))[0], flags=re.ASCII)[:60]
            ending = f"{'-' * bool(label)}{label}{self.writer.extension}"
            file = self.folder.write(self.file_name(len(self.endings), ending), not self.writer.one_per_file)
            self.output = self.writer.open(self.files.enter_context(file))
            self.endings.append(ending)
        self.output.next_document()
        return self.output

    def _close_file(self) -> None:
        if self.output is not None:
            self.output.close()
            self.files.close()
            self.output = None

    def add(self, result: Result) -> None:
        if result.block and not self.writer.one_per_file:
            result.block.name = ""
        super().add(result)
        self.totals.add(result)
        if self.long is None and self.totals.characters >= self.size:
            self.end_step(self.at._replace(task=self.at.task + self.totals.tasks))

    def end_step(self, following: Cursor) -> None:
        self._close_file()
        self.record(following)
        self.at, self.totals, self.endings = following, Totals(), []


class NumberedShards(Shards):
    """Written in order, under their own names."""

    def __init__(self, writer: BaseWriter, manifest: Manifest, size: int) -> None:
        super().__init__(writer, manifest.folder, size, manifest.next)
        self.manifest = manifest

    def file_name(self, number: int, ending: str) -> str:
        return shard_name(self.manifest.shards + number, ending)

    def record(self, following: Cursor) -> None:
        self.manifest.done.join(self.totals)
        self.manifest.shards += len(self.endings)
        self.manifest.next = following
        if self.totals.tasks:
            self.manifest.save()
