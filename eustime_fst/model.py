"""What the pipeline takes and gives. Offsets count code points in the text as it was given."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

Record = dict[str, Any]

LAYERS = ("tokens", "mwus", "timex", "signals", "entities", "events", "links", "foreign")
DEFAULT_LAYERS = ("mwus", "timex", "signals")
ENTITY_TYPES = ("PER", "ORG", "LOC", "MISC")


def _restore(item: object, state: tuple[Record | None, Record]) -> None:
    attributes, slots = state
    for name, value in (slots | (attributes or {})).items():
        setattr(item, name, value)


@dataclass(slots=True)
class Document:
    """A text to tag, for `Pipeline.pipe`."""

    text: str
    #: Any value. It is handed on to the `Doc`.
    id: Any = None
    #: The document date: ``2024-03-13`` or ``2024-03-13T10:30``.
    dct: str | None = None
    #: Ready-made tokens, as (start, end) pairs for each sentence; None leaves it to the tokeniser.
    sentences: list[list[tuple[int, int]]] | None = None


@dataclass(slots=True, frozen=True)
class Reading:
    """One analysis of a word."""

    lemma: str
    #: The transducer that gave it: ``standard``, ``variant`` or ``guesser``.
    layer: str
    #: Its part of speech, as in UD Basque-BDT.
    upos: str
    #: Its UD features.
    feats: dict[str, str]
    #: The tags of `analysis` that no later one replaces.
    tags: tuple[str, ...]
    #: The word, cut at its morpheme boundaries.
    morphs: tuple[str, ...]
    #: The lemma and every tag, as `Pipeline.generate` takes them.
    analysis: str
    #: The standard spelling of a variant.
    standard: str | None = None

    def to_dict(self) -> Record:
        record: Record = {"lemma": self.lemma, "layer": self.layer}
        if self.standard is not None:
            record["standard"] = self.standard
        record.update(upos=self.upos, feats=dict(self.feats), tags=list(self.tags))
        record.update(morphs=list(self.morphs), analysis=self.analysis)
        return record


@dataclass(slots=True)
class Token:
    """A word or a mark, with the fields of its chosen `Reading`."""

    start: int
    end: int
    text: str
    #: The number of its sentence, from 0.
    sentence: int
    lemma: str
    upos: str
    feats: dict[str, str]
    layer: str
    analysis: str
    #: All that the analyser gave.
    readings: tuple[Reading, ...] = field(default=(), repr=False)
    #: If the chosen reading is a variant, its standard spelling, in the token's letter case.
    standard: str | None = None

    def __setstate__(self, state: tuple[Record | None, Record]) -> None:
        self.standard = None  # a pickle of release 0.1 has none
        _restore(self, state)

    def to_dict(self) -> Record:
        names = ("start", "end", "text", "sentence", "lemma", "upos", "feats", "layer", "analysis")
        record = {name: getattr(self, name) for name in names} | {"feats": dict(self.feats)}
        return record if self.standard is None else record | {"standard": self.standard}


class _OnDemand:
    """Wraps a slot that may hold, in place of its value, the function that makes it."""

    def __init__(self, slot: Any) -> None:
        self.slot = slot

    def __get__(self, item: object, kind: type | None = None) -> Any:
        value = self if item is None else self.slot.__get__(item)
        if callable(value):
            self.slot.__set__(item, value := value())
        return value

    def __set__(self, item: object, value: Any) -> None:
        self.slot.__set__(item, value)


# Each token has readings of its own, which would triple its size, and few programs read them.
Token.readings = _OnDemand(vars(Token)["readings"])  # type: ignore[misc, assignment]


@dataclass(slots=True)
class Timex:
    """A time expression: a TIMEX3. A textless one has no `start`, `end` or `text`."""

    id: str
    start: int | None
    end: int | None
    text: str | None
    #: ``DATE``, ``TIME``, ``DURATION`` or ``SET``.
    type: str
    #: In TimeML's notation, with ``X`` for what is unknown.
    value: str
    #: The first second of a date or time.
    earliest: str | None = None
    #: Its last second.
    latest: str | None = None
    #: A modifier, such as ``APPROX`` or ``END``.
    mod: str | None = None
    #: A set's quantifier, such as ``EVERY``.
    quant: str | None = None
    #: How often a set occurs in its period.
    freq: str | None = None
    #: The id of the time that it was counted from; ``t0`` is the document date.
    anchorTimeID: str | None = None
    #: The id of the time at which a duration starts.
    beginPoint: str | None = None
    #: The id of the time at which it ends.
    endPoint: str | None = None
    #: True for a date that the calendar lacks.
    invalid: bool = False
    #: The name of the rule that found it.
    rule: str | None = None

    def to_dict(self) -> Record:
        return _record(self, "timex")


@dataclass(slots=True)
class Signal:
    """A SIGNAL: words that relate an event to a time. The parts of an interrupted one share an `id`."""

    id: str
    start: int
    end: int
    text: str
    #: The TLINK relation that it spells out, from the main event to its complement.
    relation: str | None = None

    def to_dict(self) -> Record:
        return _record(self, "signals")


@dataclass(slots=True)
class Mwu:
    """A multiword unit."""

    #: Its words, joined by ``_``.
    lemma: str
    #: ``verbal``, ``fixed``, ``nominal``, ``number``, ``date`` or ``name``.
    kind: str
    #: One (start, end) pair a word.
    spans: list[tuple[int, int]]
    #: Its tags, such as ``ADI ADK``.
    category: str = ""
    #: False if the words may also be a free combination.
    sure: bool = True
    #: The place in `spans` of the word that carries the inflection.
    head: int = -1

    def to_dict(self) -> Record:
        return _record(self, "mwus") | {"spans": [list(span) for span in self.spans]}


@dataclass(slots=True)
class Entity:
    """One mention of a person, an organisation, a place or another named thing."""

    id: str
    start: int
    end: int
    text: str
    #: ``PER``, ``ORG``, ``LOC`` or ``MISC``.
    type: str
    #: Its words without the case ending.
    lemma: str
    #: The fullest `lemma` by which the document calls the same thing.
    name: str

    def to_dict(self) -> Record:
        return _record(self, "entities")


@dataclass(slots=True)
class Event:
    """An EVENT: one token, with EusTimeML's attributes."""

    id: str
    start: int
    end: int
    text: str
    pos: str
    #: Written as ``class``.
    class_: str
    tense: str = "NONE"
    aspect: str = "NONE"
    polarity: str = "POS"
    modality: str = "NONE"
    certainty: str = "CERTAIN"
    factuality: str = "FACTUAL"
    specialCases: str = "NONE"
    #: The value of the time in its own clause.
    anchor: str | None = None
    #: Its date as a reader of the whole text would give it.
    when: str | None = None
    #: The source of `when`: ``clause``, ``context`` or ``document``.
    whenBasis: str | None = None
    #: The first second of `when`. Without one, the bound that its tense sets.
    earliest: str | None = None
    #: Likewise the last.
    latest: str | None = None
    #: The id of an entity that is its subject.
    who: str | None = None

    def __setstate__(self, state: tuple[Record | None, Record]) -> None:
        # A pickle of release 0.1 has none of these.
        self.when = self.whenBasis = self.earliest = self.latest = self.who = None
        _restore(self, state)

    def to_dict(self) -> Record:
        return _record(self, "events")


@dataclass(slots=True)
class Link:
    """A relation between two events or times. It reads: `source` `relation` `target`."""

    #: ``TLINK``, ``SLINK`` or ``ALINK``.
    kind: str
    #: The id of an event or a time; ``t0`` is the document date.
    source: str
    target: str
    relation: str
    #: The id of the signal that spells it out.
    signal: str | None = None

    def to_dict(self) -> Record:
        return _record(self, "links")


@dataclass(slots=True)
class Foreign:
    """One or more whole sentences that are not Basque."""

    start: int
    end: int
    text: str = ""

    def to_dict(self) -> Record:
        return _record(self, "foreign")


#: A layer's class, the attributes that its records always have, and those that they have where they apply.
FIELDS: dict[str, tuple[type, tuple[str, ...], tuple[str, ...]]] = {
    "timex": (Timex, Timex.__slots__[:6], Timex.__slots__[6:]),
    "signals": (Signal, ("id", "start", "end", "text"), ()),
    "mwus": (Mwu, ("lemma", "kind", "spans"), ()),
    "entities": (Entity, Entity.__slots__, ()),
    "events": (Event, Event.__slots__, ()),
    "links": (Link, Link.__slots__, ()),
    "foreign": (Foreign, ("start", "end"), ()),
}


def _record(item: object, layer: str) -> Record:
    _, always, optional = FIELDS[layer]
    record = {name.rstrip("_"): getattr(item, name) for name in always}
    return record | {name: value for name in optional if (value := getattr(item, name))}


@dataclass(slots=True)
class Doc:
    """A tagged document. The lists of the layers that are not in `layers` are empty."""

    text: str
    id: Any = None
    dct: str | None = None
    layers: tuple[str, ...] = DEFAULT_LAYERS
    timex: list[Timex] = field(default_factory=list)
    signals: list[Signal] = field(default_factory=list)
    mwus: list[Mwu] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    #: The tokens, or the function that makes them when they are first asked for.
    token_source: list[Token] | Callable[[], list[Token]] = field(default=list, repr=False, compare=False)
    foreign: list[Foreign] = field(default_factory=list)
    entities: list[Entity] = field(default_factory=list)

    def __setstate__(self, state: tuple[Record | None, Record]) -> None:
        self.foreign, self.entities = [], []  # a pickle of release 0.1 has neither
        _restore(self, state)

    @property
    def tokens(self) -> list[Token]:
        """Its tokens, whatever the layers. They are made when first asked for."""
        if callable(self.token_source):
            self.token_source = self.token_source()
        return self.token_source

    @property
    def words(self) -> list[str]:
        """Each token's text. Like `lemmas` and `upos`, it is a new list, and makes no `Token`."""
        return token_strings(self, "text")

    @property
    def lemmas(self) -> list[str]:
        """Each token's lemma."""
        return token_strings(self, "lemma")

    @property
    def upos(self) -> list[str]:
        """Each token's part of speech."""
        return token_strings(self, "upos")

    def to_dict(self) -> Record:
        """The document's JSONL record."""
        record: Record = {"id": self.id, "dct": self.dct}
        for layer in self.layers:
            record[layer] = [item.to_dict() for item in getattr(self, layer)]
        return record


def token_strings(doc: Doc, name: str) -> list[str]:
    """One attribute of each token: from their source, unless they have been made and may have changed."""
    strings: Callable[[str], list[str]] | None = getattr(doc.token_source, "strings", None)
    return strings(name) if strings else [getattr(token, name) for token in doc.tokens]


def token_places(doc: Doc) -> list[tuple[int, int, int]]:
    """Each token's start, end and sentence, likewise."""
    places: Callable[[], list[tuple[int, int, int]]] | None = getattr(doc.token_source, "places", None)
    return places() if places else [(token.start, token.end, token.sentence) for token in doc.tokens]
