"""A document's items of every layer in one shape, and which of two documents' are the same."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eustime_fst.model import Doc, Event, Timex
from eustime_fst.workbench.comparing.changes import Span

#: The attributes of a time that hold another's id.
REFERENCES = ("anchorTimeID", "beginPoint", "endPoint")
_TIMEX = ("type", "value", "mod", "quant", "freq", "invalid", *REFERENCES)
#: The bounds follow from `when` or the tense, and a subject is compared by its name.
_EVENT = [name for name in Event.__slots__[4:] if name not in ("earliest", "latest", "who")]


class Item(NamedTuple):
    id: str
    #: A textless time has those of the times that it is tied to.
    spans: tuple[Span, ...]
    #: None for a textless time.
    text: str | None
    #: What its changes are counted under: a rule, a lemma or a word.
    name: str
    #: What it is, in a few words.
    gloss: str
    attributes: dict[str, object]


def items_of(doc: Doc, layer: str) -> list[Item]:
    readers = {"mwus": _units, "timex": _times, "signals": _signals, "entities": _entities, "events": _events}
    return list(readers[layer](doc))


def _text(doc: Doc, spans: Sequence[Span]) -> str:
    return " ".join(doc.text[start:end] for start, end in spans)


def _units(doc: Doc) -> Iterator[Item]:
    for unit in doc.mwus:
        attributes = {name: getattr(unit, name) for name in ("kind", "category", "sure")}
        spans = tuple(unit.spans)
        yield Item("", spans, _text(doc, spans), unit.lemma, f"{unit.kind} {unit.lemma}", attributes)


def _times(doc: Doc) -> Iterator[Item]:
    written = {t.id: (t.start, t.end) for t in doc.timex if t.start is not None and t.end is not None}
    tied: dict[str, list[Timex]] = defaultdict(list)
    by_id = {time.id: time for time in doc.timex}
    for time in doc.timex:
        for name in REFERENCES:
            if other := by_id.get(getattr(time, name)):
                tied[time.id].append(other)
                # Later times may count from a textless one; only the time that made it places it.
                if name != "anchorTimeID" or not tied[other.id]:
                    tied[other.id].append(time)
    for time in doc.timex:
        owners = [time] if time.id in written else [other for other in tied[time.id] if other.id in written]
        name = f"rule {owners[0].rule}" if owners else "no rule"
        bounds = f"{time.earliest}/{time.latest}" if time.earliest or time.latest else None
        yield Item(
            time.id,
            tuple(sorted({written[owner.id] for owner in owners})),
            time.text,
            name if time.id in written else f"{name} (textless)",
            f"{time.type} {time.value}",
            {name: getattr(time, name) for name in _TIMEX} | {"bounds": bounds},
        )


def _signals(doc: Doc) -> Iterator[Item]:
    parts: dict[str, list[Span]] = defaultdict(list)
    relations: dict[str, str | None] = {}
    for signal in doc.signals:
        parts[signal.id].append((signal.start, signal.end))
        relations[signal.id] = relations.get(signal.id) or signal.relation
    for id, spans in parts.items():
        text, relation = _text(doc, spans), relations[id]
        yield Item(id, tuple(spans), text, text.lower(), relation or "SIGNAL", {"relation": relation})


def _entities(doc: Doc) -> Iterator[Item]:
    for entity in doc.entities:
        attributes = {name: getattr(entity, name) for name in ("type", "lemma", "name")}
        yield Item(
            entity.id, ((entity.start, entity.end),), entity.text, entity.lemma, entity.type, attributes
        )


def _events(doc: Doc) -> Iterator[Item]:
    lemmas = {token.start: token.lemma for token in doc.tokens} if doc.events else {}
    names = {entity.id: entity.name for entity in doc.entities}
    for event in doc.events:
        attributes = {name.rstrip("_"): getattr(event, name) for name in _EVENT}
        attributes["who"] = names.get(event.who or "")
        name, gloss = lemmas.get(event.start, event.text), f"{event.pos} {event.class_}"
        yield Item(event.id, ((event.start, event.end),), event.text, name, gloss, attributes)


def paired(old: Sequence[Item], new: Sequence[Item]) -> Iterator[tuple[Item | None, Item | None]]:
    """Each item with its counterpart or None: the one in the same place, or else one that overlaps it."""
    places: dict[object, deque[int]] = defaultdict(deque)
    for number, item in enumerate(new):
        places[_place(item)].append(number)
    free, left = dict(enumerate(new)), []
    for item in old:
        if waiting := places.get(_place(item)):
            yield item, free.pop(waiting.popleft())
        else:
            left.append(item)
    covering: dict[int, list[int]] = defaultdict(list)
    for number, item in free.items():
        for offset in _offsets(item):
            covering[offset].append(number)
    for item in left:
        shared = Counter(
            number
            for offset in _offsets(item)
            for number in covering.get(offset, ())
            if number in free and _sort(free[number]) == _sort(item)
        )
        yield item, free.pop(shared.most_common(1)[0][0]) if shared else None
    yield from ((None, item) for item in free.values())


def _sort(item: Item) -> object:
    """A textless time answers only to another, and a length only to a length."""
    return item.text is None and ("textless", item.attributes["type"] == "DURATION")


def _place(item: Item) -> object:
    return item.spans, _sort(item)


def _offsets(item: Item) -> Iterator[int]:
    return (offset for span in item.spans for offset in range(*span))
