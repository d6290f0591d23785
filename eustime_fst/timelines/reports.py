"""What an event must share with another to be a report of the same thing."""

from __future__ import annotations

from functools import cache
from hashlib import blake2s
from typing import NamedTuple

from eustime_fst.events.timeline import Placed, light_verbs
from eustime_fst.grammar.sources import Grammar
from eustime_fst.model import Doc, token_places
from eustime_fst.timelines.names import name_words


class Report(NamedTuple):
    #: What happened, with all that reports must agree on, such as a denial.
    predicate: str
    #: The words of a name, between spaces.
    subject: str
    #: Whether some of those words may stand for them all.
    shortens: bool
    earliest: str
    latest: str


@cache
def like_predicates(grammar: str | None) -> dict[str, str]:
    """For a lemma, the one that stands for all that are like it."""
    rows = Grammar(grammar).rows("lexicon/predicates/*.tsv", ("lemma", "like"))
    return {row["lemma"].lower(): row["like"].lower() for row in rows}


class Reporter:
    """Describes the events of one document."""

    def __init__(self, doc: Doc, likes: dict[str, str]) -> None:
        self.doc, self.likes = doc, likes
        self.lemmas = {
            place[0]: lemma.lower() for place, lemma in zip(token_places(doc), doc.lemmas, strict=True)
        }
        pairs = light_verbs(doc)
        self.contents = {verb.id: noun for verb, noun in pairs}
        self.verbs = {noun.id: verb for verb, noun in pairs}

    def report(self, placed: Placed) -> Report | None:
        """None for an event with no date, which nothing shows to be the same as another."""
        event, anchor = placed.event, placed.anchor
        if anchor.period != "dated":
            return None
        content, verb = self.contents.get(event.id, event), self.verbs.get(event.id, event)
        lemma = self.lemmas.get(content.start, content.text)
        predicate = " ".join((self.likes.get(lemma, lemma), verb.polarity, verb.modality, placed.relation))
        bounds = anchor.earliest or anchor.value, anchor.latest or anchor.value
        if (entity := placed.subject) and (words := name_words(entity.name)):
            return Report(predicate, " ".join(words), entity.type != "LOC", *bounds)
        # With no name to go by, only a copy of the sentence tells of the same event.
        start, end = placed.sentence
        around = self.doc.text[max(start, content.start - 200) : min(end, content.end + 200)]
        mark = f"{content.start - start} {around}".encode(errors="replace")
        return Report(predicate, "#" + blake2s(mark, digest_size=8).hexdigest(), False, *bounds)
