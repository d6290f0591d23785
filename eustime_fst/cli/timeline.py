"""`eustime timeline`: the events of one document or many, in time order."""

from __future__ import annotations

from typing import Any

import click

from eustime_fst import formats
from eustime_fst.cli.inputs import Inputs, carry_out, input_options, pipeline_options, run_options
from eustime_fst.cli.words import output_option
from eustime_fst.formats import html, timeline
from eustime_fst.model import LAYERS

_EXTENSIONS = {".txt": "pretty", ".tsv": "tsv", ".tab": "tsv", ".html": "html", ".htm": "html"}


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
    type=click.Choice(["pretty", "jsonl", "tsv", "html"]),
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
    to = to or _EXTENSIONS.get(formats.extension(inputs.output or ""))
    layout = to or ("pretty" if inputs.on_screen else "jsonl")
    if layout == "html":
        carry_out(inputs.plan(html.Writer(LAYERS, about=about)), given)
    else:
        carry_out(inputs.plan(timeline.Writer(LAYERS, inputs.colour, layout, about)), given)
