"""Input and output for the commands that answer one word a line."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import IO

import click

from eustime_fst.core.fst.lookup_stream import LookupStream
from eustime_fst.core.fst.net import Net
from eustime_fst.decoding import decode, line_runs
from eustime_fst.errors import InputError

output_option = click.option(
    "-o", "--output", type=click.Path(dir_okay=False), help="Write here instead of standard output."
)


def open_output(output: str | None) -> AbstractContextManager[IO[bytes]]:
    """Standard output, or a file that appears whole or not at all."""
    if output is None or output == "-":
        return nullcontext(sys.stdout.buffer)
    from eustime_fst.corpus.sinks import whole_file

    return whole_file(output)


def write_lines(lines: Iterable[str], output: str | None) -> None:
    with open_output(output) as out:
        out.writelines(f"{line}\n".encode(errors="replace") for line in lines)


def answer(
    words: Sequence[str], output: str | None, entry: Callable[[str], str], net: Net | None = None
) -> None:
    """Write each word's entry; without words, each line's, as soon as the line arrives."""

    def encoded(word: str) -> bytes:
        return entry(word.strip()).encode(errors="replace")

    with open_output(output) as out:
        if words:
            out.write(b"".join(map(encoded, words)))
            return
        answers = LookupStream(encoded, net)
        chunks = iter(lambda: os.read(sys.stdin.fileno(), 1 << 16), b"")
        for run in line_runs(decode(chunks, "<stdin>"), "<stdin>"):
            if isinstance(run, InputError):
                raise run
            lines = run[1]
            out.write(
                answers.reply(lines.replace("\r\n", "\n").replace("\r", "\n") if "\r" in lines else lines)
            )
            out.flush()
