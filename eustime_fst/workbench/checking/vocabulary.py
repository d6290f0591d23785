"""Which lemmas and spellings the standard layer has. Tests ignore case, so all is in lower case."""

from __future__ import annotations

from collections.abc import Iterator
from string import ascii_lowercase

from eustime_fst.core.fst.net import RESERVED
from eustime_fst.grammar.sources import Grammar
from eustime_fst.model import Reading
from eustime_fst.pipeline import Pipeline

#: The words that a grammar names on purpose, though the lexicon lacks them. A spelling is in double quotes.
ODD_WORDS = "lexicon/odd-words*.tsv"


def one_slip_from(word: str) -> set[str]:
    """With a letter left out, added or changed, or two swapped."""
    cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    near = {
        start + new + end[gone:] for start, end in cuts for new in ("", *ascii_lowercase) for gone in (0, 1)
    }
    return (near | {start + end[1::-1] + end[2:] for start, end in cuts}) - {word, ""}


class Vocabulary:
    def __init__(self, pipeline: Pipeline, grammar: Grammar) -> None:
        self._pipeline, self._net = pipeline, pipeline.engine.nets["standard"]
        self._meant = {row["word"].lower() for row in grammar.rows(ODD_WORDS, ("word",))}
        #: What each symbol adds to a lemma.
        self._letters = [
            "" if name in RESERVED or (name[0] == "+" and name[1:]) else name.lower()
            for name in self._net.symbols
        ]
        self._arcs: dict[int, dict[str, list[int]]] = {}

    def readings(self, word: str) -> Iterator[Reading]:
        for spelling in (word, word.title(), word.upper()):
            yield from self._pipeline.analyze(spelling, "standard")

    def has(self, kind: str, word: str) -> bool:
        """The kind is `lemma` or `form`."""
        return self._has_lemma(word) if kind == "lemma" else any(self.readings(word))

    def allows(self, kind: str, word: str) -> bool:
        """Marks and figures need no entry."""
        return self._is_meant(kind, word) or not any(map(str.isalpha, word)) or self.has(kind, word)

    def is_only_a_name(self, kind: str, word: str) -> bool:
        lemmas = [each.lemma for each in self.readings(word) if kind == "form" or each.lemma.lower() == word]
        return (
            bool(lemmas)
            and all(lemma != lemma.lower() for lemma in lemmas)
            and not self._is_meant(kind, word)
        )

    def _is_meant(self, kind: str, word: str) -> bool:
        return (word if kind == "lemma" else f'"{word}"') in self._meant

    def _has_lemma(self, word: str) -> bool:
        """By the analyses, as a lemma need not be a form, nor stand in one entry."""
        if any(reading.lemma.lower() == word for reading in self.readings(word)):
            return True
        stack, seen = [(0, 0)], {(0, 0)}
        while stack:
            state, at = stack.pop()
            if at == len(word) and self._net.is_final(state):
                return True
            arcs = self._leaving(state)
            places = {(target, at) for target in arcs.get("", ())}
            places.update((target, at + 1) for target in arcs.get(word[at : at + 1] or "\0", ()))
            stack += places - seen
            seen |= places
        return False

    def _leaving(self, state: int) -> dict[str, list[int]]:
        if state not in self._arcs:
            arcs = self._arcs[state] = {}
            for upper, _, target in self._net.transitions(state):
                arcs.setdefault(self._letters[upper], []).append(target)
        return self._arcs[state]
