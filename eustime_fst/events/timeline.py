"""Gives each event one place in time.

The method is KroniXa's (Altuna 2018), with one anchor an event, and anchors sorted from coarse to fine.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from calendar import monthrange
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import lru_cache
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import NamedTuple
from unicodedata import normalize

from eustime_fst.model import Doc, Entity, Event, Link, Timex, Token, token_places

UNKNOWN = "XXXX-XX-XX"
#: The parts of a timeline, in order: some time before the document, on the calendar, after it, and unknown.
PERIODS = ("past", "dated", "future", "undated")
WITHIN = "IS_INCLUDED"

#: A row's basis for each of an event's.
_BASES = {"clause": "text", "context": "context", "document": "dct"}
_EARLIER, _LATER = ("BEFORE", "IBEFORE", "ENDED_BY"), ("AFTER", "IAFTER", "BEGUN_BY")
#: The relations to an anchor that do not put the event inside it, in plain words.
_GLOSSES = {
    "BEFORE": "before then",
    "IBEFORE": "just before then",
    "ENDED_BY": "until then",
    "BEGUN_BY": "from then on",
    "IAFTER": "just after then",
    "AFTER": "after then",
}


class Anchor(NamedTuple):
    period: str
    value: str = UNKNOWN
    earliest: str | None = None
    latest: str | None = None

    @property
    def extent(self) -> tuple[int, int]:
        """Its start and end, as numbers that sort as time does."""
        return _extent(self)

    @property
    def key(self) -> str:
        """Sorts as time does: by start, then the longer first. Equal keys share a position."""
        start, end = self.extent
        return f"{PERIODS.index(self.period)}{start:012}{_LONGEST - (end - start):012}{self.value}"

    @property
    def label(self) -> str:
        vague = {"past": "Earlier", "future": "Later", "undated": "Undated"}
        return vague[self.period] if self.value == UNKNOWN else self.value


#: Leaves room in a key for the years before it.
_FIRST_YEAR, _LONGEST = 10**6, 10**12 - 1
PAST, FUTURE, UNDATED = Anchor("past"), Anchor("future"), Anchor("undated")


class Placed(NamedTuple):
    event: Event
    anchor: Anchor
    #: Its source: the clause's ``text``, its ``context``, the ``dct``, a linked ``event``, or ``none``.
    basis: str
    #: The TLINK relation of the event to its anchor.
    relation: str
    #: The offsets of its sentence.
    sentence: tuple[int, int]
    subject: Entity | None


def caveats(relation: str, factuality: str) -> list[str]:
    """What a reader must know before taking a row as "this happened then"."""
    doubt = {"FACTUAL": "", "NON_FACTUAL": "non-factual"}.get(factuality, "not stated as a fact")
    return [note for note in (_GLOSSES.get(relation), doubt) if note]


def _before_our_era(value: str) -> range:
    """The years that a value such as BC0044 or BC03 counts back."""
    found = re.match(r"BC(\d{1,4})", value)
    if found is None:
        return range(0)
    size = 10 ** (4 - len(found[1]))
    return range(int(found[1]) * size, (int(found[1]) + 1) * size)


@lru_cache(maxsize=1 << 12)
def _extent(anchor: Anchor) -> tuple[int, int]:
    """In seconds, and before our era in years."""
    if anchor.earliest and anchor.latest:
        first, last = (
            datetime.fromisoformat(bound) - datetime.min for bound in (anchor.earliest, anchor.latest)
        )
        return _FIRST_YEAR + int(first.total_seconds()), _FIRST_YEAR + int(last.total_seconds())
    if years := _before_our_era(anchor.value):
        return _FIRST_YEAR - years[-1], _FIRST_YEAR - years[0]
    return 0, 0


def date_anchor(date: str) -> Anchor:
    """The place of a year, a month, a day or a time in ISO form."""
    first, last = date + "0001-01-01T00:00:00"[len(date) :], date + "9999-12-31T23:59:59"[len(date) :]
    if len(date) == len("2024-02"):
        last = f"{date}-{monthrange(int(date[:4]), int(date[5:]))[1]}T23:59:59"
    return Anchor("dated", date, first[:19], last[:19])


def _document_day(doc: Doc) -> Anchor:
    if doc.dct is None:
        return Anchor("undated", "PRESENT_REF")
    return date_anchor(doc.dct.partition("T")[0])


def time_anchor(timex: Timex, doc: Doc) -> Anchor:
    """The place of a DATE or TIME."""
    vague = {"PAST_REF": PAST, "FUTURE_REF": FUTURE, "PRESENT_REF": _document_day(doc)}
    if timex.value in vague:
        return vague[timex.value]
    if timex.earliest or _before_our_era(timex.value):
        return Anchor("dated", timex.value, timex.earliest, timex.latest)
    return Anchor("undated", timex.value)


def _happen_together(link: Link, events: dict[str, Event]) -> bool:
    """As an aspectual or modal verb and its complement do."""
    if link.kind == "SLINK" and link.source in events and link.target in events:
        return events[link.source].modality == events[link.target].modality != "NONE"
    return link.kind == "ALINK" or link.relation in ("IDENTITY", "SIMULTANEOUS")


def _anchors(doc: Doc) -> dict[str, tuple[Anchor, str, str]]:
    """For each event that can be placed: its anchor, the basis of that, and its relation to it."""
    times = {timex.id: timex for timex in doc.timex if timex.type in ("DATE", "TIME")}
    today = _document_day(doc)
    known = {today.value: today} | {timex.value: time_anchor(timex, doc) for timex in times.values()}
    links = [link for link in doc.links if link.kind == "TLINK"]
    stated: dict[tuple[str, str], str] = {}
    for link in links:
        if link.target in times and link.relation in _GLOSSES:
            stated[link.source, times[link.target].value] = link.relation
    found = {}
    for event in doc.events:
        if event.when:
            anchor = Anchor("dated", event.when, event.earliest, event.latest)
            anchor = known.get(event.when, anchor if anchor.extent[0] else Anchor("undated", event.when))
            found[event.id] = (
                anchor,
                _BASES[event.whenBasis or "clause"],
                stated.get((event.id, event.when), WITHIN),
            )
        elif event.anchor:
            anchor = known.get(event.anchor, Anchor("undated", event.anchor))
            found[event.id] = anchor, "text", stated.get((event.id, event.anchor), WITHIN)
    events = {event.id: event for event in doc.events}
    sides: dict[str, Anchor] = {}
    for link in links:
        if link.target == "t0" and link.source in events:
            side = PAST if link.relation in _EARLIER else FUTURE if link.relation in _LATER else today
            found.setdefault(link.source, (sides.setdefault(link.source, side), "dct", WITHIN))
    # What comes before a past event is past too, and what comes after a future one is future.
    for link in links:
        if link.relation in ("BEFORE", "IBEFORE", "IAFTER", "AFTER") and link.target in events:
            first, second = (link.source, link.target)[:: 1 if link.relation in _EARLIER else -1]
            for one, other, side in ((second, first, PAST), (first, second, FUTURE)):
                if sides.get(one) == side:
                    found.setdefault(other, (side, "event", WITHIN))
    # Only finite verbs are linked to the document date; what happens with one shares its place.
    pairs = [(link.source, link.target) for link in doc.links if _happen_together(link, events)]
    for one, other in (*pairs, *(pair[::-1] for pair in reversed(pairs))):
        if one in found and other in events:
            found.setdefault(other, (found[one][0], "event", found[one][2]))
    return found


def light_verbs(doc: Doc) -> list[tuple[Event, Event]]:
    """Each light verb or copula, with the noun or predicate that says what happens."""
    events = {event.id: event for event in doc.events}
    return [
        (events[link.source], events[link.target])
        for link in doc.links
        if link.relation == "IDENTITY" and link.source in events and link.target in events
    ]


def _fold(text: str) -> str:
    return normalize("NFC", text).casefold()


def _mentions(tokens: list[Token], words: list[str]) -> bool:
    """Whether the words stand in a row, each as a lemma, as a part of a compound's, or as it is spelt."""
    names = []
    for token in tokens:
        # A name is often read as the common word that it is spelt like, so every reading of one counts.
        lemmas = [token.lemma, *(reading.lemma for reading in token.readings if reading.lemma[:1].isupper())]
        names.append({_fold(name) for lemma in lemmas for name in (token.text, lemma, *lemma.split("-"))})
    rows = zip(*(names[skip:] for skip in range(len(words))), strict=False)
    return any(all(map(set.__contains__, row, words)) for row in rows)


def place_events(doc: Doc, about: Sequence[str] = ()) -> Iterator[Placed]:
    """The events in text order, without those that are denied or generic.

    With `about`, only those whose sentence mentions one of these lemmas or names.
    """
    if not doc.events:
        return
    phrases = [_fold(phrase).replace("_", " ").split() for phrase in about]
    sentences = [list(places) for _, places in groupby(token_places(doc), itemgetter(2))]
    spans = [(places[0][0], places[-1][1]) for places in sentences] or [(0, len(doc.text))]
    worded = [list(tokens) for _, tokens in groupby(doc.tokens, attrgetter("sentence"))] if about else []
    wanted = {at for at, tokens in enumerate(worded) if any(_mentions(tokens, p) for p in phrases)}
    anchors, entities = _anchors(doc), {entity.id: entity for entity in doc.entities}
    # The noun of a light verb has that verb's subject.
    subjects = {noun.id: verb.who for verb, noun in light_verbs(doc)}
    for event in doc.events:
        at = max(bisect_right(spans, (event.start, len(doc.text))) - 1, 0)
        occurs = event.factuality != "COUNTERFACTUAL" and event.specialCases != "GENERIC"
        if occurs and (at in wanted or not about):
            subject = entities.get(event.who or subjects.get(event.id) or "")
            yield Placed(event, *anchors.get(event.id, (UNDATED, "none", WITHIN)), spans[at], subject)
