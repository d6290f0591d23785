"""Finite-state morphological analysis and temporal tagging of Basque."""

from eustime_fst import _old_pickles  # noqa: F401
from eustime_fst.errors import EustimeError, GrammarError, InputError, NetError
from eustime_fst.model import Doc, Document, Event, Link, Mwu, Reading, Signal, Timex, Token
from eustime_fst.pipeline import Pipeline, load

__all__ = [
    "Doc",
    "Document",
    "EustimeError",
    "Event",
    "GrammarError",
    "InputError",
    "Link",
    "Mwu",
    "NetError",
    "Pipeline",
    "Reading",
    "Signal",
    "Timex",
    "Token",
    "load",
]
