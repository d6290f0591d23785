from __future__ import annotations

import time

import click

from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import STAGES, Store
from eustime_fst.pipeline import load
from eustime_fst.pipeline.workers import cores, ordered_map


@click.command("build")
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(exists=True, file_okay=False))
def command(folder: str | None) -> None:
    """Compile what has changed in a grammar folder, or in the shipped grammar.

    \b
    Example:
      eustime build my-grammar
    """
    start = time.perf_counter()
    store = Store(Grammar(folder))
    stale = [stage for stage in STAGES if not store.is_compiled(stage)]
    list(ordered_map(store.path, stale, cores()))
    # The layers above the core read their own tables and `do` lines, and report mistakes in them.
    load(grammar=folder, layers="all")("")
    done = f"compiled {', '.join(stale)} in {time.perf_counter() - start:.1f} s"
    click.echo(f"eustime: {done if stale else 'everything is up to date'}", err=True)
