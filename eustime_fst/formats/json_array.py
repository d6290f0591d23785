"""A `.json` file, which is one JSON value: the records of JSON Lines in an array."""

from __future__ import annotations

from typing import IO

from eustime_fst.formats import jsonl
from eustime_fst.formats.writing import Output


class JsonArray(Output):
    """Takes JSON Lines in pieces that end anywhere. If `bare`, a record that stays alone gets no array."""

    def __init__(self, stream: IO[bytes], bare: bool = False) -> None:
        from tempfile import SpooledTemporaryFile

        self.stream, self.gap = stream, b""
        self.first = SpooledTemporaryFile(1 << 22) if bare else None  # noqa: SIM115
        if not bare:
            stream.write(b"[\n")

    def write(self, data: bytes) -> None:
        if not data:
            return
        lines = data.removesuffix(b"\n")
        if self.gap or b"\n" in lines:
            self._release(b"[\n")
        (self.first or self.stream).write(self.gap + lines.replace(b"\n", b",\n"))
        self.gap = b",\n" * data.endswith(b"\n")

    def _release(self, opening: bytes) -> None:
        if self.first is not None:
            self.stream.write(opening)
            with self.first as first:
                first.seek(0)
                while data := first.read(1 << 20):
                    self.stream.write(data)
            self.first = None

    def close(self) -> None:
        is_alone = self.first is not None and bool(self.gap)
        self._release(b"" if is_alone else b"[\n")
        self.stream.write(b"\n" * bool(self.gap) + (b"" if is_alone else b"]\n"))


class Writer(jsonl.Writer):
    def open(self, stream: IO[bytes]) -> Output:
        return JsonArray(stream)


class BareWriter(jsonl.Writer):
    def open(self, stream: IO[bytes]) -> Output:
        return JsonArray(stream, bare=True)
