"""A document's timeline against its verbs' labelled dates and subjects."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from itertools import combinations

from eustime_fst.model import Doc, Event, Record

#: Takes a measure, and how many items are labelled, found and right.
Count = Callable[[str, int, int, int], None]
#: Takes a measure, the label, the answer, and the verb's offsets.
Note = Callable[[str, object, object, int, int], None]


def _day(value: str | None) -> str | None:
    """A value cut to its day. One that names no year is no date."""
    return value.partition("T")[0] if value and re.match(r"(BC)?\d", value) else None


def _event_of(verb: Record, doc: Doc, labelled: set[int]) -> Event | None:
    """The event on the verb or, as a progressive is labelled on its auxiliary word, right beside it."""

    def gap(event: Event) -> int:
        return int(max(event.start - verb["end"] + 1, verb["start"] - event.end + 1, 0))

    near = (e for e in doc.events if gap(e) == 0 or (gap(e) <= 2 and e.start not in labelled))
    return min(near, key=gap, default=None)


def _order(one: str, other: str) -> int:
    """-1 or 1, or 0 if one date holds the other or they do not compare as text."""
    if one.startswith(other) or other.startswith(one) or not re.fullmatch(r"[\d-]+", one + other):
        return 0
    return -1 if one < other else 1


def score_timeline(verbs: list[Record], doc: Doc, count: Count, note: Note) -> None:
    entities, labelled = {entity.id: entity for entity in doc.entities}, {verb["start"] for verb in verbs}
    dates: Counter[tuple[str, str | None]] = Counter()
    for verb in verbs:
        event, place = _event_of(verb, doc, labelled), (verb["start"], verb["end"])
        gold, found = _day(verb.get("when")), _day(event.when if event else None)
        right = found is not None and found in {gold, *map(_day, verb.get("also") or ())}
        if gold or not right:
            count("timeline.when", gold is not None, found is not None, right)
        if not right and (gold or found):
            note("timeline.when", gold, found, *place)
        if gold:
            dates[gold, gold if right else found] += 1
        if "who" in verb:
            entity, names = entities.get(event.who or "") if event else None, verb["who"] or []
            given = {entity.lemma.casefold(), entity.name.casefold()} if entity else set()
            right = not given.isdisjoint(name.casefold() for name in names)
            count("timeline.who", bool(names), bool(given), right)
            if not right and (given or names):
                note("timeline.who", names[0] if names else None, entity and entity.name, *place)
    for ((gold, found), size), ((other_gold, other), other_size) in combinations(dates.items(), 2):
        if order := _order(gold, other_gold):
            given_order, pairs = _order(found, other) if found and other else 0, size * other_size
            count("timeline.order", pairs, pairs * (given_order != 0), pairs * (given_order == order))
