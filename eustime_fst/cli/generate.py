from __future__ import annotations

from pathlib import Path

import click

from eustime_fst.cli.options import grammar_options, output_option, refuse_overwriting
from eustime_fst.cli.output_names import output_format
from eustime_fst.corpus.word_lists import answer
from eustime_fst.formats.word_readings import lookup_entry
from eustime_fst.pipeline import load
from eustime_fst.workbench import standalone_nets


@click.command("generate")
@click.argument("analyses", metavar="[ANALYSIS]...", nargs=-1)
@click.option(
    "--net", type=click.Path(exists=True, dir_okay=False, path_type=Path), help="Ask a net made by build -o."
)
@output_option
@grammar_options
def command(
    analyses: tuple[str, ...], net: Path | None, output: str | None, lexicon: str | None, grammar: str | None
) -> None:
    """Give the forms of each analysis: the inverse of analyze. Without arguments, read one a line.

    \b
    Example:
      eustime generate etxe+IZE+ARR+NUMS+MUGM+ABL
    """
    output_format(output, ["lookup"])
    if net is not None:
        if lexicon or grammar:
            raise click.UsageError("--net stands alone: leave out --lexicon and --grammar")
        refuse_overwriting(output, [str(net)])
        standalone_nets.generate(net, analyses, output)
        return
    pipeline = load(lexicon, grammar)
    answer(analyses, output, lambda analysis: lookup_entry(analysis, pipeline.generate(analysis)))
