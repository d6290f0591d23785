"""Sentences as the teacher of names sees them: words, what our grammar says of each, and a label for each."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import eustime_fst
from bench.teacher.choosing import LONGEST, SHORTEST, documents_in, runs_of
from eustime_fst.entities.training import Name
from eustime_fst.model import ENTITY_TYPES, Doc, Document, Token

#: Outside a name, or beginning or inside one of a type.
LABELS = ["O", *(f"{place}-{type}" for type in ENTITY_TYPES for place in "BI")]
#: The encoder reads 512 pieces at most.
MOST_WORDS = 120


class Sentence(NamedTuple):
    text: str
    spans: list[tuple[int, int]]
    clues: list[list[str]]
    labels: list[int]

    @property
    def words(self) -> list[str]:
        return [self.text[start:end] for start, end in self.spans]

    @property
    def names(self) -> list[Name]:
        names: list[Name] = []
        for (start, end), label in zip(self.spans, self.labels, strict=True):
            place, _, type = LABELS[label].partition("-")
            if type:
                names.append((names.pop()[0] if place == "I" and names else start, end, type))
        return names

    def as_jsonl(self) -> str:
        entities = [{"start": start, "end": end, "type": type} for start, end, type in self.names]
        return json.dumps({"text": self.text, "entities": entities}, ensure_ascii=False) + "\n"


def _label(token: Token, names: Sequence[Name]) -> str:
    for start, end, type in names:
        if start < token.end and token.start < end:
            return f"{'B' if token.start <= start else 'I'}-{type}"
    return "O"


def _sentences(doc: Doc, names: Sequence[Name]) -> Iterator[Sentence]:
    proposed = [(entity.start, entity.end, entity.type) for entity in doc.entities]
    for _, group in groupby(doc.tokens, lambda token: token.sentence):
        tokens = list(group)[:MOST_WORDS]
        first, clues = tokens[0].start, []
        for token in tokens:
            tags = {f"{reading.layer} {tag}" for reading in token.readings for tag in reading.tags}
            clues.append([_label(token, proposed), token.upos, token.layer, *sorted(tags)])
        spans = [(token.start - first, token.end - first) for token in tokens]
        labels = [LABELS.index(_label(token, names)) for token in tokens]
        yield Sentence(doc.text[first : tokens[-1].end], spans, clues, labels)


def _rules() -> eustime_fst.Pipeline:
    """The entity model has met the training names, so its answers there would seem better than they are."""
    return eustime_fst.load(layers="tokens,entities", tagger="rules")


def labelled(path: Path) -> list[Sentence]:
    records = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    docs = _rules().annotate([Document(record["text"]) for record in records])
    return [
        sentence
        for doc, record in zip(docs, records, strict=True)
        for sentence in _sentences(
            doc, [(one["start"], one["end"], one["type"]) for one in record["entities"]]
        )
    ]


def unlabelled(path: Path, barred: Iterable[Sentence], size: int) -> list[Sentence]:
    """About `size` tokens: first the sentences whose capitalised words the earlier ones have least of."""
    known = {run for sentence in barred for run in runs_of(sentence.text)}
    rules, found, met = _rules(), [], dict[str, int]()
    for documents in documents_in([path]):
        for sentence in (one for doc in rules.annotate(documents) for one in _sentences(doc, ())):
            stems = {word[:6] for word in sentence.words[1:] if word[0].isupper()}
            if (
                stems
                and SHORTEST <= len(sentence.spans) <= LONGEST
                and known.isdisjoint(runs_of(sentence.text))
            ):
                met.update({stem: met.get(stem, 0) + 1 for stem in stems})
                found.append((sum(met[stem] ** -0.5 for stem in stems) / (len(sentence.spans) + 6), sentence))
    chosen = []
    for _, sentence in sorted(found, key=lambda pair: -pair[0]):
        if (size := size - len(sentence.spans)) < 0:
            break
        chosen.append(sentence)
    return chosen
