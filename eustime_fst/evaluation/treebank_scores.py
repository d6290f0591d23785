"""Tokens, sentences, tags and lemmas against CoNLL-U, by the measures of the CoNLL 2018 shared task."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, groupby
from typing import NamedTuple

from eustime_fst.decoding.charsets import read_text
from eustime_fst.decoding.lines import split_lines
from eustime_fst.errors import InputError
from eustime_fst.evaluation.scores import Mismatch, Scores, context
from eustime_fst.model import Document, Token
from eustime_fst.pipeline import Pipeline

#: The features that the shared task's UFeats compares.
UNIVERSAL = frozenset({
    "PronType", "NumType", "Poss", "Reflex", "Foreign", "Abbr", "Gender", "Animacy", "Number", "Case",
    "Definite", "Degree", "VerbForm", "Mood", "Tense", "Aspect", "Voice", "Evident", "Polarity", "Person",
    "Polite",
})  # fmt: skip
MEASURES = ("tokens", "sentences", "sentence_ends", "words", "upos", "ufeats", "feats", "lemma")

Span = tuple[int, int]
#: A line's number and cells.
Row = tuple[int, list[str]]


class Word(NamedTuple):
    line: int
    #: Of its token, if it is a part of one that does not spell it.
    span: Span
    spelt: bool
    lemma: str
    upos: str
    feats: dict[str, str]


@dataclass
class Gold:
    """A document: its sentences joined by spaces, so that the tokeniser must find them again."""

    path: str
    id: str | None = None
    pieces: list[str] = field(default_factory=list)
    length: int = 0
    sentences: list[list[Span]] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)

    def add(self, rows: list[Row], stated: str) -> None:
        tokens = list(_tokens(rows))
        text, spans = stated, _locate([cells[1] for cells, _ in tokens], stated)
        if spans is None:
            text = "".join(cells[1] + " " * ("SpaceAfter=No" not in cells[9]) for cells, _ in tokens).rstrip()
            spans = _locate([cells[1] for cells, _ in tokens], text) or []
        spans = [(start + self.length, end + self.length) for start, end in spans]
        for (token, words), span in zip(tokens, spans, strict=True):
            spelt = "".join(cells[1] for _, cells in words) == token[1]
            edges = list(accumulate((len(cells[1]) for _, cells in words), initial=span[0]))
            for at, (line, cells) in enumerate(words):
                feats = dict(pair.split("=", 1) for pair in cells[5].split("|") if "=" in pair)
                place = (edges[at], edges[at + 1]) if spelt else span
                self.words.append(Word(line, place, spelt, cells[2], cells[3], feats))
        self.sentences.append(spans)
        self.pieces.append(text)
        self.length += len(text) + 1


def _tokens(rows: list[Row]) -> Iterator[tuple[list[str], list[Row]]]:
    """Each token's cells and its words: itself, unless it is a range."""
    at = 0
    while at < len(rows):
        first, dash, last = rows[at][1][0].partition("-")
        size = max(int(last) - int(first) + 1, 0) if dash else 0
        yield rows[at][1], rows[at + bool(dash) : at + size + 1]
        at += size + 1


def _locate(forms: list[str], text: str) -> list[Span] | None:
    spans, at = [], 0
    for form in forms:
        while text[at : at + 1].isspace():
            at += 1
        if not text.startswith(form, at):
            return None
        spans.append((at, at + len(form)))
        at += len(form)
    return None if text[at:].strip() else spans


def read_treebank(path: str) -> list[Gold]:
    """The documents of a file. One without `# newdoc` is a single document."""
    documents, stated = [Gold(path)], ""
    rows: list[Row] = []
    for number, line in enumerate([*split_lines(read_text(path)), ""], 1):
        if line.startswith("#"):
            key, _, value = (part.strip() for part in line[1:].partition("="))
            if key in ("newdoc", "newdoc id"):
                documents.append(Gold(path, value or None))
            stated = value if key == "text" else stated
        elif line.strip():
            cells = [cell.strip() for cell in line.split("\t")]
            if len(cells) != 10:
                raise InputError(f"expected 10 columns between tabs, found {len(cells)}", path, number)
            if not re.fullmatch(r"[0-9]{1,9}([-.][0-9]{1,9})?", cells[0]) or not cells[1]:
                raise InputError("a token needs a number and a form", path, number)
            if "." not in cells[0]:
                rows.append((number, cells))
        elif rows:
            documents[-1].add(rows, stated)
            rows, stated = [], ""
    return [document for document in documents if document.sentences]


def _features(feats: dict[str, str], only: frozenset[str] | None = None) -> str:
    return "|".join(f"{name}={feats[name]}" for name in sorted(feats) if only is None or name in only) or "_"


def _labels(word: Word | Token) -> dict[str, str]:
    feats = word.feats
    return {
        "upos": word.upos,
        "ufeats": _features(feats, UNIVERSAL),
        "feats": _features(feats),
        "lemma": word.lemma,
    }


def _compare(gold: Gold, text: str, tokens: list[Token], scores: Scores) -> None:
    found = {(token.start, token.end): token for token in tokens}
    wanted = {(spans[0][0], spans[-1][1]) for spans in gold.sentences}
    runs = [list(run) for _, run in groupby(tokens, lambda token: token.sentence)]
    made = {(run[0].start, run[-1].end) for run in runs}
    ends, made_ends = {end for _, end in wanted}, {end for _, end in made}
    spans = {span for sentence in gold.sentences for span in sentence}
    scores.tallies["tokens"].count(len(spans), len(found), len(spans & found.keys()))
    scores.tallies["sentences"].count(len(wanted), len(made), len(wanted & made))
    scores.tallies["sentence_ends"].count(len(ends), len(made_ends), len(ends & made_ends))

    def note(word: Word, measure: str, expected: str | None, given: str | None) -> None:
        scores.mismatches.append(
            Mismatch(gold.path, word.line, gold.id, measure, expected, given, context(text, *word.span))
        )

    right = dict.fromkeys(MEASURES[3:], 0)
    for word in gold.words:
        start, end = word.span
        if (end in ends) != (end in made_ends):
            note(word, "sentence_ends", "an end" if end in ends else None, None if end in ends else "an end")
        if not word.spelt or word.span not in found:
            note(word, "words", text[start:end], None)
            continue
        right["words"] += 1
        given = _labels(found[word.span])
        for measure, expected in _labels(word).items():
            if expected == given[measure] or (measure, expected) == ("lemma", "_"):
                right[measure] += 1
            elif measure != "ufeats":  # feats lists it already
                note(word, measure, expected, given[measure])
    for measure, count in right.items():
        scores.tallies[measure].count(len(gold.words), len(found), count)


def score_treebank(pipeline: Pipeline, documents: list[Gold], gold_tokens: bool = False) -> Scores:
    """From raw text or, with `gold_tokens`, from the file's own tokens and sentences."""
    scores = Scores()
    texts = (Document(" ".join(g.pieces), sentences=g.sentences if gold_tokens else None) for g in documents)
    for gold, doc in zip(documents, pipeline.pipe(texts), strict=True):
        _compare(gold, doc.text, doc.tokens, scores)
    return scores
