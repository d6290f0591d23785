"""Fills each document's `entities`, from what the grammar says of names and, if there is one, a model."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from eustime_fst.entities.candidates import Finder
from eustime_fst.entities.clues import SCALES, Clues
from eustime_fst.entities.naming import ROLES, Namer
from eustime_fst.entities.segmenter import Segmenter
from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiled_cascade import ENTITIES
from eustime_fst.model import ENTITY_TYPES, Doc, Document

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch
    from eustime_fst.grammar.compiled_cascade import Cascade, Rule
    from eustime_fst.grammar.sources import Grammar

#: The scales whose one value is the tags that a common word has at the end of a name.
_CITATIONS = ("singular", "plural")
#: The label of a rule that knows more than the model's training text shows.
FIRM = "firm"
#: What a span gains from being a listed name, a firm rule's, or a user's, which the model has never met.
BONUSES = {"listed": 150, FIRM: 600, "user": 1_000_000}


class EntityAnnotator:
    def __init__(
        self,
        grammar: Grammar,
        cascade: Cascade,
        make_batch: Callable[[Sequence[Document]], ChunkedBatch],
        generate: Callable[[str], list[str]],
        weights: bytes | None,
    ) -> None:
        self.weights, self._generate = weights, lru_cache(1 << 14)(generate)
        self.levels = [cascade.levels[ENTITIES]] if ENTITIES in cascade.levels else []
        scales = _scales(grammar, cascade)
        self._roles = [scales[role][0][0] if scales[role] else -1 for role in ROLES]
        self._endings = [scales[number][0][1] if scales[number] else "" for number in _CITATIONS]
        self._clues = Clues(scales, [_proposal(grammar, rule) for rule in cascade.rules])
        self._names, types = _listed_names(grammar)
        self._clues.list_names(make_batch([Document(name) for name in self._names]), types)
        self._cite = lru_cache(1 << 14)(self._citation)
        self._local = threading.local()

    def annotate(self, batch: ChunkedBatch, docs: Sequence[Doc]) -> None:
        spans = self.segmenter(batch).choose()
        Namer(batch, self._roles, self._names, self._cite).fill(spans, docs)

    def segmenter(self, batch: ChunkedBatch, training: bool = False) -> Segmenter:
        """The batch must have been through `levels`."""
        if not hasattr(self._local, "finder"):
            self._local.finder = Finder(self._clues)
        return Segmenter(*self._local.finder.find(batch, self.weights, training))

    def _citation(self, lemma: str, analysis: str, is_plural: bool) -> str:
        """A common word as it ends a name: its stem, with the article."""
        parts = analysis.split("+")
        for size in range(2, len(parts) + 1):
            for form in self._generate("+".join([*parts[:size], self._endings[is_plural]])):
                if form.lower().startswith(lemma.lower()[:-1]):
                    return form
        return lemma


def _scales(grammar: Grammar, cascade: Cascade) -> dict[str, list[tuple[int, str]]]:
    scales: dict[str, list[tuple[int, str]]] = {name: [] for name in (*SCALES, *ROLES, *_CITATIONS)}
    for scale, value, test, source, line in cascade.entity_words:
        if scale not in scales:
            cause = f"there is no scale {scale}{near_miss(scale, scales)}"
            raise GrammarError(cause, grammar.path(source), line)
        scales[scale].append((test, value))
    return scales


def _proposal(grammar: Grammar, rule: Rule) -> tuple[str, int, int]:
    types = [number for number, name in enumerate(ENTITY_TYPES) if name in rule.labels[1:]]
    if rule.level != ENTITIES or not types:
        return "", -1, 0
    if grammar.is_added(Path(rule.path)):
        return rule.name, types[0], BONUSES["user"]
    return rule.name, types[0], BONUSES[FIRM] if FIRM in rule.labels else 0


def _listed_names(grammar: Grammar) -> tuple[list[str], list[tuple[int, int]]]:
    names, types = [], []
    for row in grammar.rows("lexicon/entities/*.tsv", ("name", "type")):
        if row["type"] not in ENTITY_TYPES:
            raise row.error(f"type is one of {', '.join(ENTITY_TYPES)}, not {row['type']}")
        names.append(row["name"])
        types.append(
            (ENTITY_TYPES.index(row["type"]), BONUSES["user" if grammar.is_added(row.path) else "listed"])
        )
    return names, types
