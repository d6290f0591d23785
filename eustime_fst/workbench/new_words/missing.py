"""Counts a corpus's words and finds those that the lexicon lacks."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from eustime_fst.corpus.scanning import Corpus, Passages
from eustime_fst.pipeline import Pipeline
from eustime_fst.workbench.new_words.suggestions import SHORTEST, Suggester, Suggestion

#: How many of the commonest words show which endings are likely.
SAMPLE = 20_000


class Counts(NamedTuple):
    """How often each word occurs: in all, outside foreign sentences, and as the first of those."""

    words: Counter[str]
    native: Counter[str]
    openers: Counter[str]


class Survey(NamedTuple):
    words: int
    #: How often each word without a listed reading occurs.
    unknown: Counter[str]
    #: How many of those occurrences are in foreign sentences, and so in no suggestion.
    foreign: int
    suggestions: list[Suggestion]


class _Words:
    def __init__(self, pipeline: Pipeline, keeps_foreign: bool) -> None:
        self.pipeline, self.keeps_foreign = pipeline, keeps_foreign
        self._layers: dict[str, frozenset[str]] = {}

    def layers(self, word: str) -> frozenset[str]:
        if word not in self._layers:
            self._layers[word] = frozenset(reading.layer for reading in self.pipeline.analyze(word))
        return self._layers[word]

    def is_unknown(self, word: str) -> bool:
        """A variant counts as known, unless it is so far-fetched that the guesser is asked too."""
        return "guesser" in self.layers(word) and "standard" not in self.layers(word)

    def is_foreign(self, sentence: list[str]) -> bool:
        """As a reference or a quotation is. Short words are known by chance in any language."""
        known = [not self.is_unknown(word) for word in sentence if len(word) >= SHORTEST]
        return 2 * sum(known) <= len(known) and (not any(known) or known.count(False) > 1)

    def count(self, passages: Passages) -> Counts:
        batch, counts = self.pipeline.engine.batch(passages.entries), Counts(Counter(), Counter(), Counter())
        for number in range(batch.sentence_count):
            words = [
                form for form in map(batch.form, range(*batch.sentence_range(number))) if form[0].isalpha()
            ]
            counts.words.update(words)
            if words and (self.keeps_foreign or not self.is_foreign(words)):
                counts.native.update(words)
                counts.openers[words[0]] += 1
        return counts

    def stems(self, word: str) -> list[str]:
        """What to find a lemma for: the word or, of a compound, each unknown part."""
        parts = word.split("-")
        if len(parts) > 1 and all(part[1:].islower() and len(part) >= SHORTEST for part in parts):
            return [part for part in parts if part.isalpha() and self.is_unknown(part)]
        return [word] if len(word) >= SHORTEST and all(map(str.isalpha, parts)) else []


def survey(pipeline: Pipeline, suggester: Suggester, corpus: Corpus, keeps_foreign: bool = False) -> Survey:
    judge, totals = _Words(pipeline, keeps_foreign), Counts(Counter(), Counter(), Counter())
    for counts in corpus.scan(judge.count):
        for total, part in zip(totals, counts, strict=True):
            total.update(part)
    words, native, openers = totals
    unknown = Counter({word: count for word, count in words.items() if judge.is_unknown(word)})
    suggester.learn_endings(word for word, _ in native.most_common(SAMPLE) if word not in unknown)
    forms, spellings = Counter[str](), dict[str, tuple[str, ...]]()
    for word in filter(native.__contains__, unknown):
        for stem in judge.stems(word):
            lower = stem.lower()
            # A capital says nothing at the start of a sentence, or if the word is also written without one.
            if stem.istitle() and lower in native:
                stem = lower
            forms[stem] += native[word]
            spellings[stem] = (stem, lower) if stem.istitle() and openers[word] == native[word] else (stem,)
    foreign = sum(count - native[word] for word, count in unknown.items())
    return Survey(words.total(), unknown, foreign, suggester.group(forms, spellings))
