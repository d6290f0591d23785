"""`eustime timeline`: the events of one document or many, in time order."""

from __future__ import annotations

from typing import Any

import click

from eustime_fst.cli.inputs import Inputs, input_options
from eustime_fst.cli.options import output_option, pipeline_options
from eustime_fst.cli.output_names import output_format
from eustime_fst.cli.running import carry_out, plan_run, run_options
from eustime_fst.formats import html, registry, timeline
from eustime_fst.model import LAYERS

_FORMATS = ("pretty", "jsonl", "tsv", "csv", "parquet", "html")


@click.command("timeline")
@input_options
@click.option(
    "--about",
    metavar="LEMMA",
    multiple=True,
    help="Keep the events whose sentence mentions this word or name. Repeat it to allow several.",
)
@click.option(
    "--to",
    type=click.Choice(_FORMATS),
    help="Default: by the extension of -o, else pretty on a terminal and jsonl in a pipe.",
)
@output_option
@run_options
@pipeline_options
def command(about: tuple[str, ...], to: str | None, **given: Any) -> None:
    """Put the events of one document or many in time order.

    \b
    Examples:
      eustime timeline --dct 2024-03-13 --text "Atzo iritsi zen, eta bihar joango da."
      eustime timeline news.jsonl --about Bilbo -o bilbo.html
    """
    if not all(phrase.strip(" _") for phrase in about):
        raise click.BadParameter("it needs a word", param_hint="'--about'")
    inputs = Inputs(given)
    is_read = inputs.on_screen or registry.extension(inputs.output or "") == ".txt"
    layout = output_format(inputs.output, (*_FORMATS, "json"), to) or ("pretty" if is_read else "jsonl")
    if layout == "parquet" and inputs.on_screen:
        raise click.UsageError("parquet is a binary format; write it to a file with -o")
    if layout == "html":
        carry_out(plan_run(inputs, html.Writer(LAYERS, about=about)), given)
    else:
        carry_out(plan_run(inputs, timeline.Writer(LAYERS, inputs.colour, layout, about)), given)
