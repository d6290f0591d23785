"""The options that say how to run over a corpus, and how such a run ends."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from eustime_fst.cli.inputs import Inputs, jobs_option
from eustime_fst.cli.options import Given, load_pipeline, together
from eustime_fst.core.base.system import cores, stop_cleanly
from eustime_fst.corpus import urls
from eustime_fst.corpus.run import Plan, run

if TYPE_CHECKING:
    from eustime_fst.formats.writing import BaseWriter

run_options: Callable[[Any], Any] = together(
    jobs_option,
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
    click.option(
        "--progress/--quiet",
        default=None,
        help="Show or hide the progress bar and the summary. Default: shown on a terminal or with -o.",
    ),
)


def plan_run(inputs: Inputs, writer: BaseWriter) -> Plan:
    """The run that `run_options` ask for."""
    given, beside = inputs.given, sys.stderr.isatty() and not inputs.on_screen
    shown = given["progress"]
    if shown is None:
        shown = inputs.output is not None or (beside and given["text"] is None)
    return Plan(
        inputs.sources,
        given["source"],
        inputs.options,
        writer,
        inputs.output,
        jobs=given["jobs"] or cores(),
        scheduler=given["scheduler"],
        bar=shown and beside,
        summary=shown,
    )


def calm_collector() -> None:
    # A batch makes thousands of objects and no cycles; at the usual threshold the collector would thrash.
    gc.freeze()
    gc.set_threshold(100_000)


def carry_out(plan: Plan, given: Given) -> None:
    pipeline = load_pipeline(given, plan.writer.layers)
    click.get_current_context().ensure_object(list).append(pipeline)
    calm_collector()
    stop_cleanly()
    try:
        totals = run(pipeline, plan)
    except KeyboardInterrupt:
        if plan.output is not None:
            outcome = "finish it with --resume" if plan.sharded else "nothing was written"
            click.echo(f"{urls.shown(plan.output)}: interrupted; {outcome}", err=True)
        raise click.exceptions.Exit(130) from None
    if totals.problems:
        raise click.exceptions.Exit(1)
