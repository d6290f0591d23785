"""What the tables of `fst/events/` tell the event layer about single words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.events.allowed_values import ROLES, SCALES
from eustime_fst.events.rules.word_tests import WordTests
from eustime_fst.grammar.compiled_cascade import ROLE

if TYPE_CHECKING:
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar


class Definitions:
    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self._grammar = grammar
        self.roles = {word.value: word for word in cascade.event_words if word.scale == ROLE}
        self._used: set[str] = set()
        scales: dict[str, list[tuple[int, str]]] = {name: [] for name in SCALES}
        for scale, value, test, source, line in (word for word in cascade.event_words if word.scale != ROLE):
            if scale not in SCALES:
                raise GrammarError(
                    f"there is no scale {scale}{near_miss(scale, SCALES)}", grammar.path(source), line
                )
            if value not in SCALES[scale]:
                cause = f"{scale} is one of {', '.join(SCALES[scale])}, not {value}"
                raise GrammarError(cause, grammar.path(source), line)
            scales[scale].append((test, value))
        self.words = WordTests(scales, self.role)

    def role(self, name: str) -> int:
        """Its test."""
        self._used.add(name)
        if name not in self.roles:
            place = self._grammar.path("fst/events/roles.tsv"), 1
            raise GrammarError(f"events need a test for the role {name}{near_miss(name, self.roles)}", *place)
        return self.roles[name].test

    def refuse_unused_roles(self) -> None:
        """One that a user adds, and that neither the code nor a clause rule tests, is a mistyped one."""
        for role, word in self.roles.items():
            path = self._grammar.path(word.source)
            if role not in self._used | set(ROLES) and word.source.endswith(".tsv"):
                raise GrammarError(f"there is no role {role}{near_miss(role, ROLES)}", path, word.line)
