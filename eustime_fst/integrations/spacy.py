"""The spaCy component `eustime`, which spaCy finds through an entry point.

The text is tagged with our own tokens, which keep *1993.eko* whole, and the result is laid over spaCy's.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import tee

from spacy.language import Language
from spacy.tokens import Doc, Span

from eustime_fst import model
from eustime_fst.pipeline import Pipeline, load

_TIMEX = ("value", "earliest", "latest", "mod", "quant", "freq")
_SETTINGS = ("lexicon", "grammar", "prefer", "genre", "dct")


class Eustime:
    """Sets lemmas, UPOS, morphology, sentences, and the span groups `timex`, `signals` and `entities`."""

    def __init__(self, pipeline: Pipeline, dct: str | None = None) -> None:
        self.pipeline, self.dct = pipeline, dct

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], batch_size: int = 0) -> Iterator[Doc]:
        """The pipeline makes its own batches, by their amount of text."""
        ahead, behind = tee(docs)
        tagged = self.pipeline.pipe(((doc.text, doc._.dct) for doc in ahead), dct=self.dct)
        for ours, doc in zip(tagged, behind, strict=True):
            _set_tokens(doc, ours.tokens)
            _set_spans(doc, ours)
            yield doc


def _set_tokens(doc: Doc, tokens: list[model.Token]) -> None:
    starts, ends = [token.start for token in tokens], [token.end for token in tokens]
    has_sentences = doc.has_annotation("SENT_START") or doc.has_annotation("DEP")
    sentence = 0
    for word in doc:
        start, end = word.idx, word.idx + len(word)
        overlapping = tokens[bisect_right(ends, start) : bisect_left(starts, end)]
        ours = max(overlapping, key=lambda token: token.end - token.start, default=None)
        if ours is None or word.is_space:
            word.lemma_, word.pos_ = word.text, "SPACE" if word.is_space else "X"
        elif word.is_punct and ours.text != word.text:
            word.lemma_, word.pos_ = word.text, "PUNCT"
        else:
            word.lemma_, word.pos_ = ours.lemma, ours.upos
            word.set_morph(ours.feats)
        if not has_sentences:
            word.is_sent_start = word.i == 0 or (ours is not None and ours.sentence > sentence)
            sentence = sentence if ours is None else ours.sentence


def _set_spans(doc: Doc, ours: model.Doc) -> None:
    # A textless tag, such as the date that "two years ago" points to, has no span.
    times = []
    for timex in ours.timex:
        if timex.start is not None and timex.end is not None:
            span = doc.char_span(timex.start, timex.end, timex.type, alignment_mode="expand")
            if span is not None:
                for name in _TIMEX:
                    span._.set(name, getattr(timex, name))
                times.append(span)
    signals = (doc.char_span(s.start, s.end, "SIGNAL", alignment_mode="expand") for s in ours.signals)
    doc.spans["timex"], doc.spans["signals"] = times, [span for span in signals if span is not None]
    names = (
        doc.char_span(e.start, e.end, e.type, alignment_mode="expand", span_id=e.name) for e in ours.entities
    )
    doc.spans["entities"] = [span for span in names if span is not None]
    entities = list(doc.ents)
    taken = {word.i for entity in entities for word in entity}
    for span in times:
        if taken.isdisjoint(range(span.start, span.end)):
            entities.append(span)
            taken.update(range(span.start, span.end))
    doc.set_ents(entities, default="unmodified")


def make_component(
    nlp: Language,
    name: str,
    lexicon: str | None,
    grammar: str | None,
    prefer: str | None,
    genre: str | None,
    dct: str | None,
) -> Eustime:
    # Registered here, since spaCy imports this module for every pipeline of every language.
    if not Doc.has_extension("dct"):
        Doc.set_extension("dct", default=None)
    for attribute in _TIMEX:
        if not Span.has_extension(attribute):
            Span.set_extension(attribute, default=None)
    return Eustime(load(lexicon, grammar, "tokens,timex,signals,entities", prefer=prefer, genre=genre), dct)


Language.factory(
    "eustime",
    default_config=dict.fromkeys(_SETTINGS),
    assigns=["token.lemma", "token.pos", "token.morph", "token.is_sent_start", "doc.spans", "doc.ents"],
    func=make_component,
)
