from __future__ import annotations

import shutil
from pathlib import Path

import click

from eustime_fst.errors import EustimeError
from eustime_fst.grammar.sources import PACKAGE
from eustime_fst.grammar.store import announce


@click.command("init")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def command(folder: Path) -> None:
    """Start a small grammar of your own, which extends the shipped one.

    \b
    Example:
      eustime init my-grammar
    """
    starter = PACKAGE / "workbench" / "starter"
    names = sorted(path.relative_to(starter) for path in starter.rglob("*") if path.is_file())
    for name in names:
        if (folder / name).exists():
            raise EustimeError("already exists, so nothing was written", folder / name)
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(starter / name, folder / name)
        click.echo(folder / name)
    announce(f"edit these files, then run: eustime check {folder}")
