"""The operations that the `do` lines of the time rules may use, and what each takes."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from eustime_fst.grammar.do_lines import AMOUNT, CAPTURE, NUMBER, WORD, Argument, Kind, Language, Signature

#: An operation's name and arguments, with every capture filled in.
Operation = tuple[Argument, ...]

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
    "part": 10, "hour": 11, "minute": 12, "second": 13, "east": 14, "west": 14,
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

#: All but the three that `time_language` adds.
_KINDS: dict[str, tuple[Kind, ...]] = {
    # Building a meaning out of others.
    "join": (),
    "cut": (CAPTURE,),
    "only": (CAPTURE,),
    "add-up": (),
    "multiply": (),
    # Points.
    "add": (SHIFTS, NUMBER),
    "nth": (("year", "month", "week", "weekend", "weekday", "day"), NUMBER),
    "widen": (("week", "weekend"),),
    "seek": (("next", "last", "this"),),
    "lean": (("past", "future", "until", "ahead", "near"),),
    "anchor": (("always", "near", "needed", "told", "story", "parallel", "none"),),
    "mark": (("bc", "ad", "fiscal", "dial", "settled", "generic", "aside", "birth", "doubtful", "rule"),),
    "value": (("DATE", "TIME", "DURATION", "SET"), WORD),
    # Lengths and recurrences.
    "length": (AMOUNT, UNITS),
    "extend": (NUMBER,),
    "scale": (NUMBER,),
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


def time_language(tables: Mapping[str, Collection[str]]) -> Language:
    """`tables` lists the named values, by field."""
    signatures = {name: Signature(kinds) for name, kinds in _KINDS.items()}
    signatures["digits"] = Signature((CAPTURE, (*RANKS, "skip")), repeats=True)
    signatures["set"] = Signature(
        (RANKS, lambda given: tables.get(given[0], NUMBER) if isinstance(given[0], str) else WORD)
    )
    signatures["zone"] = Signature((tables["zone"],))
    return Language(signatures, fills=True)
