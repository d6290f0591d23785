"""Finite-state morphological analysis and temporal tagging of Basque.

Only the names in `__all__` are public. This file stands above every folder, and none imports from it.
"""

from eustime_fst import _old_pickles  # noqa: F401
from eustime_fst.errors import EustimeError, GrammarError, InputError, NetError
from eustime_fst.model import Doc, Document, Entity, Event, Foreign, Link, Mwu, Reading, Signal, Timex, Token
from eustime_fst.pipeline import Pipeline, load

__all__ = [
    "Doc",
    "Document",
    "Entity",
    "EustimeError",
    "Event",
    "Foreign",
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


def _notebook_view(self: Doc) -> str:
    from eustime_fst.formats.html import notebook_frame

    return notebook_frame(self)


Doc._repr_html_ = _notebook_view  # type: ignore[attr-defined]
