"""One difference between two analyses of a text."""

from __future__ import annotations

from typing import NamedTuple

Span = tuple[int, int]

#: In the order of the pipeline, so that a cause comes before its effects. The first four are `tokens`.
LAYERS = (
    "tokens",
    "sentences",
    "readings",
    "chosen",
    "mwus",
    "timex",
    "signals",
    "entities",
    "events",
    "links",
)


class Change(NamedTuple):
    layer: str
    kind: str
    #: What the changes that are counted together share, such as a rule or a lemma.
    what: str
    #: The stretches of the text to mark.
    spans: tuple[Span, ...]
    #: This case in full. None is the side that has nothing.
    old: str | None
    new: str | None


def arrow(old: object, new: object) -> str:
    return f"{old or 'none'} -> {new or 'none'}"


def either(old: str, new: str) -> str:
    """One name, or both if they differ."""
    return old if old == new else arrow(old, new)
