"""Answers a list of words, or standard input a line at a time, as `analyze` and `generate` do."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from io import BufferedReader
from typing import cast

from eustime_fst.core.fst.lookup_stream import LookupStream
from eustime_fst.core.fst.net import Net
from eustime_fst.corpus.reports import open_report
from eustime_fst.decoding.charsets import decode
from eustime_fst.decoding.lines import line_runs
from eustime_fst.errors import InputError


def answer(
    words: Sequence[str],
    output: str | None,
    entry: Callable[[str], str],
    net: Net | None = None,
    layout: str | None = None,
) -> None:
    """Write each word's entry; without words, each line's, as soon as the line arrives."""

    def encoded(word: str) -> bytes:
        return entry(word.strip()).encode(errors="replace")

    with open_report(output, layout, bare=len(words) == 1) as out:
        if words:
            out.write(b"".join(map(encoded, words)))
            return
        answers = LookupStream(encoded, net)
        stdin = cast(BufferedReader, sys.stdin.buffer)
        chunks = iter(lambda: stdin.read1(1 << 16), b"")
        for run in line_runs(decode(chunks, "<stdin>"), "<stdin>"):
            if isinstance(run, InputError):
                raise run
            lines = run[1]
            out.write(
                answers.reply(lines.replace("\r\n", "\n").replace("\r", "\n") if "\r" in lines else lines)
            )
            out.stream.flush()
