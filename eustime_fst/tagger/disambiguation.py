"""Disambiguation as the layers above the core see it."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import NamedTuple

from eustime_fst.core.analyser.word_cache import WordCache
from eustime_fst.core.patterns.unit_finder import UnitFinder, Units
from eustime_fst.core.tagger.chooser import Chooser
from eustime_fst.core.tagger.constraints import Constraints
from eustime_fst.core.text.batch import Batch
from eustime_fst.errors import NetError
from eustime_fst.grammar.sources import Grammar
from eustime_fst.model import Reading
from eustime_fst.tagger.weights import Weights


class Rule(NamedTuple):
    name: str
    tier: str
    path: str
    line: int


#: What stands for a rule where none removed the readings.
MODEL, UNIT = Rule("model", "", "", 0), Rule("multiword-unit", "", "", 0)


class Removal(NamedTuple):
    token: int
    rule: Rule
    readings: tuple[Reading, ...]


class Tagger:
    """The constraint rules of a compiled cascade, and the weights unless the rules alone decide."""

    def __init__(
        self,
        sections: Mapping[str, memoryview],
        units: Units,
        grammar: Grammar,
        weights: Weights | None,
        path: object = None,
    ) -> None:
        self.weights, self.units = weights, units
        try:
            header = json.loads(bytes(sections["tiers"]))
            tiers = header["tiers"]
            self.constraints = Constraints(
                units.tests, len(tiers), sum(early for _, early in tiers), sections
            )
            self.rules = [
                Rule(name, tiers[tier][0], grammar.path(source), line)
                for name, tier, source, line in header["constraints"]
            ]
            if len(self.rules) != self.constraints.rule_count:
                raise ValueError("the rules and their names differ")
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
            raise NetError("this cascade file is corrupt", path) from None

    def chooser(self, word_cache: WordCache) -> Chooser:
        if self.weights is None:
            return Chooser(word_cache, self.constraints, None, UnitFinder(self.units))
        # The model chooses as well without the sure units, and finding them would double its time.
        return Chooser(word_cache, self.constraints, self.weights.chooser)

    def trace(self, batch: Batch) -> list[Removal]:
        """What removed which of the batch's readings, in the order in which it happened."""
        rules = [*self.rules, UNIT, MODEL]
        return [
            Removal(token, rules[rule], tuple(batch.readings(token)[at] for at in readings))
            for token, rule, readings in self.chooser(batch.word_cache).trace(batch)
        ]
