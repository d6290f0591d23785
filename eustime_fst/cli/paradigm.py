from __future__ import annotations

from unicodedata import normalize

import click

from eustime_fst.cli.options import grammar_options, output_option
from eustime_fst.cli.output_names import output_format
from eustime_fst.corpus.reports import TABLES, write_report, write_table
from eustime_fst.grammar.store import announce
from eustime_fst.pipeline import load


@click.command("paradigm")
@click.argument("lemma")
@click.argument("tags", metavar="[TAG]...", nargs=-1)
@click.option(
    "--to",
    type=click.Choice(["pretty", "tsv"]),
    default="pretty",
    help="Default: by the extension of -o, else pretty.",
)
@output_option
@grammar_options
def command(
    lemma: str,
    tags: tuple[str, ...],
    to: str,
    output: str | None,
    lexicon: str | None,
    grammar: str | None,
) -> None:
    """Show a lemma's inflection tables. With tags, show only the cells that have them all.

    \b
    Examples:
      eustime paradigm etxe
      eustime paradigm edun IND PRES
    """
    from eustime_fst.workbench.paradigm import as_rows, as_text, paradigm

    layout = output_format(output, TABLES, to) or "pretty"
    lemma = normalize("NFC", lemma)
    tables, is_guess = paradigm(load(lexicon, grammar).engine, lemma, [tag.upper() for tag in tags])
    if is_guess:
        announce(f"{lemma} is not in the lexicon; these forms are the guesser's")
    if layout == "pretty":
        write_report(as_text(tables), output, None)
    else:
        write_table(("table", "row", "column", "form"), as_rows(tables), output, layout)
