"""Lessons in guessing: words that the lexicon knows, respelt so that it does not.

No teacher can tell where an unknown name's ending begins, but the lexicon tells it of many known ones.
"""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterator

import eustime_fst
from bench.teacher.options import Sentences
from eustime_fst.tagger.treebank import Gold

#: How often one lemma is disguised. Unknown words are like the rare ones, not the common.
TIMES = {"PROPN": 8, "NOUN": 1, "ADJ": 1}
#: The letters that are changed, and the fewest that are left.
CHANGED, KEPT = 2, 3


def disguised(sentences: Sentences) -> Iterator[list[Gold]]:
    analyze, chance = eustime_fst.load(tagger="rules").analyze, random.Random(0)

    def is_listed(word: Gold) -> bool:
        return any(one.lemma == word.lemma and one.layer == "standard" for one in analyze(word.form))

    def fits(word: Gold) -> bool:
        is_plain = word.lemma.isalpha() and word.lemma[1:].islower() and len(word.lemma) >= CHANGED + KEPT
        return word.upos in TIMES and is_plain and word.form.startswith(word.lemma[:-1])

    # Another word's first letters, where the same letter follows them, make a word that can be said.
    openings = defaultdict(list)
    for upos, lemma in sorted({(word.upos, word.lemma) for one in sentences for word in one if fits(word)}):
        openings[upos, lemma[0].isupper(), lemma[CHANGED]].append(lemma[:CHANGED])
    done = Counter[str]()
    for sentence in sentences:
        words = list(sentence)
        for at, word in enumerate(words):
            if fits(word) and done[word.lemma] < TIMES[word.upos] and is_listed(word):
                opening = chance.choice(openings[word.upos, word.lemma[0].isupper(), word.lemma[CHANGED]])
                other = word._replace(
                    form=opening + word.form[CHANGED:], lemma=opening + word.lemma[CHANGED:]
                )
                if any(one.lemma == other.lemma and one.layer == "guesser" for one in analyze(other.form)):
                    words[at] = other
                    done[word.lemma] += 1
        yield words
