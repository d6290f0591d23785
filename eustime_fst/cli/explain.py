from __future__ import annotations

from typing import Any

import click

from eustime_fst.cli.options import document_date, load_pipeline, output_option, pipeline_options
from eustime_fst.cli.output_names import output_format
from eustime_fst.corpus.reports import write_report
from eustime_fst.formats.reading import without_surrogates


@click.command("explain")
@click.argument("words", metavar="TEXT", nargs=-1, required=True)
@click.option("--dct", metavar="DATE", help="The text's date: 2024-03-13, or today.")
@output_option
@pipeline_options
def command(words: tuple[str, ...], output: str | None, **given: Any) -> None:
    """Show how a word or a sentence is analysed, rule by rule.

    \b
    Examples:
      eustime explain zuhaitzetik
      eustime explain --dct 2024-03-13 "Datorren ostiralean lan egingo dut."
    """
    from eustime_fst.workbench.explaining.explainer import Explainer

    text = without_surrogates(" ".join(words))
    if not text.strip():
        raise click.UsageError("nothing to explain: give a word or a sentence")
    output_format(output, ())
    date = document_date(given)
    write_report(Explainer(load_pipeline(given)).explain(text, date), output, None)
