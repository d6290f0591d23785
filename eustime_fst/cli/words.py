"""Input and output for the commands that answer one word a line."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence

import click

output_option = click.option("-o", "--output", type=click.Path(dir_okay=False), help="Write here.")


def answer(words: Sequence[str], output: str | None, reply: Callable[[Sequence[str]], bytes]) -> None:
    """Reply to the words, or else to each line of standard input as it arrives."""
    with click.open_file(output or "-", "wb", atomic=True) as out:
        out.write(reply(words or [line.strip() for line in sys.stdin]))
