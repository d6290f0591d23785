from __future__ import annotations

import json
import sys
from collections.abc import Callable

import click

from eustime_fst.cli.options import grammar_options
from eustime_fst.cli.words import answer, output_option
from eustime_fst.core.analyser.word_cache import LAYERS
from eustime_fst.model import Reading
from eustime_fst.pipeline import load


def _lookup(word: str, readings: list[Reading]) -> str:
    analyses = dict.fromkeys(reading.analysis for reading in readings) or ["+?"]
    return "".join(f"{word}\t{analysis}\n" for analysis in analyses) + "\n"


def _jsonl(word: str, readings: list[Reading]) -> str:
    record = {"form": word, "readings": [reading.to_dict() for reading in readings]}
    return json.dumps(record, ensure_ascii=False) + "\n"


def _pretty(word: str, readings: list[Reading]) -> str:
    rows = [
        (
            r.lemma,
            r.upos,
            "-".join(r.morphs),
            r.analysis,
            "" if r.layer == "standard" else r.layer,
            r.standard or "",
        )
        for r in readings
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows] or ["(no reading)"]
    return "".join([f"{word}\n", *(f"  {line}\n" for line in lines)])


WRITERS: dict[str, Callable[[str, list[Reading]], str]] = {
    "pretty": _pretty,
    "lookup": _lookup,
    "jsonl": _jsonl,
}


@click.command("analyze")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option(
    "--layer", type=click.Choice(LAYERS), help="Ask one transducer alone, for the word exactly as spelt."
)
@click.option("--to", type=click.Choice(list(WRITERS)), help="Default: pretty on a terminal, else jsonl.")
@output_option
@grammar_options
def command(
    words: tuple[str, ...],
    layer: str | None,
    to: str | None,
    output: str | None,
    lexicon: str | None,
    grammar: str | None,
) -> None:
    """Give every reading of each word. Without arguments, read one word a line.

    \b
    Example:
      eustime analyze etxekoarentzat
    """
    pipeline = load(lexicon, grammar)
    write = WRITERS[to or ("pretty" if output is None and sys.stdout.isatty() else "jsonl")]
    # One net's bare analyses need no readings, so the core writes them itself.
    net = (
        pipeline.engine.nets[layer]
        if to == "lookup" and layer in ("standard", "guesser") and not lexicon
        else None
    )
    answer(words, output, lambda word: write(word, pipeline.analyze(word, layer)), net)
