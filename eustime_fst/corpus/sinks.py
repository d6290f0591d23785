"""Takes the workers' results in order, and joins the blocks of long documents."""

from __future__ import annotations

from contextlib import ExitStack
from typing import IO

from eustime_fst.corpus.worker import BlockResult, Result
from eustime_fst.formats.writing import BaseWriter, Output
from eustime_fst.pipeline.joining import Numbering


class Sink:
    """Takes results in order. A subclass says which `Output` each document goes to."""

    def __init__(self, writer: BaseWriter, scratch: str | None = None) -> None:
        self.writer, self.scratch = writer, scratch
        self.files = ExitStack()
        self.long: _LongDocument | None = None

    def output_for(self, name: str) -> Output:
        raise NotImplementedError

    def add(self, result: Result) -> None:
        for name, data in result.pieces:
            self.output_for(name).write(data)
        if block := result.block:
            if self.long is None:
                output = self.output_for(block.name)
                self.long = _LongDocument(output, block.frame, self.writer, self.scratch)
            self.long.add(block)
            if block.last:
                self.long.finish()
                self.long = None

    def finish(self) -> None:
        raise NotImplementedError


class StreamSink(Sink):
    def __init__(self, writer: BaseWriter, stream: IO[bytes], scratch: str | None = None) -> None:
        super().__init__(writer, scratch)
        self.stream, self.output = stream, writer.open(stream)

    def output_for(self, name: str) -> Output:
        self.output.next_document()
        return self.output

    def finish(self) -> None:
        self.output.close()
        self.stream.flush()


class _LongDocument:
    """Joins blocks. The first section is written as it comes, and the others wait on disk."""

    def __init__(self, output: Output, frame: list[bytes], writer: BaseWriter, scratch: str | None) -> None:
        from tempfile import TemporaryFile

        self.output, self.frame, self.writer = output, frame, writer
        self.spools = [TemporaryFile(dir=scratch) for _ in frame[2:]]  # noqa: SIM115
        self.begun = [False] * len(frame[1:])
        self.numbering = Numbering()
        output.write(frame[0])

    def add(self, block: BlockResult) -> None:
        before, joiner = self.numbering.before, self.writer.joiner.encode()
        for index, section in enumerate(block.sections):
            if section:
                target = self.spools[index - 1] if index else self.output
                opening = joiner if self.begun[index] else self._wrapper(index, 0)
                target.write(opening + self.writer.settle(section, before))
                self.begun[index] = True
        self.numbering.next_block(block.counts)

    def _wrapper(self, index: int, side: int) -> bytes:
        return self.writer.wrappers.get(index, ("", ""))[side].encode()

    def finish(self) -> None:
        for index, gap in enumerate(self.frame[1:]):
            if index:
                with self.spools[index - 1] as spool:
                    spool.seek(0)
                    while data := spool.read(1 << 20):
                        self.output.write(data)
            self.output.write(self._wrapper(index, 1) * self.begun[index] + gap)
