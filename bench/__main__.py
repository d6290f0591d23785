from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import click

import eustime_fst
from bench import growth, limits, peers, report, stages, texts
from bench.measure import Bench, Result
from eustime_fst.decoding.charsets import read_text

SECTIONS: dict[str, Callable[[Bench], Iterator[Result]]] = {
    "start-up": limits.start_up,
    "stages": stages.stages,
    "lookup": peers.lookup,
    "tagging": peers.tagging,
    "nets": limits.compiling,
    "worst": limits.worst_cases,
    "growth": growth.growth,
    "gigabyte": limits.gigabyte,
}
File = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("paths", metavar="[TEXT]...", nargs=-1, type=File)
@click.option("--only", multiple=True, type=click.Choice(list(SECTIONS)), help="Default: all but gigabyte.")
@click.option(
    "--repeat", default=5, type=click.IntRange(1), show_default=True, help="Runs of each measurement."
)
@click.option(
    "--words", default=500_000, type=click.IntRange(100), show_default=True, help="Of generated text."
)
@click.option(
    "--grammar", type=click.Path(exists=True, file_okay=False, resolve_path=True), help="Your own grammar."
)
@click.option("--treebank", type=File, help="CoNLL-U to train UDPipe on.")
@click.option(
    "--json", "json_path", default="bench-results.json", type=click.Path(path_type=Path), show_default=True
)
@click.option("--chart", default="bench-results.png", type=click.Path(path_type=Path), show_default=True)
@click.option("--compare", nargs=2, type=File, metavar="OLD NEW", help="Compare two result files instead.")
def main(
    paths: tuple[Path, ...],
    only: tuple[str, ...],
    repeat: int,
    words: int,
    grammar: str | None,
    treebank: Path | None,
    json_path: Path,
    chart: Path,
    compare: tuple[Path, Path] | None,
) -> None:
    """Benchmark eustime on the texts, a document a line, or on text generated from its own lexicon.

    \b
    Example:
      python -m bench news.txt --only lookup --only tagging
    """
    results: list[Result] = []
    try:
        if compare:
            click.echo("\n".join(report.compare(*map(report.read, compare))))
            return
        pipeline = eustime_fst.load(grammar=grammar)
        text = "".join(read_text(path).rstrip("\n") + "\n" for path in paths) or texts.zipf_text(
            pipeline, words
        )
        if not text.split():
            raise ValueError("the text has no words")
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(
                Path(scratch, "text.txt"), len(text.split()), Path(scratch), repeat, grammar, treebank
            )
            bench.file("text.txt", text)
            about = {"text": [path.name for path in paths] or "generated", "words": bench.words}
            click.echo(f"{bench.words:,} words; {', '.join(f'{k} {v}' for k, v in report.machine().items())}")
            for section in only or [name for name in SECTIONS if name != "gigabyte"]:
                for result in SECTIONS[section](bench):
                    if not results or results[-1].section != result.section:
                        click.echo(result.section)
                    click.echo(report.line(result))
                    results.append(result)
                    report.save(json_path, results, about)
    except (eustime_fst.EustimeError, RuntimeError, ValueError) as error:
        raise click.ClickException(str(error)) from None
    try:
        report.chart(chart, results)
    except ImportError:
        click.echo("no chart: matplotlib is not installed (pip install '.[bench]')", err=True)


main()
