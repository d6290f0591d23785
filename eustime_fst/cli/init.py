from __future__ import annotations

from pathlib import Path

import click

from eustime_fst.grammar.store import announce
from eustime_fst.workbench import folders


@click.command("init")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def command(folder: Path) -> None:
    """Start a grammar of your own, which extends the shipped one.

    \b
    Example:
      eustime init my-grammar
    """
    for path in folders.start(folder):
        click.echo(path)
    announce(f"edit these files, then run: eustime check {folder}")
