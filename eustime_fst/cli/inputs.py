"""What the commands that read documents share: their options, and the run from input to output."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from eustime_fst import formats
from eustime_fst.cli.options import Function, grammar_options
from eustime_fst.corpus.run import Plan, run
from eustime_fst.corpus.sources import find_sources, identity
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import ARGUMENT, ReadOptions, Source
from eustime_fst.model import DEFAULT_LAYERS
from eustime_fst.pipeline import Pipeline
from eustime_fst.pipeline.document_dates import DATE_ORDERS, parse_dct
from eustime_fst.pipeline.workers import cores
from eustime_fst.settings import CHOICES, Settings

if TYPE_CHECKING:
    from eustime_fst.corpus.scanning import Corpus
    from eustime_fst.formats.writing import BaseWriter

#: A command's options by name.
Given = Mapping[str, Any]


def _encoding(context: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
    try:
        "".encode(value or "utf-8")
    except LookupError:
        raise click.BadParameter(f"unknown encoding {value!r}; try utf-8, utf-16, cp1252 or cp850") from None
    return value


def document_date(value: str | None, order: str | None = None) -> str | None:
    if value is None:
        return None
    from datetime import date

    try:
        return parse_dct(date.today() if value.strip().lower() == "today" else value, order)
    except InputError as error:
        raise click.BadParameter(error.cause, param_hint="'--dct'") from None


def _together(*options: Callable[[Function], Function]) -> Callable[[Function], Function]:
    def add(function: Function) -> Function:
        for option in reversed(options):
            function = option(function)
        return function

    return add


_option = click.option
dct_option = _option(
    "--dct", metavar="DATE", help="The date of documents without their own: 2024-03-13, or today."
)
jobs_option = _option(
    "-j", "--jobs", type=click.IntRange(0), default=1, metavar="N", help="Cores to use; 0 for all."
)
input_options: Callable[[Any], Any] = _together(
    click.argument("paths", nargs=-1, metavar="[PATH]...", type=click.Path(readable=False)),
    _option("--text", help="Read this string instead of files."),
    dct_option,
    _option(
        "--dct-from", type=click.Choice(["name", "first-line"]), help="Take each file's date from there."
    ),
    _option("--date-order", type=click.Choice(DATE_ORDERS), help="How to read 03/04/2024."),
    _option("--from", "source", type=click.Choice(formats.READERS), help="Default: by extension, else text."),
    _option(
        "--encoding", metavar="NAME", callback=_encoding, help="The input's encoding. Default: detected."
    ),
    _option("--text-column", default="text", metavar="NAME", help="The column or key of the text."),
    _option("--id-column", metavar="NAME", help="The column or key of the id. Default: id."),
    _option("--dct-column", metavar="NAME", help="The column or key of the date. Default: dct."),
)
run_options: Callable[[Any], Any] = _together(
    jobs_option,
    _option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
    _option(
        "--progress/--quiet",
        default=None,
        help="Show or hide the progress bar and the summary. Default: shown on a terminal or with -o.",
    ),
)
pipeline_options: Callable[[Any], Any] = _together(
    grammar_options,
    _option(
        "--prefer",
        type=click.Choice(CHOICES["prefer"]),
        help="What places a bare weekday or month before or after the document's date.",
    ),
    _option("--genre", type=click.Choice(CHOICES["genre"]), help="What relative dates count from."),
    _option("--tagger", type=click.Choice(CHOICES["tagger"]), help="What chooses among a word's readings."),
    _option("--weights", type=click.Path(exists=True, dir_okay=False), help="Your own tagger model."),
)


def settings(given: Given, layers: tuple[str, ...] = DEFAULT_LAYERS) -> Settings:
    """What `pipeline_options` say. The paths are absolute, for workers in other folders."""
    paths = {
        name: given.get(name) and os.path.abspath(given[name]) for name in ("lexicon", "grammar", "weights")
    }
    return Settings(layers=layers, **paths, **{name: given.get(name) for name in CHOICES})


def load_pipeline(given: Given, layers: tuple[str, ...] = DEFAULT_LAYERS) -> Pipeline:
    return Pipeline(settings(given, layers))


class Inputs:
    """What `input_options` name, and where the result goes: to `output`, or if None to standard output."""

    def __init__(self, given: Given) -> None:
        paths, text = given["paths"], given["text"]
        self.given, self.output = given, None if given["output"] == "-" else given["output"]
        if self.output is None and sys.stdout is None:
            raise click.UsageError("standard output is closed; name a file with -o")
        self.sources = _sources(paths, text, self.output, [given.get("lexicon"), given.get("weights")])
        self.options = ReadOptions(**{name: given[name] for name in ReadOptions._fields if name in given})
        self.options = self.options._replace(
            dct=document_date(given["dct"], given["date_order"]),
            encoding=given["encoding"] if text is None else None,
            many=len(paths) > 1 or any(map(os.path.isdir, paths)),
        )
        self.on_screen = self.output is None and sys.stdout.isatty()
        self.colour = self.on_screen and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"

    def corpus(self) -> Corpus:
        from eustime_fst.corpus.scanning import Corpus

        report, jobs = partial(click.echo, err=True), self.given.get("jobs", 1) or cores()
        return Corpus(self.sources, self.given["source"], self.options, report, jobs)

    def plan(self, writer: BaseWriter) -> Plan:
        """The run that `run_options` ask for."""
        given, beside = self.given, sys.stderr.isatty() and not self.on_screen
        shown = given["progress"]
        if shown is None:
            shown = self.output is not None or (beside and given["text"] is None)
        return Plan(
            self.sources,
            given["source"],
            self.options,
            writer,
            self.output,
            jobs=given["jobs"] or cores(),
            scheduler=given["scheduler"],
            bar=shown and beside,
            summary=shown,
        )


def carry_out(plan: Plan, given: Given) -> None:
    pipeline = load_pipeline(given, plan.writer.layers)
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


def _sources(
    paths: tuple[str, ...], text: str | None, output: str | None, others: list[str | None]
) -> list[Source | InputError]:
    """What to read. The output may be none of it."""
    if text is not None and paths:
        raise click.UsageError("give either --text or files, not both")
    if text is None and not paths and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("nothing to read: give files, --text, or - to type the text")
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
