"""How the event layer came to its results, for `check` and `explain`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

#: Of characters.
Span = tuple[int, int]


class Mention(NamedTuple):
    """An event as the rules know it. Other words are known by their tokens."""

    attributes: dict[str, str]
    governor: int | None
    partner: int | None
    content: int | None
    anchor: str | None
    #: The first and the last token of its subject phrase, and of its stretch.
    subject: tuple[int, int] | None
    stretch: tuple[int, int]


@dataclass
class Trace:
    #: By token.
    mentions: dict[int, Mention] = field(default_factory=dict)
    #: Each answer of a clause rule: the rule's number, the words in question, and the word that it gave.
    answers: list[tuple[int, Span, Span | None]] = field(default_factory=list)
