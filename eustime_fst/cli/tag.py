"""`eustime tag`: documents in, annotations out."""

from __future__ import annotations

import gc
import os
import signal
import sys
from typing import Any

import click

from eustime_fst import formats
from eustime_fst.cli.options import grammar_options
from eustime_fst.corpus.run import Plan, run
from eustime_fst.corpus.sources import find_sources, identity
from eustime_fst.errors import InputError, near_miss
from eustime_fst.formats.reading import ARGUMENT, ReadOptions, Source
from eustime_fst.model import DEFAULT_LAYERS, LAYERS
from eustime_fst.parallel import cores


def _layers(context: click.Context, parameter: click.Parameter, value: str) -> tuple[str, ...]:
    names = value.lower().replace(",", " ").split()
    for name in names or [value]:
        if name not in (*LAYERS, "all"):
            hint = near_miss(name, LAYERS) or f"; choose from {','.join(LAYERS)} or all"
            raise click.BadParameter(f"unknown layer {name!r}{hint}")
    return LAYERS if "all" in names else tuple(names)


def _encoding(context: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
    try:
        "".encode(value or "utf-8")
    except LookupError:
        raise click.BadParameter(f"unknown encoding {value!r}; try utf-8, utf-16, cp1252 or cp850") from None
    return value


def _dct(value: str | None, order: str | None) -> str | None:
    if value is None:
        return None
    from datetime import date

    from eustime_fst.dates import parse_dct

    try:
        return parse_dct(date.today() if value.strip().lower() == "today" else value, order)
    except InputError as error:
        raise click.BadParameter(error.cause, param_hint="'--dct'") from None


@click.command("tag")
@click.argument("paths", nargs=-1, metavar="[PATH]...")
@click.option("--text", help="Tag this string instead of files.")
@click.option("--dct", metavar="DATE", help="The date of documents without their own: 2024-03-13, or today.")
@click.option(
    "--dct-from", type=click.Choice(["name", "first-line"]), help="Take each file's date from there."
)
@click.option("--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="How to read 03/04/2024.")
@click.option(
    "--from", "source", type=click.Choice(formats.READERS), help="Default: by extension, else text."
)
@click.option(
    "--to",
    type=click.Choice(formats.WRITERS),
    help="Default: by the extension of -o, else pretty on a terminal and jsonl in a pipe.",
)
@click.option("-o", "--output", metavar="PATH", help="Write to this file, or shards to this folder/.")
@click.option(
    "--layers",
    default=",".join(DEFAULT_LAYERS),
    show_default=True,
    metavar="LIST",
    callback=_layers,
    help=f"Any of {','.join(LAYERS)}, or all.",
)
@click.option(
    "--encoding", metavar="NAME", callback=_encoding, help="The input's encoding. Default: detected."
)
@click.option("--text-column", default="text", metavar="NAME", help="The column or key of the text.")
@click.option("--id-column", metavar="NAME", help="The column or key of the id. Default: id.")
@click.option("--dct-column", metavar="NAME", help="The column or key of the date. Default: dct.")
@click.option("-j", "--jobs", type=click.IntRange(0), default=1, metavar="N", help="Cores to use; 0 for all.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("--resume", is_flag=True, help="Finish an interrupted run into the folder of -o.")
@click.option(
    "--shard-size", type=click.FloatRange(0.001, 1e6), metavar="MB", help="Text in a shard. Default: 16."
)
@click.option(
    "--progress/--quiet",
    default=None,
    help="Show or hide the progress bar and the summary. Default: shown on a terminal or with -o.",
)
@grammar_options
@click.option(
    "--prefer",
    type=click.Choice(["tense", "window", "past", "future"]),
    help="What places a bare weekday or month before or after the document's date.",
)
@click.option("--genre", type=click.Choice(["news", "narrative"]), help="What relative dates count from.")
@click.option("--tagger", type=click.Choice(["model", "rules"]), help="What chooses among a word's readings.")
@click.option("--weights", type=click.Path(exists=True, dir_okay=False), help="Your own tagger model.")
def command(paths: tuple[str, ...], text: str | None, output: str | None, **given: Any) -> None:
    """Find and resolve time expressions in files, folders or standard input.

    \b
    Examples:
      eustime tag --dct 2024-03-13 --text "Bihar goizean etorriko da."
      eustime tag news.csv --dct-column date -o times.parquet
      eustime tag corpus/ --dct-from name --jobs 8 -o tagged/ --resume
    """
    output = None if output == "-" else output
    sources = _sources(paths, text, output, [given["lexicon"], given["weights"]])
    sharded = output is not None and _is_folder(output, paths, given["resume"] or given["shard_size"])
    if not sharded and (given["resume"] or given["shard_size"]):
        raise click.UsageError("--resume and --shard-size need a folder to write to: -o FOLDER/")
    if given["resume"] and any(isinstance(source, Source) and source.size is None for source in sources):
        raise click.UsageError("--resume needs files: a pipe cannot be read a second time")

    on_screen = output is None and sys.stdout.isatty()
    by_name = formats.by_extension(output, formats.WRITERS) if output and not sharded else None
    kind = formats.writer(given["to"] or by_name or ("pretty" if on_screen else "jsonl"))
    if kind.binary and on_screen:
        raise click.UsageError(f"{given['to']} is a binary format; write it to a file with -o")
    layers = tuple(layer for layer in LAYERS if layer in given["layers"] or layer in kind.implies)
    colour = on_screen and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"

    given["dct"] = _dct(given["dct"], given["date_order"])
    given["many"] = len(paths) > 1 or any(map(os.path.isdir, paths))
    if text is not None:
        given["encoding"] = None
    shown = given["progress"]
    if shown is None:
        shown = output is not None or (sys.stderr.isatty() and not on_screen and text is None)
    plan = Plan(
        sources,
        given["source"],
        ReadOptions(**{name: given[name] for name in ReadOptions._fields}),
        kind(layers, colour, "" if sharded else formats.extension(output or "")),
        output,
        sharded,
        shard_size=given["shard_size"] and round(given["shard_size"] * 1e6),
        resume=given["resume"],
        jobs=given["jobs"] or cores(),
        scheduler=given["scheduler"],
        bar=shown and sys.stderr.isatty() and not on_screen,
        summary=shown,
    )
    names = ("lexicon", "grammar", "prefer", "genre", "tagger", "weights")
    _run(plan, {name: given[name] for name in names if given[name] is not None})


def _run(plan: Plan, settings: dict[str, Any]) -> None:
    from eustime_fst.pipeline import load

    pipeline = load(layers=plan.writer.layers, **settings)
    # A batch makes thousands of objects and no cycles; at the usual threshold the collector would thrash.
    gc.freeze()
    gc.set_threshold(100_000)
    # Being told to stop cleans up as Ctrl-C does.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        totals = run(pipeline, plan)
    except KeyboardInterrupt:
        if plan.output is not None:
            outcome = "finish it with --resume" if plan.sharded else "nothing was written"
            click.echo(f"{plan.output}: interrupted; {outcome}", err=True)
        raise click.exceptions.Exit(130) from None
    if totals.problems:
        raise click.exceptions.Exit(1)


def _is_folder(output: str, paths: tuple[str, ...], wants_shards: bool) -> bool:
    if os.path.exists(output):
        return os.path.isdir(output)
    if output.endswith(("/", os.sep)):
        return True
    return not os.path.splitext(output)[1] and (bool(wants_shards) or any(map(os.path.isdir, paths)))


def _sources(
    paths: tuple[str, ...], text: str | None, output: str | None, others: list[str | None]
) -> list[Source | InputError]:
    """What to read. The output may be none of it."""
    if text is not None and paths:
        raise click.UsageError("give either --text or files, not both")
    if text is None and not paths and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("nothing to tag: give files, --text, or - to type the text")
    if output == "":
        raise click.UsageError("-o needs a path")
    paths = paths or (("-",) if text is None else ())
    target = identity(1 if output is None else output)
    # What lies in an input folder only because this run writes it there is not input.
    sources = find_sources(paths, [target] if output is None or os.path.isdir(output) else [])
    if target is not None:
        files = [source.name for source in sources if isinstance(source, Source) and source.is_file]
        if any(identity(0 if path == "-" else path) == target for path in (*paths, *files, *others) if path):
            raise click.UsageError(f"{output or 'the output'} is also an input; write somewhere else")
    if text is not None:
        sources.append(Source(ARGUMENT, data=os.fsencode(text)))
    return sources
