from __future__ import annotations

import time

import click

from eustime_fst.workbench import folders


@click.command("build")
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(exists=True, file_okay=False))
def command(folder: str | None) -> None:
    """Compile what has changed in a grammar folder, or in the shipped grammar.

    \b
    Example:
      eustime build my-grammar
    """
    start = time.perf_counter()
    stale, notices, findings = folders.build(folder)
    for message in (*notices, *findings):
        click.echo(message, err=True)
    if any(finding.is_mistake for finding in findings):
        raise click.exceptions.Exit(1)
    done = f"compiled {', '.join(stale)} in {time.perf_counter() - start:.1f} s"
    click.echo(f"eustime: {done if stale else 'everything is up to date'}", err=True)
