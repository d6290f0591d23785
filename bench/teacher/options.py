"""What the teacher is told of each word: the analyser's readings, and what our own tagger made of it."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import eustime_fst
from eustime_fst.model import Reading, Token
from eustime_fst.tagger import training
from eustime_fst.tagger.treebank import Gold, as_document

Sentences = Sequence[Sequence[Gold]]
FOLDS = 6
DOCUMENT_SIZE = 1000


class Option(NamedTuple):
    lemma: str
    #: Empty if only the lemma is on offer.
    tag: str
    clues: tuple[str, ...]


def tag_of(word: Gold | Reading | Token) -> str:
    features = sorted(word.feats.items(), key=lambda pair: pair[0].lower())
    return " ".join([word.upos, *(f"{name}={value}" for name, value in features)])


def _spelling(lemma: str, form: str) -> tuple[str, ...]:
    shape = f"{lemma[:1].isupper()} {lemma.isupper()} {form[:1].isupper()} {form.isupper()}"
    cut = form.lower().removeprefix(lemma.lower())[-6:]
    return f"shape {shape}", f"cut {cut}", f"lemma {lemma}", f"end {lemma[-2:]}", f"end {lemma[-4:]}"


def options_of(token: Token) -> list[Option]:
    """The first is our tagger's answer."""
    form, tag = token.text, tag_of(token)
    clues = [f"ours {clue}" for clue in ("", tag, *tag.split(), token.layer)]
    options = {(token.lemma, "ours"): Option(token.lemma, tag, (*clues, *_spelling(token.lemma, form)))}
    for rank, reading in enumerate(token.readings):
        lemma, tag = reading.lemma, tag_of(reading)
        clues = [tag, *tag.split(), *reading.tags, f"rank {min(rank, 4)}", f"{lemma} {reading.upos}"]
        clues += [f"{reading.layer} {reading.upos}", f"form {form.lower()}", *_spelling(lemma, form)]
        options.setdefault((lemma, tag), Option(lemma, tag, tuple(clues)))
    offered = {reading.lemma for reading in token.readings}
    others = [("form", form), ("lowered form", form.lower())]
    for reading in token.readings if form != form.lower() else ():
        others += [(f"lower {reading.layer}", reading.lemma.lower())]
        others += [(f"title {reading.layer}", reading.lemma.title())]
    for way, lemma in others:
        if lemma not in offered:
            options.setdefault((lemma, ""), Option(lemma, "", (way, *_spelling(lemma, form))))
    return list(options.values())


def pupil(treebank: Sentences) -> eustime_fst.Pipeline:
    """Our tagger, trained quickly on the treebank alone."""
    engine = eustime_fst.load(tagger="rules").engine
    schedules = training.CHOOSER._replace(runs=1), training.ADJUSTER._replace(runs=1)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pupil.weights")
        path.write_bytes(training.train(engine, treebank, *schedules))
        return eustime_fst.load(layers="tokens", weights=path)


def tagged(pipeline: eustime_fst.Pipeline, sentences: Sentences) -> Iterator[list[Token]]:
    for start in range(0, len(sentences), DOCUMENT_SIZE):
        part = sentences[start : start + DOCUMENT_SIZE]
        tokens = iter(pipeline.annotate([as_document(part)])[0].tokens)
        for sentence in part:
            yield [next(tokens) for _ in sentence]


def tagged_unseen(treebank: Sentences) -> list[list[Token]]:
    """Each sentence by a tagger that was not trained on it, so that it errs as it will on raw text."""
    found: list[list[Token]] = [[] for _ in treebank]
    for fold in range(FOLDS):
        rest = [sentence for at, sentence in enumerate(treebank) if at % FOLDS != fold]
        found[fold::FOLDS] = tagged(pupil(rest), treebank[fold::FOLDS])
    return found
