from __future__ import annotations

from typing import Any

import click

from eustime_fst.cli.inputs import Inputs, input_options, jobs_option
from eustime_fst.cli.options import layer_list, output_option, pipeline_options, settings
from eustime_fst.cli.output_names import output_format
from eustime_fst.cli.running import calm_collector
from eustime_fst.corpus.reports import write_report
from eustime_fst.model import LAYERS
from eustime_fst.workbench.comparing import report
from eustime_fst.workbench.comparing.comparison import Comparison


@click.command("diff")
@input_options
@click.option(
    "--base",
    type=click.Path(exists=True, file_okay=False),
    help="The grammar folder to compare with. Default: the shipped grammar.",
)
@click.option(
    "--layers",
    default="all",
    metavar="LIST",
    callback=layer_list,
    help=f"Any of {','.join(LAYERS)}. Default: all.",
)
@click.option(
    "--top",
    type=click.IntRange(0),
    default=5,
    metavar="N",
    help="Groups of each kind; 0 for all. Default: 5.",
)
@click.option(
    "--examples", type=click.IntRange(0), default=2, metavar="N", help="Sentences for each group. Default: 2."
)
@click.option(
    "--to", type=click.Choice(["pretty", "jsonl"]), help="Default: by the extension of -o, else pretty."
)
@output_option
@jobs_option
@pipeline_options
def command(
    base: str | None, layers: tuple[str, ...], top: int, examples: int, to: str | None, **given: Any
) -> int:
    """Show what your grammar or your words change in a corpus.

    \b
    Examples:
      eustime diff corpus/ --grammar mine
      eustime diff corpus/ --lexicon words.tsv --layers tokens
      eustime diff corpus/ --grammar mine --base yesterday
    """
    if not (given["grammar"] or given["lexicon"] or base):
        raise click.UsageError("nothing to compare: give --grammar, --lexicon or --base")
    inputs = Inputs(given)
    layout = output_format(inputs.output, ("jsonl", "json"), to) or "pretty"
    comparison, corpus = Comparison(settings(given, layers), base, examples), inputs.corpus()
    calm_collector()
    tally = comparison.over(corpus)
    if layout == "pretty":
        write_report(report.pretty(tally, layers, top or None, inputs.colour), inputs.output, layout)
    else:
        write_report(report.jsonl(tally, top or None), inputs.output, layout)
    return 1 if corpus.problems else 0
