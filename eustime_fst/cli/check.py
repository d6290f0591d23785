from __future__ import annotations

import click

from eustime_fst.pipeline import load


@click.command("check")
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(exists=True, file_okay=False))
def command(folder: str | None) -> int:
    """Run the examples written beside the rules of the shipped grammar, and of DIR.

    \b
    Example:
      eustime check my-grammar
    """
    from eustime_fst.workbench.examples import run_examples

    results = list(run_examples(load(grammar=folder)))
    failed = [result for result in results if result.fault]
    for line, fault in failed:
        click.echo(line.error(f"{line.text}: {fault}"))
    click.echo(f"{len(results) - len(failed)} examples hold, {len(failed)} fail", err=True)
    return 1 if failed else 0
