from __future__ import annotations

import os
import time
from pathlib import Path

import click

from eustime_fst.cli.options import grammar_options, refuse_overwriting
from eustime_fst.cli.output_names import check_compiled_name
from eustime_fst.core.base import container
from eustime_fst.pipeline import load
from eustime_fst.tagger.training import train
from eustime_fst.tagger.treebank import read_treebanks


@click.command("train")
@click.argument(
    "paths", metavar="FILE...", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False)
)
@click.option(
    "-o", "--output", required=True, type=click.Path(dir_okay=False), help="The weights file to write."
)
@grammar_options
def command(paths: tuple[str, ...], output: str, lexicon: str | None, grammar: str | None) -> None:
    """Fit the tagger to CoNLL-U files. Give the result to --weights.

    \b
    Example:
      eustime train eu_bdt-ud-train.conllu -o my.weights
    """
    start, target = time.perf_counter(), Path(output).resolve()
    refuse_overwriting(output, [*paths, lexicon])
    check_compiled_name(output, ".weights")
    if target.exists() and not target.is_file():
        raise click.UsageError(f"{output} is not a regular file")
    if not os.access(target.parent, os.W_OK):
        raise click.UsageError(f"cannot write in the folder of {output}")
    sentences = read_treebanks(paths)
    container.write(target, train(load(lexicon, grammar, tagger="rules").engine, sentences))
    tokens, seconds = sum(map(len, sentences)), time.perf_counter() - start
    click.echo(f"eustime: trained on {tokens:,} tokens in {seconds:.0f} s", err=True)
