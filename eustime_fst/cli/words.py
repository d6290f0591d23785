"""Input and output for the commands that answer one word a line."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence

import click

from eustime_fst.core.answers import Answers
from eustime_fst.core.net import Net
from eustime_fst.decoding import decode, line_runs
from eustime_fst.errors import InputError

output_option = click.option(
    "-o", "--output", type=click.Path(dir_okay=False), help="Write here instead of standard output."
)


def answer(
    words: Sequence[str], output: str | None, entry: Callable[[str], str], net: Net | None = None
) -> None:
    """Write each word's entry; without words, each line's, as soon as the line arrives."""

    def encoded(word: str) -> bytes:
        return entry(word.strip()).encode(errors="replace")

    with click.open_file(output or "-", "wb", atomic=True) as out:
        if words:
            out.write(b"".join(map(encoded, words)))
            return
        answers = Answers(encoded, net)
        chunks = iter(lambda: os.read(sys.stdin.fileno(), 1 << 16), b"")
        for run in line_runs(decode(chunks, "<stdin>"), "<stdin>"):
            if isinstance(run, InputError):
                raise run
            lines = run[1]
            out.write(
                answers.reply(lines.replace("\r\n", "\n").replace("\r", "\n") if "\r" in lines else lines)
            )
            out.flush()
