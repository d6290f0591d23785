from __future__ import annotations

from functools import partial

import click

from eustime_fst.pipeline import load


@click.command("check")
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(exists=True, file_okay=False))
@click.option(
    "--corpus",
    multiple=True,
    type=click.Path(exists=True),
    help="Also warn of the patterns and constraints that never fire in this file or folder.",
)
@click.option("--strict", is_flag=True, help="Fail on a warning too.")
def command(folder: str | None, corpus: tuple[str, ...], strict: bool) -> int:
    """Run the examples beside the rules, and warn of repeats, unreachable classes and idle rules.

    With DIR, report on its files, and on the shipped examples that they break.

    \b
    Example:
      eustime check my-grammar
    """
    from eustime_fst.corpus.scanning import Corpus
    from eustime_fst.corpus.sources import find_sources
    from eustime_fst.formats.reading import ReadOptions
    from eustime_fst.workbench.checking.examples import run_examples
    from eustime_fst.workbench.checking.warnings import review, unused_in
    from eustime_fst.workbench.parsed_grammar import ParsedGrammar

    pipeline = load(grammar=folder, layers="all")
    sources = ParsedGrammar(pipeline.grammar)
    results = list(run_examples(pipeline))
    failed = [result for result in results if result.fault]
    if not all(sources.is_own(result.line.path) for result in failed):
        # A shipped example is the user's concern only if their files are what breaks it.
        broken = {result.line for result in run_examples(load(layers="all")) if result.fault}
        results = [result for result in results if result.line not in broken]
        failed = [result for result in failed if result.line not in broken]
    for line, fault in failed:
        click.echo(line.error(f"{line.text}: {fault}"))
    texts = Corpus(find_sources(corpus), None, ReadOptions(), partial(click.echo, err=True))
    warnings = review(sources) + (unused_in(texts, pipeline, sources) if corpus else [])
    for warning in warnings:
        click.echo(f"{warning.path}:{warning.line}: warning: {warning.cause}")
    own = sum(sources.is_own(result.line.path) for result in results if not result.fault)
    held = f"{len(results) - len(failed)} examples hold" + (f" ({own} of yours)" if folder else "")
    click.echo(f"{held}, {len(failed)} fail; {len(warnings)} warning{'s' * (len(warnings) != 1)}", err=True)
    return 1 if failed or texts.problems or (strict and warnings) else 0
