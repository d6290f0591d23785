from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from eustime_fst.cli.inputs import Inputs, input_options, jobs_option
from eustime_fst.cli.options import (
    Function,
    Given,
    grammar_options,
    load_pipeline,
    output_option,
    refuse_overwriting,
)
from eustime_fst.cli.output_names import output_format
from eustime_fst.corpus.reports import TABLES, write_table
from eustime_fst.grammar.store import announce
from eustime_fst.pipeline import Pipeline
from eustime_fst.workbench.new_words import tables
from eustime_fst.workbench.new_words.hunspell import import_hunspell
from eustime_fst.workbench.new_words.missing import survey
from eustime_fst.workbench.new_words.suggestions import Suggester, Suggestion
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

#: The formats that --lexicon reads.
_LEXICONS = ("tsv", "csv")


def _tools(given: Given) -> tuple[Pipeline, Suggester]:
    pipeline = load_pipeline({**given, "tagger": "rules"})
    return pipeline, Suggester(ParsedGrammar(pipeline.grammar), pipeline.engine)


def _survey(inputs: Inputs, least: int) -> tuple[Suggester, list[Suggestion], int]:
    """The lemmas whose forms occur at least so often, and the exit status."""
    (pipeline, suggester), corpus = _tools(inputs.given), inputs.corpus()
    words, unknown, foreign, found = survey(pipeline, suggester, corpus, inputs.given["foreign"])
    if corpus.problems and not words:
        raise click.exceptions.Exit(1)
    share = unknown.total() / max(words, 1)
    announce(f"{unknown.total():,} of {words:,} words are unknown ({share:.2%}), in {len(unknown):,} forms")
    if foreign:
        announce(
            f"{foreign:,} of them are left out, in sentences of mostly unknown words; --foreign keeps them"
        )
    return suggester, [row for row in found if row.total >= least], int(corpus.problems > 0)


def _least(default: int) -> Callable[[Function], Function]:
    text = f"Leave out a lemma whose forms occur less often. Default: {default}."
    return click.option(
        "--min-count", "least", type=click.IntRange(1), default=default, metavar="N", help=text
    )


_foreign = click.option("--foreign", is_flag=True, help="Keep the words that look foreign.")


@click.group("lexicon")
def command() -> None:
    """Find the words that the lexicon lacks. Make a table of them for --lexicon.

    \b
    Example:
      eustime lexicon suggest corpus/ -o words.tsv
    """


@command.command()
@input_options
@_least(1)
@_foreign
@output_option
@jobs_option
@grammar_options
def missing(least: int, **given: Any) -> int:
    """List a corpus's unknown words by frequency, under their likely lemmas.

    \b
    Example:
      eustime lexicon missing corpus/ | head
    """
    inputs = Inputs(given)
    layout = output_format(inputs.output, TABLES) or "tsv"
    _, found, status = _survey(inputs, least)
    write_table(*tables.missing(found), inputs.output, layout)
    return status


@command.command()
@input_options
@_least(2)
@_foreign
@output_option
@jobs_option
@grammar_options
def suggest(least: int, **given: Any) -> int:
    """Write rows for --lexicon, each with the class that best explains the word's forms. Read them first.

    \b
    Example:
      eustime lexicon suggest corpus/ -o words.tsv
    """
    inputs = Inputs(given)
    layout = output_format(inputs.output, _LEXICONS) or "tsv"
    suggester, found, status = _survey(inputs, least)
    write_table(*tables.suggested(found, suggester, given["foreign"]), inputs.output, layout)
    return status


@command.command("import")
@click.option(
    "--hunspell",
    required=True,
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A .dic file, with its .aff file beside it.",
)
@output_option
@grammar_options
def import_(hunspell: Path, output: str | None, **given: Any) -> None:
    """Turn a dictionary of yours into rows for --lexicon. Its licence goes with them.

    \b
    Example:
      eustime lexicon import --hunspell my-words.dic -o words.tsv
    """
    if output:
        refuse_overwriting(
            output, [given["lexicon"], *(str(hunspell.with_suffix(end)) for end in (".dic", ".aff"))]
        )
    layout = output_format(output, _LEXICONS) or "tsv"
    found, entries = import_hunspell(hunspell, _tools(given)[1])
    write_table(*tables.imported(found), output, layout)
    announce(f"{entries:,} entries gave {len(found):,} new lemmas")
