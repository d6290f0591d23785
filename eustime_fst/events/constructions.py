"""Runs the `do` lines of the event levels' matches, which make the mentions."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from eustime_fst.events.definitions import Definitions, read
from eustime_fst.events.mentions import Bond, Mention
from eustime_fst.events.programs import Sources, Step

if TYPE_CHECKING:
    from eustime_fst.cascade import Cascade
    from eustime_fst.core.batch import Batch, Match
    from eustime_fst.grammar import Grammar

LEVEL_PREFIX = "event-"

#: The token of each capture.
Captured = dict[str, int]


class Findings:
    """What the rules have found in a batch. Each public method is the operation of its name."""

    def __init__(self, batch: Batch, definitions: Definitions, barred: set[int]) -> None:
        self.mentions: dict[int, Mention] = {}
        self.bonds: list[Bond] = []
        self.heads: dict[tuple[int, int], int] = {}
        self._passes, self._definitions, self._scales = batch.passes, definitions, definitions.scales
        self._barred = barred

    def skip(self, match: Match, _: Captured, __: Step) -> bool:
        self._barred.update(range(match.start, match.end))
        return True

    def event(self, _: Match, captured: Captured, step: Step) -> bool:
        token = captured.get(step.captures[0])
        if token is None or token in self.mentions:
            return True
        if token in self._barred:
            return False
        mention = self.mentions[token] = Mention(token)
        passes, scales = self._passes, self._scales
        mention.pos = step.constants[0] if step.constants else read(scales["pos"], passes, token, "OTHER")
        mention.class_ = read(scales["class"], passes, token, "OCCURRENCE")
        return True

    def needs(self, _: Match, captured: Captured, step: Step) -> bool:
        return captured.get(step.captures[0]) in self.mentions

    def head(self, match: Match, captured: Captured, step: Step) -> bool:
        if mention := self.mentions.get(captured.get(step.captures[0], -1)):
            self.heads[match.start, match.end] = mention.token
            mention.last = max(mention.last, match.end - 1)
            # The rest of a verb group holds no event of its own.
            self._barred.update(range(mention.token + 1, match.end))
        return True

    def finite(self, _: Match, captured: Captured, step: Step) -> bool:
        mention, auxiliary = (
            self.mentions.get(captured.get(step.captures[0], -1)),
            captured.get(step.captures[1]),
        )
        if mention is None or auxiliary is None:
            return True
        passes, scales = self._passes, self._scales
        mention.pos = "VERB"
        mention.tense = read(scales["tense"], passes, auxiliary, "PRESENT")
        mention.clause = read(scales["clause"], passes, auxiliary, "MAIN")
        if passes(auxiliary, self._definitions.aspectless):
            mention.aspect = "NONE"
            mention.modality = read(scales["modality"], passes, auxiliary, mention.modality)
        elif len(step.captures) > 2 and step.captures[2] in captured:
            mention.aspect = read(scales["aspect"], passes, captured[step.captures[2]], "-PERFECT")
        else:
            mention.aspect = read(scales["aspect"], passes, mention.last, "-PERFECT")
        return True

    def _pair(self, captured: Captured, step: Step) -> tuple[Mention, Mention] | None:
        first = self.mentions.get(captured.get(step.captures[0], -1))
        second = self.mentions.get(captured.get(step.captures[1], -1))
        return None if first is None or second is None or first is second else (first, second)

    def absorb(self, _: Match, captured: Captured, step: Step) -> bool:
        if pair := self._pair(captured, step):
            mention, other = pair
            del self.mentions[other.token]
            self._barred.add(other.token)
            mention.last = max(mention.last, other.last)
            mention.clause = other.clause
            if other.polarity == "NEG":
                mention.polarity = "NEG"
            if other.certainty != "CERTAIN":
                mention.certainty = other.certainty
        return True

    def set(self, _: Match, captured: Captured, step: Step) -> bool:
        if mention := self.mentions.get(captured.get(step.captures[0], -1)):
            setattr(mention, _field(step), step.constants[1])
        return True

    def read(self, _: Match, captured: Captured, step: Step) -> bool:
        mention, token = self.mentions.get(captured.get(step.captures[0], -1)), captured.get(step.captures[1])
        if (
            mention
            and token is not None
            and (value := read(self._scales[step.constants[0]], self._passes, token))
        ):
            setattr(mention, _field(step), value)
        return True

    def copy(self, _: Match, captured: Captured, step: Step) -> bool:
        if pair := self._pair(captured, step):
            setattr(pair[0], _field(step), getattr(pair[1], _field(step)))
        return True

    def under(self, _: Match, captured: Captured, step: Step) -> bool:
        if pair := self._pair(captured, step):
            pair[0].governor = pair[1]
        return True

    def with_(self, _: Match, captured: Captured, step: Step) -> bool:
        if pair := self._pair(captured, step):
            pair[0].join(pair[1])
        return True

    def names(self, _: Match, captured: Captured, step: Step) -> bool:
        if pair := self._pair(captured, step):
            mention, verb = pair
            mention.join(verb)
            mention.clause, mention.governor = "NONE", verb
            verb.content = verb.content or mention
        return True

    def link(self, _: Match, captured: Captured, step: Step) -> bool:
        if pair := self._pair(captured, step):
            self.bonds.append((step.constants[0], *pair, step.constants[1]))
        return True


def _field(step: Step) -> str:
    return "class_" if step.constants[0] == "class" else step.constants[0]


#: False stops the rule's program.
Operation = Callable[[Findings, "Match", Captured, Step], bool]


class Constructions:
    def __init__(self, grammar: Grammar, cascade: Cascade, definitions: Definitions) -> None:
        self._definitions = definitions
        self._levels = [number for name, number in cascade.levels.items() if name.startswith(LEVEL_PREFIX)]
        sources = Sources(grammar)
        self._programs: dict[int, list[tuple[str, Operation, Step]]] = {
            number: [
                (
                    step.condition,
                    getattr(Findings, "with_" if step.operation == "with" else step.operation),
                    step,
                )
                for step in sources.program(rule)
            ]
            for number, rule in enumerate(cascade.rules)
            if rule.level.startswith(LEVEL_PREFIX)
        }

    def find(self, batch: Batch, barred: set[int]) -> Findings:
        """The mentions of a batch, of which none is on a barred token."""
        findings = Findings(batch, self._definitions, barred)
        heads, programs = findings.heads, self._programs
        for level in self._levels:
            for match in batch.matches(level):
                captured = {}
                for name, start, end, chunk in match.captures:
                    captured[name] = end - 1 if chunk is None else heads.get((start, end), end - 1)
                for condition, operation, step in programs[match.rule]:
                    if (not condition or condition in captured) and not operation(
                        findings, match, captured, step
                    ):
                        break
        return findings
