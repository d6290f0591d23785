from __future__ import annotations

import os
import sys
from pathlib import Path

import click

from eustime_fst.cli.options import grammar_options, output_option, refuse_overwriting
from eustime_fst.cli.output_names import output_format
from eustime_fst.core.analyser.word_cache import LAYERS
from eustime_fst.corpus.word_lists import answer
from eustime_fst.formats.word_readings import LAYOUTS
from eustime_fst.pipeline import load
from eustime_fst.workbench import standalone_nets


@click.command("analyze")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option(
    "--layer", type=click.Choice(LAYERS), help="Ask one transducer alone, for the word exactly as spelt."
)
@click.option("--to", type=click.Choice(list(LAYOUTS)), help="Default: pretty on a terminal, else jsonl.")
@click.option(
    "--net", type=click.Path(exists=True, dir_okay=False, path_type=Path), help="Ask a net made by build -o."
)
@output_option
@grammar_options
def command(
    words: tuple[str, ...],
    layer: str | None,
    to: str | None,
    net: Path | None,
    output: str | None,
    lexicon: str | None,
    grammar: str | None,
) -> None:
    """Give every reading of each word. Without arguments, read one word a line.

    For running text, files and folders, use tag --layers tokens.

    \b
    Example:
      eustime analyze etxekoarentzat
    """
    for word in words:
        if not word.replace("-", "").isalnum() and word.strip(f"./{os.sep}") and os.path.exists(word):
            advice = f"for the words in it, run: eustime tag {word} --layers tokens"
            click.echo(f"eustime: {word} is read as a word; {advice}", err=True)
    to = output_format(output, LAYOUTS, to)
    layout = to or ("pretty" if output is None and sys.stdout.isatty() else "jsonl")
    if net is not None:
        if layer or lexicon or grammar:
            raise click.UsageError("--net stands alone: leave out --layer, --lexicon and --grammar")
        refuse_overwriting(output, [str(net)])
        standalone_nets.analyze(net, words, layout, output)
        return
    pipeline, write = load(lexicon, grammar), LAYOUTS[layout]
    # One net's bare analyses need no readings, so the core writes them itself.
    bare = (
        pipeline.engine.nets[layer]
        if to == "lookup" and layer in ("standard", "guesser") and not lexicon
        else None
    )
    answer(words, output, lambda word: write(word, pipeline.analyze(word, layer)), bare, layout)
