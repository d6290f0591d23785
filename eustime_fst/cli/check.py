from __future__ import annotations

from functools import partial

import click

from eustime_fst.cli.options import GrammarPath


@click.command("check")
@click.argument("folder", metavar="[DIR]", required=False, type=GrammarPath(exists=True, file_okay=False))
@click.option(
    "--corpus",
    multiple=True,
    type=click.Path(exists=True),
    help="Also warn of the patterns and constraints that never fire in this file or folder.",
)
@click.option("--strict", is_flag=True, help="Fail on a warning too.")
def command(folder: str | None, corpus: tuple[str, ...], strict: bool) -> int:
    """Run the rules' examples, and warn of likely mistakes.

    With DIR, report on its files, and on the shipped examples that they break.

    \b
    Example:
      eustime check my-grammar
    """
    from eustime_fst.corpus.scanning import Corpus
    from eustime_fst.corpus.sources import find_sources
    from eustime_fst.formats.reading import ReadOptions
    from eustime_fst.workbench.checking.report import check

    texts = Corpus(find_sources(corpus), None, ReadOptions(), partial(click.echo, err=True))
    report = check(folder, texts if corpus else None)
    for line in report.lines():
        click.echo(line)
    click.echo(report.summary(), err=True)
    return 1 if report.failures or texts.problems or (strict and report.warnings) else 0
