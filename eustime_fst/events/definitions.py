"""What the tables of `fst/events/` tell the event layer about single words."""

from __future__ import annotations

from sys import intern
from typing import TYPE_CHECKING

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.events.allowed_values import READING, TLINKS, VALUES
from eustime_fst.grammar.compiled_cascade import ROLE

if TYPE_CHECKING:
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar

#: Tests, each with the value of a token that passes it.
Scale = tuple[tuple[int, str], ...]

_SCALES = VALUES | READING | {"time": (*TLINKS, "NONE"), "object": TLINKS}


class Definitions:
    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self.scales: dict[str, Scale] = dict.fromkeys(_SCALES, ())
        roles = {word.value: word for word in cascade.event_words if word.scale == ROLE}
        for scale, value, test, source, line in (word for word in cascade.event_words if word.scale != ROLE):
            if scale not in _SCALES:
                raise GrammarError(
                    f"there is no scale {scale}{near_miss(scale, _SCALES)}", grammar.path(source), line
                )
            if value not in _SCALES[scale]:
                cause = f"{scale} is one of {', '.join(_SCALES[scale])}, not {value}"
                raise GrammarError(cause, grammar.path(source), line)
            self.scales[scale] += ((test, intern(value)),)  # interned strings compare by address
        known = []

        def required(role: str) -> int:
            known.append(role)
            if role not in roles:
                place = grammar.path("fst/events/roles.tsv"), 1
                raise GrammarError(f"events need a test for the role {role}{near_miss(role, roles)}", *place)
            return roles[role].test

        self.finite = required("finite")
        self.aspectless = required("aspectless")
        self.may_modify = required("may-modify")
        self.pause = required("pause")
        self.joiner = required("joiner")
        self.opener = required("opener")
        self.closer = required("closer")
        self.quote_end = required("quote-end")
        self.adder = required("adder")
        self.comparer = required("comparer")
        self.modifier = required("modifier")
        self.bare = required("bare")
        self.core = required("core")
        self.follower = required("follower")
        self.setting = required("setting")
        self.argument = required("argument")
        self.partitive = required("partitive")
        self.phased = required("phased")
        self.host = required("host")
        self.happening = required("happening")
        self.scheduler = required("scheduler")
        self.deadline = required("deadline")
        self.same_time = required("same-time")
        for role, word in roles.items():
            if role not in known and word.source.endswith(".tsv"):
                raise GrammarError(
                    f"there is no role {role}{near_miss(role, known)}", grammar.path(word.source), word.line
                )
