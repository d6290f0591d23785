"""Reads the tables of multiword units, and lays them out for core/patterns/unit_finder.pyx."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax.int_tables import pack_rows
from eustime_fst.grammar.compiler.syntax.token_tests import TokenTestCompiler
from eustime_fst.grammar.compiler.syntax.unit_schemes import (
    AS_SCHEME,
    CHOICE,
    INFLECTED,
    MAX_STEPS,
    MAX_WORDS,
    SPELT,
    Scheme,
    Schemes,
)
from eustime_fst.grammar.source_files import Row
from eustime_fst.grammar.sources import Grammar

#: In a unit, it stands for the lemma of whatever word is in its place.
WILDCARD = "*"
_WORD = re.compile(rf'(?:"(?P<spelt>[^"\s]+)"|(?P<plain>[^\s"\[\]$|]+))?(?P<choice>{CHOICE})?(?:\s+|$)')


class Part(NamedTuple):
    """A word of a unit. Without a key, any word that passes the choice will do."""

    key: str
    action: int
    choice: int


class Unit(NamedTuple):
    lemma: str
    scheme: Scheme
    label: int
    parts: tuple[Part, ...]


class UnitTables:
    def __init__(self, grammar: Grammar, conditions: TokenTestCompiler) -> None:
        self.grammar = grammar
        self.schemes = Schemes(grammar, conditions)
        #: Kind, category, and whether a chunk's lemma keeps its capitals.
        self.labels: dict[tuple[str, str, bool], int] = {}
        #: The rows that make units of the cascade's chunks.
        self.chunks = list(grammar.rows("fst/units/*.tsv", ("chunk", "kind")))
        rows = grammar.rows("lexicon/units/*.tsv", ("unit", "scheme"))
        self.units = [self._unit(row) for row in rows if row["scheme"] not in self.schemes.off]

    def _label(self, row: Row, kind: str, category: str, capitals: bool = True) -> int:
        label = (*self.schemes.label(kind, category, Line("", row.path, row.line)), capitals)
        return self.labels.setdefault(label, len(self.labels))

    def _unit(self, row: Row) -> Unit:
        schemes, words = self.schemes.schemes, row["unit"].split()
        if (scheme := schemes.get(self.grammar.meant(row["scheme"], row.path, schemes))) is None:
            raise row.error(f"the scheme {row['scheme']} is not defined{near_miss(row['scheme'], schemes)}")
        least, extra = max(scheme.size, 2), len(words) - scheme.size
        most = min(MAX_WORDS, MAX_STEPS + scheme.size - max(len(order.steps) for order in scheme.orders))
        if not least <= len(words) <= most:
            raise row.error(f"a unit of the scheme {scheme.name} has {least} to {most} words")
        parts = self._parts(row) if row["words"] else [Part(word.lower(), AS_SCHEME, 0) for word in words]
        if len(parts) != len(words):
            raise row.error(f"the unit has {len(words)} words, but the column words has {len(parts)}")
        if any(part.key == WILDCARD for part in parts):
            raise row.error(f"the column words needs a test in the place of {WILDCARD}")
        for component, choice in scheme.stand_ins.items():
            if parts[component + extra].action == AS_SCHEME:
                parts[component + extra] = Part("", INFLECTED, choice)
        if not any(part.key for part in parts):
            raise row.error("at least one word of a unit is a spelling or a lemma, not a test")
        label = self._label(row, scheme.kind, row["category"] or scheme.category)
        return Unit("_".join(words), scheme, label, tuple(parts))

    def _parts(self, row: Row) -> list[Part]:
        text, parts, at = row["words"], [], 0
        while at < len(text):
            found = _WORD.match(text, at)
            if found is None:
                raise row.error(f'expected word, "spelling", lemma[TEST] or [TEST], not {text[at:]}')
            choice = self.schemes.choice(Line(found["choice"] or "", row.path, row.line))
            action = SPELT if found["spelt"] else INFLECTED if choice else AS_SCHEME
            parts.append(Part((found["spelt"] or found["plain"] or "").lower(), action, choice))
            at = found.end()
        return parts

    def _chunk_labels(self, rules: Sequence[tuple[str, ...]], silent: set[str]) -> list[int]:
        """For each rule of the cascade, one more than the label of its units, or 0."""
        known, labels = silent.union(*rules), [0] * len(rules)
        for row in self.chunks:
            if row["chunk"] not in known:
                raise row.error(f"no rule makes a chunk {row['chunk']}{near_miss(row['chunk'], known)}")
            if row["capitals"] not in ("", "yes", "no"):
                raise row.error(f"the column capitals holds yes or no, not {row['capitals']}")
            label = self._label(row, row["kind"], row["category"], row["capitals"] == "yes")
            labels = [
                label + 1 if row["chunk"] in rule else old for old, rule in zip(labels, rules, strict=True)
            ]
        return labels

    def tables(self, rules: Sequence[tuple[str, ...]], silent: set[str]) -> dict[str, bytes]:
        """The sections that `Units` reads, given each cascade rule's labels, and those switched off."""
        uses = Counter(part.key for unit in self.units for part in unit.parts)
        keys = {key: number for number, key in enumerate(sorted({"", *uses}))}
        index: list[list[int]] = [[] for _ in keys]
        orders: list[list[int]] = []
        ranges: dict[tuple[Line, int], tuple[int, int]] = {}
        entries = []
        for number, (_, scheme, label, parts) in enumerate(self.units):
            if (scheme.line, len(parts)) not in ranges:
                ranges[scheme.line, len(parts)] = len(orders), len(orders) + len(scheme.orders)
                orders += [[sure, len(parts), *chain(*steps)] for sure, steps in scheme.stretched(len(parts))]
            # A word that few units have, and a long one, is likely to be rare in text too.
            anchor = min((uses[part.key], -len(part.key), at) for at, part in enumerate(parts) if part.key)[2]
            index[keys[parts[anchor].key]].append(number)
            words = chain(*((keys[key], action, choice) for key, action, choice in parts))
            entries.append([label, *ranges[scheme.line, len(parts)], anchor, *words])
        strings = [text.encode() for text in (*keys, *(unit.lemma for unit in self.units))]
        starts = [0, *accumulate(map(len, strings))]
        chunks = self._chunk_labels(rules, silent)
        return {
            "unit_strings": b"".join(strings),
            "unit_texts": pack_rows([starts[: len(keys) + 1], starts[len(keys) :]]),
            "unit_index": pack_rows(index),
            "unit_entries": pack_rows(entries),
            "unit_orders": pack_rows(orders),
            "unit_choices": pack_rows(self.schemes.choices),
            "unit_chunks": pack_rows([chunks]),
            "unit_labels": json.dumps(list(self.labels)).encode(),
        }
