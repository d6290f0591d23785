from __future__ import annotations

import time
from pathlib import Path

import click

from eustime_fst.cli.options import refuse_overwriting
from eustime_fst.cli.output_names import check_compiled_name
from eustime_fst.workbench import folders, standalone_nets


@click.command("build")
@click.argument("source", metavar="[DIR | LEXC]", required=False, type=click.Path(exists=True))
@click.argument("rules", metavar="[RULES]...", nargs=-1, type=click.Path(exists=True, dir_okay=False))
@click.option("-o", "--output", type=click.Path(dir_okay=False), help="The net to make of the files.")
def command(source: str | None, rules: tuple[str, ...], output: str | None) -> None:
    """Compile a grammar folder, or lexc and rules of any language.

    Of DIR, or else of the shipped grammar, what has changed is compiled. With -o, .lexc files and their
    rules (.foma, .xfst or .twol) make one net, for the --net of analyze, generate, export and bench.

    \b
    Examples:
      eustime build my-grammar
      eustime build lang.lexc lang.twol -o lang.net
    """
    start = time.perf_counter()
    notices: list[str] = []
    if source is not None and not Path(source).is_dir():
        if output is None:
            raise click.UsageError(f"name the net to write, as in: -o {Path(source).stem}.net")
        refuse_overwriting(output, [source, *rules])
        check_compiled_name(output, ".net")
        stale, findings = [output], standalone_nets.build([Path(source), *map(Path, rules)], Path(output))
    elif rules or output is not None:
        raise click.UsageError("give one grammar folder, or files and -o")
    else:
        stale, notices, findings = folders.build(source)
    for message in (*notices, *findings):
        click.echo(message, err=True)
    if any(finding.is_mistake for finding in findings):
        raise click.exceptions.Exit(1)
    done = f"compiled {', '.join(stale)} in {time.perf_counter() - start:.1f} s"
    click.echo(f"eustime: {done if stale else 'everything is up to date'}", err=True)
