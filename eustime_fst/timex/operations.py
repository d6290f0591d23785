"""The `do` language of the time rules: its vocabulary, and the parser that checks a line against it."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from eustime_fst.errors import near_miss

Argument = str | int | float
#: An operation's name and arguments, with every capture filled in.
Operation = tuple[Argument, ...]

UNKNOWN = "X"

#: The designator of each unit in a duration, from the longest down. Those after a T are clock units.
UNITS = {
    "millennium": "ME", "century": "C", "decade": "DE", "year": "Y", "half": "H", "quarter": "Q",
    "SP": "SP", "SU": "SU", "AU": "AU", "WI": "WI", "month": "M", "week": "W", "weekend": "WE", "day": "D",
    "GA": "TGA", "MO": "TMO", "AF": "TAF", "EV": "TEV", "NI": "TNI", "DT": "TDT",
    "hour": "TH", "minute": "TM", "second": "TS",
}  # fmt: skip

#: Calendar operations apply from the coarsest field to the finest.
RANKS = {
    "millennium": 0, "century": 1, "decade": 2, "short-decade": 2, "year": 3, "short-year": 3,
    "half": 4, "quarter": 4, "period": 4, "month": 5, "week": 6, "weekend": 7, "day": 8, "weekday": 9,
    "part": 10, "hour": 11, "minute": 12, "second": 13,
}  # fmt: skip

SHIFTS = (
    "millennium", "century", "decade", "year", "half", "quarter", "month", "week", "day", "hour", "minute",
)  # fmt: skip
MODS = (
    "START", "MID", "END", "APPROX", "LESS_THAN", "MORE_THAN", "EQUAL_OR_LESS", "EQUAL_OR_MORE",
    "BEFORE", "AFTER", "ON_OR_BEFORE", "ON_OR_AFTER",
)  # fmt: skip
RELATIONS = (
    "BEFORE", "AFTER", "IBEFORE", "IAFTER", "INCLUDES", "IS_INCLUDED", "SIMULTANEOUS",
    "BEGINS", "BEGUN_BY", "ENDS", "ENDED_BY", "MEASURE", "RANGE",
)  # fmt: skip

NUMBER, AMOUNT, WORD, CAPTURE = "a number", "a number or X", "a word", "a capture"
Kind = str | Collection[str]

#: What each operation takes. `digits` repeats its last argument.
SIGNATURES: dict[str, tuple[Kind, ...]] = {
    # Building a meaning out of others.
    "join": (),
    "cut": (CAPTURE,),
    "digits": (CAPTURE, (*RANKS, "skip")),
    "add-up": (),
    "multiply": (),
    # Points.
    "set": (RANKS, WORD),
    "add": (SHIFTS, NUMBER),
    "nth": (("year", "month", "week", "weekend", "weekday", "day"), NUMBER),
    "seek": (("next", "last", "this"),),
    "lean": (("past", "future", "ahead", "near"),),
    "anchor": (("always", "near", "needed", "parallel", "none"),),
    "mark": (("bc", "fiscal", "dial", "generic"),),
    "zone": (WORD,),
    "value": (("DATE", "TIME", "DURATION", "SET"), WORD),
    # Lengths and recurrences.
    "length": (AMOUNT, UNITS),
    "extend": (NUMBER,),
    "offset": (("back", "ahead"),),
    "reach": (("back", "ahead"),),
    "edge": (("first", "last"),),
    "recur": (),
    "every": (AMOUNT, UNITS),
    "quant": (WORD,),
    "freq": (AMOUNT,),
    "freq-length": (AMOUNT, UNITS),
    "mod": (MODS,),
    # Groups and signals.
    "group": (("range", "list", "frame"),),
    "relation": (RELATIONS,),
}


class Slot(NamedTuple):
    """``$capture:class|default``. The class is the capture's name unless one is given."""

    capture: str
    word_class: str
    default: Argument | None
    #: Written ``-$capture``.
    is_negated: bool


class Statement(NamedTuple):
    """An operation with its slots still open. A slot that stands alone has the name `use`."""

    name: str
    arguments: tuple[Argument | Slot, ...]


def literal(word: str) -> Argument:
    """A word of a `do` line or a table, as a number if it is one."""
    if not word[-1:].isdigit():
        return word
    try:
        return float(word) if "." in word else int(word)
    except ValueError:
        return word


def check(name: str, arguments: tuple[Argument | Slot, ...], tables: Mapping[str, Collection[str]]) -> None:
    """Raises ValueError unless the arguments suit the operation. `tables` lists the named values."""
    if name not in SIGNATURES:
        raise ValueError(f"unknown operation {name}{near_miss(name, SIGNATURES)}")
    kinds = SIGNATURES[name]
    if name == "digits":
        kinds += kinds[-1:] * (len(arguments) - len(kinds))
    if len(arguments) != len(kinds):
        raise ValueError(f"{name} takes {len(kinds)} argument(s), not {len(arguments)}")
    if name == "set" and isinstance(arguments[0], str):
        kinds = (RANKS, tables.get(arguments[0], NUMBER))
    elif name == "zone":
        kinds = (tables["zone"],)
    for kind, argument in zip(kinds, arguments, strict=True):
        if isinstance(argument, Slot) or kind == WORD:
            continue
        if not isinstance(kind, str):
            if argument not in kind:
                raise ValueError(f"{name} does not take {argument}{near_miss(str(argument), kind)}")
        elif kind == CAPTURE or (isinstance(argument, str) and (kind, argument) != (AMOUNT, UNKNOWN)):
            raise ValueError(f"{name} needs {kind}, not {argument}")


def parse(text: str, tables: Mapping[str, Collection[str]]) -> list[Statement]:
    """The statements of a `do` line. Raises ValueError, with the cause, on a mistake."""
    statements = []
    for source in text.split(";"):
        words = source.split()
        if not words:
            continue
        if words[0][0] == "$":
            if len(words) > 1:
                raise ValueError(f"expected ; after {words[0]}")
            statements.append(Statement("use", (_slot(words[0]),)))
            continue
        arguments = tuple([_slot(word) if "$" in word[:2] else literal(word) for word in words[1:]])
        check(words[0], arguments, tables)
        statements.append(Statement(words[0], arguments))
    return statements


def _slot(word: str) -> Slot:
    name, _, default = word.removeprefix("-")[1:].partition("|")
    capture, _, word_class = name.partition(":")
    if not capture:
        raise ValueError("$ needs the name of a capture")
    return Slot(capture, word_class or capture, literal(default) if default else None, word[0] == "-")
