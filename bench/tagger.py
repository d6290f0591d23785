"""What each stage of disambiguation adds, on a treebank's own tokens, beside a bigram HMM.

python bench/tagger.py TRAIN.conllu TEST.conllu
"""

from __future__ import annotations

import argparse
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import eustime_fst
from eustime_fst.model import Reading, Token
from eustime_fst.pipeline.engine import Engine
from eustime_fst.tagger.training import cost
from eustime_fst.tagger.treebank import Gold, as_document, read_treebank

Sentences = Sequence[Sequence[Gold]]
#: Added to every count of the HMM.
SMOOTHING = 0.1


def tag_of(reading: Reading) -> str:
    """About EUSLEM's third level: the category, with case, aspect or mood."""
    shown = ("Case", "Number", "Definite", "VerbForm", "Aspect", "Mood")
    return " ".join([reading.upos, *(reading.feats.get(name, "") for name in shown)])


class HiddenMarkovModel:
    """EUSLEM's design, with smoothing: tag bigrams that emit a word's set of tags."""

    def __init__(self, engine: Engine, sentences: Sentences) -> None:
        self.engine = engine
        self.moves: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.emits: defaultdict[str, Counter[frozenset[str]]] = defaultdict(Counter)
        for sentence in sentences:
            before = ""
            for gold in sentence:
                readings = engine.analyze(gold.form)
                tag = tag_of(min(readings, key=lambda reading: cost(reading, gold)))
                self.moves[before][tag] += 1
                self.emits[tag][frozenset(map(tag_of, readings))] += 1
                before = tag
        self.totals = Counter({tag: counts.total() for tag, counts in self.emits.items()})
        self.totals[""] = len(sentences)
        self.tags = len(self.emits)
        self.classes = len({tags for counts in self.emits.values() for tags in counts})

    def _chance(self, count: int, given: str, outcomes: int) -> float:
        return math.log((count + SMOOTHING) / (self.totals[given] + SMOOTHING * outcomes))

    def choose(self, sentence: Sequence[Gold]) -> list[Reading]:
        paths: dict[str, tuple[float, list[Reading]]] = {"": (0.0, [])}
        for gold in sentence:
            options = {tag_of(reading): reading for reading in reversed(self.engine.analyze(gold.form))}
            extended = {}
            for tag, reading in options.items():
                score, before = max(
                    (score + self._chance(self.moves[before][tag], before, self.tags), before)
                    for before, (score, _) in paths.items()
                )
                score += self._chance(self.emits[tag][frozenset(options)], tag, self.classes)
                extended[tag] = score, [*paths[before][1], reading]
            paths = extended
        return max(paths.values(), key=lambda path: path[0])[1]


def report(name: str, found: Iterable[Reading | Token], golds: Sequence[Gold]) -> None:
    pairs = list(zip(found, golds, strict=True))
    shares = [
        100 * sum(getattr(ours, column) == getattr(gold, column) for ours, gold in pairs) / len(pairs)
        for column in ("upos", "feats", "lemma")
    ]
    print(f"| {name} | {' | '.join(f'{share:.2f}' for share in shares)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", help="for the HMM")
    parser.add_argument("test")
    parser.add_argument("--weights")
    options = parser.parse_args()
    sentences = list(read_treebank(options.test))
    golds, document = [gold for sentence in sentences for gold in sentence], as_document(sentences)
    pipeline = eustime_fst.load(layers="tokens", weights=options.weights)
    rules, model = eustime_fst.load(tagger="rules").engine, pipeline.engine
    ruled, modelled, places = rules.batch([document]), model.batch([document]), range(len(golds))
    markov = HiddenMarkovModel(rules, list(read_treebank(options.train)))

    def nearest(readings: Iterable[Reading], at: int) -> Reading:
        return min(readings, key=lambda reading: cost(reading, golds[at]))

    print("| Stage | UPOS | Features | Lemma |\n|---|---|---|---|")
    report("First reading", (ruled.readings(at)[0] for at in places), golds)
    report("Bigram HMM", (reading for sentence in sentences for reading in markov.choose(sentence)), golds)
    report("Rules alone", map(ruled.reading, places), golds)
    report("Early rules and chooser", map(modelled.reading, places), golds)
    report("With the adjuster", pipeline.annotate([document])[0].tokens, golds)
    report("Nearest reading (a ceiling)", (nearest(ruled.readings(at), at) for at in places), golds)

    left = [list(ruled.readings(at)) for at in places]
    least = [cost(nearest(left[at], at), golds[at]) for at in places]
    removals = rules.tagger.trace(ruled)
    print("\n| After the tier | Readings a token | Tokens that lost the right one, % |\n|---|---|---|")
    for tier in (None, *dict.fromkeys(["", *(rule.tier for rule in rules.tagger.rules)])):
        for at, rule, removed in removals:
            if rule.tier == tier:
                left[at] = [reading for reading in left[at] if reading not in removed]
        lost = sum(cost(nearest(left[at], at), golds[at]) > least[at] for at in places)
        name = "(none)" if tier is None else tier or "(sure units)"
        print(f"| {name} | {sum(map(len, left)) / len(left):.2f} | {100 * lost / len(left):.2f} |")


if __name__ == "__main__":
    main()
