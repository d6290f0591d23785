from __future__ import annotations

import click

from eustime_fst.cli.options import grammar_options, output_option
from eustime_fst.corpus.word_lists import answer
from eustime_fst.formats.word_readings import lookup_entry
from eustime_fst.pipeline import load


@click.command("generate")
@click.argument("analyses", metavar="[ANALYSIS]...", nargs=-1)
@output_option
@grammar_options
def command(analyses: tuple[str, ...], output: str | None, lexicon: str | None, grammar: str | None) -> None:
    """Give the forms of each analysis: the inverse of analyze. Without arguments, read one a line.

    \b
    Example:
      eustime generate etxe+IZE+ARR+NUMS+MUGM+ABL
    """
    pipeline = load(lexicon, grammar)
    answer(analyses, output, lambda analysis: lookup_entry(analysis, pipeline.generate(analysis)))
