"""The one-token definitions by which the grammar tells the event layer about words."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.events.attribute_values import TLINKS, VALUES

if TYPE_CHECKING:
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar

Passes = Callable[[int, int], bool]
#: Tests, each with the value of a token that passes it.
Scale = tuple[tuple[int, str], ...]

_SCALES = VALUES | {"time": (*TLINKS, "NONE"), "object": TLINKS}


def read(scale: Scale, passes: Passes, token: int, default: str = "") -> str:
    """The value of the first test that the token passes."""
    for test, value in scale:
        if passes(token, test):
            return value
    return default


class Definitions:
    """`$EvTense-PAST` puts a value on the scale `tense`; the other names are fixed."""

    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self.scales: dict[str, Scale] = dict.fromkeys(_SCALES, ())
        for name, test in cascade.tests.items():
            if found := re.fullmatch(r"Ev([A-Z][a-z]+)-(.+)", name):
                scale, value = found[1].lower(), found[2]
                if scale not in _SCALES:
                    raise _error(grammar, name, f"there is no scale {scale}{near_miss(scale, _SCALES)}")
                if value not in _SCALES[scale]:
                    raise _error(grammar, name, f"{scale} is one of {', '.join(_SCALES[scale])}, not {value}")
                self.scales[scale] += ((test, value),)

        def required(name: str) -> int:
            if name not in cascade.tests:
                raise _error(grammar, name, f"events need ${name}, defined as a single test")
            return cascade.tests[name]

        self.finite = required("EvFinite")
        self.aspectless = required("EvAspectless")
        self.may_modify = required("EvMayModify")
        self.pause = required("EvPause")
        self.joiner = required("EvJoiner")
        self.opener = required("EvOpener")
        self.closer = required("EvCloser")
        self.quote_end = required("EvQuoteEnd")
        self.adder = required("EvAdder")
        self.comparer = required("EvComparer")
        self.modifier = required("EvModifier")
        self.bare = required("EvBare")
        self.core = required("EvCore")
        self.follower = required("EvFollower")
        self.setting = required("EvSetting")
        self.argument = required("EvArgument")
        self.partitive = required("EvPartitive")
        self.phased = required("EvPhased")
        self.host = required("EvHost")
        self.happening = required("EvHappening")
        self.scheduler = required("EvScheduler")
        self.deadline = required("EvDeadline")
        self.same_time = required("EvSameTime")


def _error(grammar: Grammar, name: str, cause: str) -> GrammarError:
    """The compiled cascade keeps no place for a definition, so look for it."""
    from eustime_fst.grammar.compiler.rule_files import read_blocks

    for block in read_blocks(grammar, "fst/cascade/*.rules", ("level", "define", "rule")):
        if block.keyword == "define" and block.named()[0] == name:
            return GrammarError(cause, block.header.path, block.header.number)
    return GrammarError(cause, (grammar.folder or grammar.shipped) / "fst" / "cascade")
