"""Finds the lemmas that best explain a corpus's unknown words.

The guesser gives each form its possible lemmas. A lemma costs the bits of its spelling, under a letter model
of its category in the lexicon, and a form the bits of its ending, by the corpus's known words.
Forms that share a lemma pay for it once, so the lemma that saves most bits is taken first.
"""

from __future__ import annotations

import heapq
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache
from math import log2
from pathlib import Path
from typing import NamedTuple

from eustime_fst.core.fst.net import Net
from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.morphology.layers import STEM_COLUMNS
from eustime_fst.grammar.compiler.symbols import read_tags
from eustime_fst.grammar.source_files import Row
from eustime_fst.pipeline.engine import Engine
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

#: How many letters the letter model looks back, and how many counts of evidence its shorter context weighs.
ORDER, SMOOTHING = 4, 4.0
#: The cost in bits of each tag of an ending that no known word has shown.
UNSEEN_TAG = 3.0
#: A shorter word is more often a scrap or a symbol than a stem.
SHORTEST = 3


class Lemma(NamedTuple):
    lemma: str
    category: str


class Suggestion(NamedTuple):
    lemma: str
    category: str
    #: The forms that it explains, with their counts.
    forms: dict[str, int]
    paradigm: str = ""

    @property
    def total(self) -> int:
        return sum(self.forms.values())

    @property
    def is_attested(self) -> bool:
        """Whether the forms show its class. A word that never takes an ending may be a foreign one."""
        is_plain = len(self.lemma) > SHORTEST and self.lemma.isalpha() and self.lemma[1:].islower()
        return self.lemma.isupper() or (is_plain and any(f.lower() != self.lemma.lower() for f in self.forms))


class LetterModel:
    """Reads a lemma from its end, where its category shows."""

    def __init__(self, lemmas: Iterable[str], general: LetterModel | None = None) -> None:
        self.general = general
        texts = [self._reversed(lemma)[: None if general is None else ORDER + 1] for lemma in lemmas]
        longest = Counter(text[max(at - ORDER, 0) : at + 1] for text in texts for at in range(1, len(text)))
        self.grams = Counter[str]()
        for gram, count in longest.items():
            for start in range(len(gram)):
                self.grams[gram[start:]] += count
        self.contexts = Counter[str]()
        for gram, count in self.grams.items():
            self.contexts[gram[:-1]] += count
        self.chance = cache(self._chance)

    @staticmethod
    def _reversed(lemma: str) -> str:
        return f" {lemma[:0:-1]}{lemma[:1].lower()} "

    def _chance(self, gram: str) -> float:
        prior = self.chance(gram[1:]) if len(gram) > 1 else 1 / 64
        if self.general is not None and gram[0] != " ":
            return self.general.chance(gram)  # further in, the categories differ less than their samples do
        return (self.grams[gram] + SMOOTHING * prior) / (self.contexts[gram[:-1]] + SMOOTHING)

    def bits(self, lemma: str) -> float:
        text = self._reversed(lemma)
        return -sum(log2(self.chance(text[max(at - ORDER, 0) : at + 1])) for at in range(1, len(text)))


class Suggester:
    def __init__(self, sources: ParsedGrammar, engine: Engine) -> None:
        self.morphology, self.engine = sources.morphology, engine
        categories = self.morphology.paradigms.categories
        self.listed = {
            Lemma(row["lemma"], " ".join(row["category"].split()))
            for row in sources.grammar.rows("lexicon/stems/*.tsv", STEM_COLUMNS)
        }
        lemmas: dict[str, list[str]] = defaultdict(list)
        for lemma, category in self.listed:
            lemmas[category].append(lemma)
        open_ = [c for c, kinds in categories.items() if any(s.guess for ss in kinds.values() for s in ss)]
        general = LetterModel(lemma for lemma, _ in self.listed)
        self.models = {category: LetterModel(lemmas[category], general) for category in open_}
        self.priors = {c: log2((len(self.listed) + 1) / (len(lemmas[c]) + 1)) for c in open_}
        heads = "|".join(category.replace(" ", r"\+") for category in open_)
        self._simple = re.compile(rf"([^+]+)\+({heads})((?:\+[A-Z\d_]+)*)")
        tags = read_tags(sources.grammar).values()
        self._built = {tag.name for tag in tags if {"derived", "compound"} & set(tag.roles)}
        self.endings: dict[str, Counter[str]] = defaultdict(Counter)

    def _parts(self, analyses: Iterable[str]) -> Iterator[tuple[Lemma, str]]:
        """The lemma and ending of those analyses that are of one open-class stem."""
        for analysis in analyses:
            if (parts := self._simple.fullmatch(analysis)) and self._built.isdisjoint(parts[3].split("+")):
                yield Lemma(parts[1], parts[2].replace("+", " ")), parts[3]

    def learn_endings(self, known: Iterable[str]) -> None:
        """Count the endings of known words, as the guesser would write them."""
        guesser, standard = self.engine.nets["guesser"], self.engine.nets["standard"]
        for form in known:
            lemmas = {lemma for lemma, _ in self._parts(standard.analyze(form))}
            if len(lemmas) == 1:
                for lemma, ending in self._parts(guesser.analyze(form)):
                    if lemma in lemmas:
                        self.endings[lemma.category][ending] += 1

    def _lemma_bits(self, lemma: Lemma) -> float:
        return self.priors[lemma.category] + self.models[lemma.category].bits(lemma.lemma)

    def candidates(self, spellings: Iterable[str]) -> dict[Lemma, float]:
        """The lemmas that a form may have, each with the cost of the form's ending."""
        chances: dict[Lemma, float] = {}
        for spelling in spellings:
            for lemma, ending in self._parts(self.engine.nets["guesser"].analyze(spelling)):
                seen, prior = self.endings[lemma.category], 2 ** (-UNSEEN_TAG * (1 + ending.count("+")))
                chance = (seen[ending] + prior) / (seen.total() + 1)
                chances[lemma] = max(chance, chances.get(lemma, 0))
        return {lemma: -log2(chance) for lemma, chance in chances.items()}

    def group(self, forms: Mapping[str, int], spellings: Mapping[str, Collection[str]]) -> list[Suggestion]:
        """Each form under one lemma. `spellings` has the letter cases in which a form may be meant."""
        costs: dict[Lemma, dict[str, float]] = defaultdict(dict)
        for form in forms:
            for lemma, bits in self.candidates(spellings[form]).items():
                costs[lemma][form] = bits
        prices = {lemma: self._lemma_bits(lemma) for lemma in costs}
        alone: dict[str, float] = {}
        for lemma, endings in costs.items():
            for form, bits in endings.items():
                alone[form] = min(prices[lemma] + bits, alone.get(form, float("inf")))

        def cost(lemma: Lemma) -> float:
            """Below zero by what the lemma saves on the forms that are left."""
            gains = (alone[form] - bits for form, bits in costs[lemma].items() if form in alone)
            return prices[lemma] - sum(gain for gain in gains if gain > 0)

        heap, found = sorted((cost(lemma), lemma) for lemma in costs), []
        while heap and alone:
            before, lemma = heapq.heappop(heap)
            own = {form: forms[form] for form, bits in costs[lemma].items() if alone.get(form, 0) > bits}
            if own and (now := cost(lemma)) > before:
                heapq.heappush(heap, (now, lemma))
            elif own:
                found.append(Suggestion(*lemma, dict(sorted(own.items(), key=lambda row: (-row[1], row[0])))))
                for form in own:
                    del alone[form]
        return sorted(found, key=lambda suggestion: (-suggestion.total, suggestion.lemma))

    def best_lemma(self, forms: Iterable[str]) -> Lemma | None:
        """For forms known to be of one word: the lemma that explains most of them, then the cheapest."""
        endings: dict[Lemma, list[float]] = defaultdict(list)
        for form in forms:
            for lemma, bits in self.candidates([form]).items():
                endings[lemma].append(bits)
        most = max(map(len, endings.values()), default=0)
        best = [(self._lemma_bits(k) + sum(bits), k) for k, bits in endings.items() if len(bits) == most]
        return min(best)[1] if best else None

    def with_paradigms(self, suggestions: list[Suggestion]) -> list[Suggestion]:
        """Give each the first paradigm that makes most of its forms, and drop those that none makes."""
        paradigms = self.morphology.paradigms.categories
        fitting = [
            [_row(s, name) for name in paradigms[s.category] if self.fits(s, name)] for s in suggestions
        ]
        made: list[list[int]] = [[] for _ in suggestions]
        # One net holds every lemma in its first paradigm, one in its second, and so on.
        for turn in range(max(map(len, fitting), default=0)):
            net = Net.from_bytes(self.morphology.words(rows[turn] for rows in fitting if turn < len(rows)))
            for (lemma, category, forms, _), rows, counts in zip(suggestions, fitting, made, strict=True):
                if turn < len(rows):
                    readings = (self._parts(net.analyze(form) or net.analyze(form.lower())) for form in forms)
                    counts.append(sum((lemma, category) in dict(parts) for parts in readings))
        return [
            suggestion._replace(paradigm=rows[counts.index(max(counts))]["paradigm"])
            for suggestion, rows, counts in zip(suggestions, fitting, made, strict=True)
            if any(counts)
        ]

    def fits(self, suggestion: Suggestion, paradigm: str) -> bool:
        try:
            self.morphology.paradigms.stem(_row(suggestion, paradigm))
        except GrammarError:
            return False
        return True


def _row(suggestion: Suggestion, paradigm: str) -> Row:
    return Row(Path(), 0, {"lemma": suggestion.lemma, "category": suggestion.category, "paradigm": paradigm})
