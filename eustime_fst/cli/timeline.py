"""`eustime timeline`: the events of one document or many, in time order."""

from __future__ import annotations

import re
from typing import Any

import click

from eustime_fst.cli.inputs import Inputs, input_options
from eustime_fst.cli.options import document_date, output_option, pipeline_options
from eustime_fst.cli.output_names import output_format
from eustime_fst.cli.running import carry_out, plan_run, run_options
from eustime_fst.events.timeline import date_anchor
from eustime_fst.formats import html, registry, timeline
from eustime_fst.model import LAYERS
from eustime_fst.timelines.names import name_words
from eustime_fst.timelines.selection import Selection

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
    "--who",
    metavar="NAME",
    multiple=True,
    help="Keep the events whose subject is this person, organisation or place. Repeat it to allow several.",
)
@click.option("--since", metavar="DATE", help="Keep the events from this year, month, day or time on.")
@click.option("--until", metavar="DATE", help="Keep the events up to its end.")
@click.option("--merge", is_flag=True, help="Make one row of the reports of one event.")
@click.option(
    "--to",
    type=click.Choice(_FORMATS),
    help="Default: by the extension of -o, else pretty on a terminal and jsonl in a pipe.",
)
@output_option
@run_options
@pipeline_options
def command(about: tuple[str, ...], who: tuple[str, ...], merge: bool, to: str | None, **given: Any) -> None:
    """Put the events of one document or many in time order.

    \b
    Examples:
      eustime timeline --dct 2024-03-13 --text "Atzo iritsi zen, eta bihar joango da."
      eustime timeline news.jsonl --about Bilbo -o bilbo.html
      eustime timeline news.jsonl --who "Ane Agirre" --since 2020 --merge
    """
    for option, phrases in (("about", about), ("who", who)):
        if not all(map(name_words, phrases)):
            raise click.BadParameter("it needs a word", param_hint=f"'--{option}'")
    since, until = (_date(given, option) for option in ("since", "until"))
    if since and until and date_anchor(since).extent[0] > date_anchor(until).extent[1]:
        raise click.UsageError(f"--since {since} is after --until {until}")
    selection, grammar = Selection(about, who, since, until), given["grammar"]
    inputs = Inputs(given)
    is_read = inputs.on_screen or registry.extension(inputs.output or "") == ".txt"
    layout = output_format(inputs.output, (*_FORMATS, "json"), to) or ("pretty" if is_read else "jsonl")
    if layout == "parquet" and inputs.on_screen:
        raise click.UsageError("parquet is a binary format; write it to a file with -o")
    if layout == "html":
        carry_out(plan_run(inputs, html.Writer(LAYERS, selection=selection, grammar=grammar)), given)
    else:
        writer = timeline.Writer(LAYERS, inputs.colour, layout, selection, merge, grammar)
        carry_out(plan_run(inputs, writer), given)


def _date(given: dict[str, Any], option: str) -> str | None:
    """Written as a document's date may be, or a bare year."""
    if (value := given[option]) is None:
        return None
    if re.fullmatch("[0-9]{1,4}", value.strip()) and int(value):
        return f"{int(value):04}"
    try:
        if date := document_date(given | {"dct": value}):
            return date
    except click.BadParameter:
        pass
    raise click.BadParameter(
        f"{value!r} is no date such as 2024, 2024-03 or 2024-03-13", param_hint=f"'--{option}'"
    )
