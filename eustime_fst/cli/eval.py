from __future__ import annotations

from typing import Any

import click

from eustime_fst.cli.options import document_date, pipeline_options, refuse_overwriting, settings
from eustime_fst.cli.output_names import output_format
from eustime_fst.corpus.reports import write_report
from eustime_fst.errors import InputError
from eustime_fst.evaluation import report
from eustime_fst.evaluation.gold_files import FORMATS, find_gold, score
from eustime_fst.formats.tagged.folders import is_manifest


@click.command("eval")
@click.argument("paths", nargs=-1, required=True, metavar="GOLD...", type=click.Path(exists=True))
@click.option("--from", "source", type=click.Choice(FORMATS), help="Default: by extension.")
@click.option(
    "--to",
    type=click.Choice(["pretty", "jsonl"]),
    default="pretty",
    help="Default: by the extension of -o, else pretty.",
)
@click.option("-o", "--output", type=click.Path(dir_okay=False), help="Write here.")
@click.option("--errors", is_flag=True, help="List each mismatch before the scores.")
@click.option("--gold-tokens", is_flag=True, help="Keep the tokens and sentences of CoNLL-U.")
@click.option("--dct", metavar="DATE", help="The date of documents without their own.")
@pipeline_options
def command(**given: Any) -> None:
    """Score the tagger on labelled files. Each GOLD, a file or a folder of files, gets its own scores.

    CoNLL-U is scored by the CoNLL 2018 measures, and JSONL spans, TimeML and NAF by TempEval-3's.

    \b
    Example:
      eustime eval --errors gold.conllu
    """
    output = None if given["output"] == "-" else given["output"]
    try:
        sets = [find_gold(path, given["source"]) for path in given["paths"] if not is_manifest(path)]
    except ValueError as error:
        raise click.UsageError(str(error)) from None
    if output:
        refuse_overwriting(
            output, [given["lexicon"], given["weights"], *(f for gold in sets for f in gold.files)]
        )
    layout = output_format(output, ("jsonl", "json"), given["to"]) or "pretty"
    render, dct = report.pretty if layout == "pretty" else report.jsonl, document_date(given)
    lines: list[str] = []
    status = 0
    for gold in sets:
        try:
            lines += render(
                gold.path, score(gold, settings(given), dct, given["gold_tokens"]), given["errors"]
            )
        except InputError as error:
            click.echo(error, err=True)
            status = 1
    if lines:
        write_report(lines, output, layout, "backslashreplace")
    raise click.exceptions.Exit(status)
