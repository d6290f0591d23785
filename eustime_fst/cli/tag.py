"""`eustime tag`: documents in, annotations out."""

from __future__ import annotations

from typing import Any

import click

from eustime_fst.cli.inputs import Inputs, input_options
from eustime_fst.cli.options import layer_list, pipeline_options
from eustime_fst.cli.output_names import is_folder, output_format
from eustime_fst.cli.running import carry_out, plan_run, run_options
from eustime_fst.formats import registry
from eustime_fst.formats.reading import Source
from eustime_fst.formats.writing import BaseWriter
from eustime_fst.model import DEFAULT_LAYERS, LAYERS


def _names(context: click.Context, parameter: click.Parameter, lists: tuple[str, ...]) -> tuple[str, ...]:
    names = [name.strip() for names in lists for name in names.split(",") if name.strip()]
    if lists and not names:
        raise click.BadParameter("it needs the name of a column")
    return tuple(dict.fromkeys(names))


@click.command("tag")
@input_options
@click.option(
    "--to",
    type=click.Choice(registry.WRITERS),
    help="Default: by the extension of -o, else pretty on a terminal and jsonl in a pipe. -o X.tsv has tabs.",
)
@click.option("-o", "--output", metavar="PATH", help="Write to this file, or shards to this folder/.")
@click.option(
    "--layers",
    default=",".join(DEFAULT_LAYERS),
    show_default=True,
    metavar="LIST",
    callback=layer_list,
    help=f"Any of {','.join(LAYERS)}, or all.",
)
@click.option(
    "--keep",
    metavar="NAME,...",
    multiple=True,
    callback=_names,
    help="Columns or keys to copy to the output, under meta.",
)
@click.option("--resume", is_flag=True, help="Finish an interrupted run into the folder of -o.")
@click.option(
    "--shard-size", type=click.FloatRange(0.001, 1e6), metavar="MB", help="Input in a shard. Default: 16."
)
@run_options
@pipeline_options
def command(**given: Any) -> None:
    """Find the times, lemmas, names and events in documents.

    PATH is a file, a folder, an archive or - for standard input. --layers says what to find: tokens gives
    lemmas and tags, timex time expressions, and mwus multiword units.

    \b
    Examples:
      eustime tag --dct 2024-03-13 --text "Bihar goizean etorriko da."
      eustime tag corpus/ --layers tokens -o lemmas.tsv
      eustime tag news.csv --dct-column date -o times.parquet
      eustime tag corpus/ --dct-from name --jobs 8 -o tagged/ --resume
    """
    inputs = Inputs(given)
    output, wants_shards = inputs.output, given["resume"] or given["shard_size"]
    sharded = output is not None and is_folder(output, inputs.has_folder or bool(wants_shards))
    if wants_shards and not sharded:
        raise click.UsageError("--resume and --shard-size need a folder to write to: -o FOLDER/")
    if given["resume"] and any(isinstance(item, Source) and item.size is None for item in inputs.sources):
        raise click.UsageError("--resume needs files: a pipe cannot be read a second time")

    named = output_format(None if sharded else output, (*registry.WRITERS, "json"), given["to"])
    name = named or ("pretty" if inputs.on_screen else "jsonl")
    kind = _json_writer(inputs) if name == "json" else registry.writer(name)
    if kind.binary and inputs.on_screen:
        raise click.UsageError(f"{given['to']} is a binary format; write it to a file with -o")
    layers = tuple(layer for layer in LAYERS if layer in given["layers"] or layer in kind.implies)
    plan = plan_run(inputs, kind(layers, inputs.colour, "" if sharded else registry.extension(output or "")))
    plan.writer.keep = given["keep"]
    shard_size = given["shard_size"] and round(given["shard_size"] * 1e6)
    carry_out(plan._replace(sharded=sharded, shard_size=shard_size, resume=given["resume"]), given)


def _json_writer(inputs: Inputs) -> type[BaseWriter]:
    """One text gives an object. A collection gives an array, however few its documents."""
    from eustime_fst.formats.json_array import BareWriter, Writer

    first = next(iter(inputs.sources), None)
    if inputs.options.many or inputs.options.tabular or not isinstance(first, Source):
        return Writer
    source = inputs.given["source"] or registry.by_extension(first.name, registry.READERS) or "text"
    return BareWriter if source == "text" else Writer
