"""`eustime bench`: speed and memory, beside other tools."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from eustime_fst.benchmark.choices import ROWS, SLOW_PARTS, USUAL_PARTS, Choices
from eustime_fst.cli.options import refuse_overwriting

File = click.Path(exists=True, dir_okay=False, path_type=Path)
Target = click.Path(dir_okay=False, path_type=Path)


@click.command("bench")
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=File)
@click.option(
    "--net",
    type=File,
    help="Time this transducer beside foma and HFST: AT&T text, or a net made by build -o.",
)
@click.option(
    "--word-side",
    type=click.Choice(["input", "output"]),
    default="output",
    help="The side of --net that has the words. Default: output, as in foma and export.",
)
@click.option(
    "--only",
    multiple=True,
    type=click.Choice([*USUAL_PARTS, *SLOW_PARTS]),
    help=f"Run this part; repeat it for more. Default: all but {' and '.join(SLOW_PARTS)}.",
)
@click.option(
    "--row",
    "rows",
    multiple=True,
    type=click.Choice(list(ROWS)),
    help="Run this row of ratios and tenfold; repeat it for more. Default: all.",
)
@click.option(
    "--repeat",
    type=click.IntRange(1),
    metavar="N",
    help="Runs of each measurement, whose median is shown. Default: 5, or fewer of a slow one.",
)
@click.option(
    "--peer-every",
    default=1,
    type=click.IntRange(1),
    metavar="N",
    help="In ratios, time Apertium on every Nth line only.",
)
@click.option(
    "--words", default=500_000, type=click.IntRange(100), show_default=True, help="Of generated text."
)
@click.option(
    "--grammar", type=click.Path(exists=True, file_okay=False, resolve_path=True), help="Your own grammar."
)
@click.option("--treebank", type=File, help="CoNLL-U to train UDPipe on.")
@click.option(
    "--json",
    "json_path",
    default="bench-results.json",
    type=Target,
    show_default=True,
    help="Save every run here.",
)
@click.option(
    "--chart", default="bench-results.png", type=Target, show_default=True, help="Draw a chart here."
)
@click.option("--compare", nargs=2, type=File, metavar="OLD NEW", help="Compare two result files instead.")
def command(json_path: Path, chart: Path, compare: tuple[Path, Path] | None, **given: Any) -> None:
    """Measure speed and memory, ours or any transducer's.

    PATH is a text with a document a line. Without one, text is generated.

    \b
    Examples:
      eustime bench news.txt --only ratios --repeat 3
      eustime bench finnish.txt --net finnish.att
    """
    from eustime_fst.benchmark import report, suite
    from eustime_fst.workbench.standalone_nets import as_att

    if compare:
        click.echo("\n".join(report.compare(*map(report.read, compare))))
        return
    choices = Choices(**given, net_text=given["net"] and as_att(given["net"]))
    _refuse_idle_options(choices)
    for target in (json_path, chart):
        refuse_overwriting(
            str(target), [str(p) for p in (*choices.paths, choices.net, choices.treebank) if p]
        )
    results = suite.run(choices, json_path, click.echo)
    click.echo(f"eustime: the results are in {json_path}", err=True)
    try:
        report.chart(chart, results)
    except ImportError:
        click.echo("no chart: matplotlib is not installed (pip install 'eustime-fst[bench]')", err=True)
    if failed := [result.name for result in results if result.failed]:
        raise click.ClickException(f"failed: {'; '.join(dict.fromkeys(failed))}")


def _refuse_idle_options(choices: Choices) -> None:
    if not choices.net:
        if click.get_current_context().get_parameter_source("word_side") != ParameterSource.DEFAULT:
            raise click.UsageError("--word-side needs --net")
    elif choices.only or choices.rows or choices.grammar or choices.treebank or choices.peer_every > 1:
        raise click.UsageError(
            "--net stands alone: leave out --only, --row, --peer-every, --grammar and --treebank"
        )
