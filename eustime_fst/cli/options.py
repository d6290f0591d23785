"""Options that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click

Function = TypeVar("Function", bound=Callable[..., Any])

grammar_option = click.option(
    "--grammar", type=click.Path(exists=True, file_okay=False), help="Your own grammar folder."
)


def grammar_options(function: Function) -> Function:
    """Add --lexicon and --grammar, the arguments of `load` of the same names."""
    lexicon = click.option(
        "--lexicon",
        type=click.Path(exists=True, dir_okay=False),
        help="Your own words: a table with the columns lemma and category.",
    )
    return lexicon(grammar_option(function))
