"""Fits the chooser and the adjuster to a treebank. The same files and grammar give the same weights."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple, Protocol

from eustime_fst.core.tagger.adjuster import Adjuster
from eustime_fst.core.tagger.chooser_training import Learner
from eustime_fst.core.text.batch import Batch
from eustime_fst.model import Document, Reading
from eustime_fst.tagger import weights
from eustime_fst.tagger.disambiguation import Tagger
from eustime_fst.tagger.treebank import Gold, as_document


class Engine(Protocol):
    """What training needs of a pipeline's engine."""

    tagger: Tagger

    def batch(self, documents: Sequence[Document]) -> Batch: ...
    def analyze(self, word: str) -> list[Reading]: ...


class Schedule(NamedTuple):
    #: Perceptrons that are averaged.
    runs: int
    epochs: int
    #: By how many updates' worth the right answer must lead.
    margin: int
    #: What an averaged weight is multiplied by before it is rounded to a byte.
    scale: int


CHOOSER = Schedule(runs=4, epochs=14, margin=80, scale=2)
#: With a teacher's labels, which are many and noisy. The margin times the scale must stay the chooser's beam.
TAUGHT_CHOOSER = Schedule(runs=4, epochs=8, margin=160, scale=1)
#: How many of a teacher's sentences one of the treebank's is worth.
TREEBANK_WEIGHT = 3
ADJUSTER = Schedule(runs=3, epochs=10, margin=80, scale=2)
TAUGHT_ADJUSTER = Schedule(runs=3, epochs=4, margin=80, scale=2)
#: Sentences in each training document, in turn, so that the model meets much and little evidence of names.
DOCUMENT_SIZES = (1000, 10, 30, 100, 10, 30, 300, 20)
#: How often an edit must be seen on readings with the same columns; on those of the same part of speech.
COMMON, COMMON_ANYWHERE = 2, 20
#: How often the treebank must give a lemma as another word, and for what share of its tokens.
REPLACED, REPLACED_SHARE = 2, 0.1
#: By how many letters a lemma may be longer than its word.
LONGER = 2
#: A shorter variant is more likely a piece of another word.
SHORTEST = 4
#: A feature that the analyser knows well counts for more than one that the treebank gives unevenly.
FEATURE_COSTS = {"Case": 3, "VerbForm": 2, "Aspect": 2, "Animacy": 0}
UPOS_COST, LEMMA_COST = 5, 4


def cost(reading: Reading, gold: Gold) -> int:
    """How far a reading is from a treebank's token. The nearest readings count as right."""
    total = UPOS_COST * (reading.upos != gold.upos)
    if reading.lemma != gold.lemma:
        total += 1 if reading.lemma.lower() == gold.lemma.lower() else LEMMA_COST
    for name in reading.feats.keys() | gold.feats.keys():
        if reading.feats.get(name) != gold.feats.get(name):
            total += FEATURE_COSTS.get(name, 1)
    return min(total, 255)


def _documents(sentences: Sequence[Sequence[Gold]]) -> Iterator[Document]:
    start, sizes = 0, cycle(DOCUMENT_SIZES)
    while start < len(sentences):
        size = next(sizes)
        yield as_document(sentences[start : start + size])
        start += size


def _edit(reading: Reading, gold: Gold) -> str:
    """Each change is a name, its old value and its new one: ``Number=Sing=Plur Animacy=Inan=``."""
    changes = [f"upos=={gold.upos}"] * (reading.upos != gold.upos)
    for name in sorted(reading.feats.keys() | gold.feats.keys()):
        if reading.feats.get(name) != gold.feats.get(name):
            changes.append(f"{name}={reading.feats.get(name, '')}={gold.feats.get(name, '')}")
    return " ".join(changes)


def _columns(reading: Reading) -> str:
    return f"{reading.upos} {'|'.join(f'{name}={value}' for name, value in reading.feats.items())}"


def _is_sensible(engine: Engine, reading: Reading, gold: Gold) -> bool:
    """Whether a user would take it for the word's lemma. Treebanks have slips, and codes (``bi+garren!``)."""
    is_word = re.fullmatch(r"[^\W_]+([-_][^\W_]+)*\.?", gold.lemma)
    if not is_word or gold.lemma[:1] != reading.lemma[:1] or len(gold.lemma) > len(gold.form) + LONGER:
        return False
    if gold.upos == "PROPN":  # not an inflected form
        return len(gold.lemma) <= len(reading.lemma)
    readings = [engine.analyze(part) for part in gold.lemma.split("_")]
    if gold.upos == "VERB" and len(readings) == 1:  # not a bare radical
        return any(one.lemma == gold.lemma for one in readings[0])
    return all(any(one.layer != "guesser" for one in part) for part in readings)


def _is_as_spelt(engine: Engine, reading: Reading, gold: Gold) -> bool:
    """Whether the treebank cites a variant word by its own stem, where we give the standard one."""
    if reading.layer != "variant" or gold.upos == "PROPN" or not gold.form.lower().startswith(gold.lemma):
        return False
    stems = (one for one in engine.analyze(gold.lemma) if len(one.morphs) == 1 and one.lemma == reading.lemma)
    return len(gold.lemma) >= SHORTEST and any(stems)


def _replacements(engine: Engine, readings: Sequence[Reading], golds: Sequence[Gold]) -> dict[str, list[str]]:
    """The treebank's habits in lemmas. Another word that it gives once, or seldom, is more likely a slip."""
    totals = Counter(reading.lemma for reading in readings)
    counts, spelt = Counter[tuple[str, str]](), set()
    for reading, gold in zip(readings, golds, strict=True):
        pair = reading.lemma, gold.lemma
        if reading.lemma.lower() != gold.lemma.lower():
            if _is_as_spelt(engine, reading, gold):
                spelt.add(pair)
            counts[pair] += pair in spelt or _is_sensible(engine, reading, gold)
    lemmas: dict[str, list[str]] = {}
    for (lemma, other), count in counts.most_common():
        if (lemma, other) in spelt or count >= max(REPLACED, REPLACED_SHARE * totals[lemma]):
            lemmas.setdefault(lemma, []).append(other)
    return lemmas


def _fit_adjuster(
    engine: Engine, batch: Batch, golds: Sequence[Gold], trusted: int, schedule: Schedule
) -> tuple[bytes, dict[str, object]]:
    """Only the first `trusted` tokens teach lemmas, and say which edits there are: each costs time."""
    readings = [batch.reading(token) for token in range(len(golds))]
    wanted = [_edit(reading, gold) for reading, gold in zip(readings, golds, strict=True)]
    seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for reading, edit in zip(readings[:trusted], wanted[:trusted], strict=True):
        seen[_columns(reading)][edit] += 1
        seen[reading.upos][edit] += 1
    numbers: dict[str, int] = {}
    choices = {
        source: [
            numbers.setdefault(edit, len(numbers))
            for edit, count in sorted(edits.items())
            if edit and (count >= (COMMON if " " in source else COMMON_ANYWHERE))
        ]
        for source, edits in sorted(seen.items())
        if edits.total() >= COMMON
    }
    lemmas = _replacements(engine, readings[:trusted], golds[:trusted])
    lessons = [
        (numbers.get(edit, -2) + 1 if edit else 0, gold.lemma if at < trusted else "")
        for at, (gold, edit) in enumerate(zip(golds, wanted, strict=True))
    ]
    table = Adjuster(list(numbers), choices, lemmas).fit(batch, lessons, *schedule)
    return table, {"edits": list(numbers), "choices": choices, "lemmas": lemmas}


def _learner(engine: Engine, sentences: Sequence[Sequence[Gold]]) -> tuple[Learner, Batch, list[Gold]]:
    batch = engine.batch(list(_documents(sentences)))
    golds = [gold for sentence in sentences for gold in sentence]
    costs = [bytes(cost(reading, gold) for reading in batch.readings(at)) for at, gold in enumerate(golds)]
    return Learner(batch, engine.tagger.constraints, costs), batch, golds


def train(
    engine: Engine,
    sentences: Sequence[Sequence[Gold]],
    chooser: Schedule = CHOOSER,
    adjuster: Schedule = ADJUSTER,
    taught: Sequence[Sequence[Gold]] = (),
) -> bytes:
    """The bytes of a weights file. With `taught`, a teacher's labels, the schedules are their own."""
    trusted = sum(map(len, sentences))
    if taught:
        sentences, chooser, adjuster = (
            [*sentences] * TREEBANK_WEIGHT + [*taught],
            TAUGHT_CHOOSER,
            TAUGHT_ADJUSTER,
        )
    learner, batch, golds = _learner(engine, sentences)
    table = learner.fit(*chooser)
    learner.choose_right(table)
    return weights.pack(table, *_fit_adjuster(engine, batch, golds, trusted, adjuster))
