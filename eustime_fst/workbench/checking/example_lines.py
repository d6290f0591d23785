"""The one spelling of an example: `yes` or `no`, a text with brackets, and after an arrow what it yields."""

from __future__ import annotations

import re
from typing import NamedTuple

from eustime_fst.grammar.compiler.rule_files import Line

#: The document date of the cascade's examples: a Wednesday.
EXAMPLE_DATE = "2024-03-13"


class Result(NamedTuple):
    line: Line
    #: What differs, or None if the example holds.
    fault: str | None


def arrow(line: Line) -> tuple[str, list[str]]:
    """The left side, and the comma-separated list on the right."""
    sides = re.split(r"\s+->(?:\s+|$)", line.text)
    if len(sides) != 2:
        raise line.error("this example needs one ->")
    return sides[0], [form for form in re.split(r",\s+", sides[1]) if form]


def listed(items: object) -> str:
    return ", ".join(map(str, items)) if isinstance(items, list) and items else "nothing"


def bracketed(marked: str) -> tuple[str, list[tuple[int, int]]]:
    """A text without its brackets, and the stretches that they held."""
    text, spans = "", []
    for number, piece in enumerate(re.split(r"\[([^\]]*)\]", marked)):
        if number % 2:
            spans.append((len(text), len(text) + len(piece)))
        text += piece
    return text, spans


def parts(line: Line) -> tuple[str, list[tuple[int, int]], list[str] | None]:
    """The text, its bracketed stretches, and what follows the arrow if there is one."""
    marked, yields = arrow(line) if re.search(r"\s->(\s|$)", line.text) else (line.text, None)
    return *bracketed(marked), yields
