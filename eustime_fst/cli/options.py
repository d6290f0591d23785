"""The options that several commands share, and what they say."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import click

from eustime_fst.corpus.sources import is_among
from eustime_fst.errors import InputError
from eustime_fst.grammar.sources import Grammar
from eustime_fst.model import DEFAULT_LAYERS
from eustime_fst.pipeline import Pipeline
from eustime_fst.pipeline.date_words import DateWords, own_words
from eustime_fst.pipeline.document_dates import own_dct
from eustime_fst.settings import CHOICES, Settings, make_settings, parse_layers

Function = TypeVar("Function", bound=Callable[..., Any])
#: A command's options by name.
Given = Mapping[str, Any]


def together(*options: Callable[[Function], Function]) -> Callable[[Function], Function]:
    def add(function: Function) -> Function:
        for option in reversed(options):
            function = option(function)
        return function

    return add


output_option = click.option(
    "-o", "--output", type=click.Path(dir_okay=False), help="Write here instead of standard output."
)


class GrammarPath(click.Path):
    """A table of words or a grammar folder. One who gives it a lexc file is told where that belongs."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if str(value).lower().endswith(".lexc") and os.path.isfile(value):
            advice = "compile it alone with `eustime build FILES -o NAME.net`"
            advice += ", or put it in fst/morphotactics/ of a folder that `eustime init` makes"
            self.fail(f"{value} is a lexc file; {advice}", param, ctx)
        return super().convert(value, param, ctx)


def _grammar(context: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
    """Tell of the files that nothing reads, to those who never run `build`."""
    if value is not None and not context.resilient_parsing:
        from eustime_fst.grammar.folder_review import unread_files

        for finding in unread_files(Grammar(value)):
            click.echo(finding._replace(is_mistake=False), err=True)
    return value


grammar_option = click.option(
    "--grammar",
    type=GrammarPath(exists=True, file_okay=False),
    callback=_grammar,
    help="Your own grammar folder.",
)
grammar_options: Callable[[Any], Any] = together(
    click.option(
        "--lexicon",
        type=GrammarPath(exists=True, dir_okay=False),
        help="Your own words: a table with the columns lemma and category.",
    ),
    grammar_option,
)
language_option = click.option(
    "--language",
    type=click.Choice(CHOICES["language"]),
    help="auto, the default, leaves foreign sentences alone; with eu all is Basque.",
)
pipeline_options: Callable[[Any], Any] = together(
    grammar_options,
    click.option(
        "--prefer",
        type=click.Choice(CHOICES["prefer"]),
        help="What places a bare weekday or month before or after the document's date.",
    ),
    click.option("--genre", type=click.Choice(CHOICES["genre"]), help="What relative dates count from."),
    click.option(
        "--tagger", type=click.Choice(CHOICES["tagger"]), help="What chooses among a word's readings."
    ),
    click.option(
        "--weights",
        type=click.Path(exists=True, dir_okay=False),
        help="Your own tagger or entity model, made by train.",
    ),
    language_option,
)


def layer_list(context: click.Context, parameter: click.Parameter, value: str) -> tuple[str, ...]:
    try:
        return parse_layers(value.replace(",", " ").split() or [","])
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


def settings(given: Given, layers: Iterable[str] = DEFAULT_LAYERS) -> Settings:
    """What `pipeline_options` say."""
    names = ("lexicon", "grammar", "weights", *CHOICES)
    return make_settings(layers=layers, **{name: given.get(name) for name in names})


def load_pipeline(given: Given, layers: Iterable[str] = DEFAULT_LAYERS) -> Pipeline:
    return Pipeline(settings(given, layers))


def date_words(given: Given) -> DateWords | None:
    return own_words(Grammar(given["grammar"])) if given.get("grammar") else None


def document_date(given: Given) -> str | None:
    if (value := given["dct"]) is None:
        return None
    from datetime import date

    try:
        day = date.today() if value.strip().lower() == "today" else value
        return own_dct(day, given.get("date_order"), date_words(given))
    except InputError as error:
        raise click.BadParameter(error.cause, param_hint="'--dct'") from None


def refuse_overwriting(output: str | None, inputs: Iterable[str | int | None]) -> None:
    """None is standard output."""
    if is_among(1 if output is None else output, inputs):
        raise click.UsageError(f"{output or 'the output'} is also an input; write somewhere else")
