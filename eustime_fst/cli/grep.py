from __future__ import annotations

from collections.abc import Iterable
from typing import Any
from unicodedata import normalize

import click

from eustime_fst.cli.inputs import Inputs, input_options, jobs_option
from eustime_fst.cli.options import output_option, pipeline_options, settings
from eustime_fst.cli.output_names import output_format
from eustime_fst.corpus.reports import TABLES, write_report
from eustime_fst.formats.table_rows import Row, plain_lines, sheet_lines, table_lines
from eustime_fst.workbench import concordance
from eustime_fst.workbench.search import KEYS, Hit, Query, Search


@click.command("grep")
@click.argument("pattern")
@input_options
@click.option("-c", "--count", is_flag=True, help="List the matches by frequency.")
@click.option(
    "--by",
    type=click.Choice(KEYS),
    help="Count lemmas (the default), written forms, or forms that end in the last word's lemma.",
)
@click.option("--around", type=click.IntRange(0, 20), metavar="N", help="Count N tokens on each side too.")
@click.option("--outside-times", is_flag=True, help="Leave out the matches that a time expression covers.")
@click.option("--width", type=click.IntRange(0, 2000), default=40, metavar="N", help="Context. Default: 40.")
@click.option("--to", type=click.Choice(["pretty", "tsv"]), help="Default: pretty on a terminal, else tsv.")
@output_option
@jobs_option
@pipeline_options
def command(pattern: str, count: bool, width: int, to: str | None, **given: Any) -> int:
    """Search documents by lemma and tag, or count the matches.

    PATTERN is a lemma, a pattern of the cascade's language, or a saved search: lemmas, terms, missed-times.

    \b
    Examples:
      eustime grep etxe corpus/
      eustime grep '[@weekday] [arte]' news.jsonl
      eustime grep --count terms corpus/
    """
    if not count and (given["by"] or given["around"]):
        raise click.UsageError("--by and --around need --count")
    inputs = Inputs(given)
    layout = output_format(inputs.output, TABLES, to) or ("pretty" if inputs.on_screen else None)
    query = Query(normalize("NFC", pattern.strip()), given["by"], given["around"], given["outside_times"])
    search, corpus = Search(settings(given), query, width), inputs.corpus()
    rows: Iterable[Row]
    if count:
        rows = concordance.frequency_list(search, corpus)
    else:
        rows = hits = concordance.hits(search, corpus)
    if layout == "pretty" and not count:
        lines = concordance.aligned(hits, width, inputs.colour)
    elif layout in ("csv", "jsonl", "json"):
        lines = table_lines(("count", "match") if count else Hit._fields, rows, layout)
    elif layout and not to and inputs.output:
        # A context often opens with a quotation mark, which would swallow a spreadsheet's next rows.
        lines = sheet_lines(rows, "\t")
    else:
        lines = plain_lines(rows)
    write_report(lines, inputs.output, layout)
    return 1 if corpus.problems else 0
