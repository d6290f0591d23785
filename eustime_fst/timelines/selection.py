"""The events that the user asks for: by a word of their sentence, by their subject, and by their time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eustime_fst.events.timeline import Anchor, Placed, date_anchor, place_events
from eustime_fst.model import Doc
from eustime_fst.timelines.names import is_part, name_words


class Selection(NamedTuple):
    about: Sequence[str] = ()
    who: Sequence[str] = ()
    #: Dates in ISO form. Both are inclusive.
    since: str | None = None
    until: str | None = None

    @property
    def keeps_all(self) -> bool:
        return not any(self)

    def subjects(self, doc: Doc) -> set[str]:
        """The ids of the entities that `who` names, by any of the document's names for them."""
        wanted, names = [name_words(name) for name in self.who], set()
        for entity in doc.entities if wanted else ():
            words = name_words(entity.lemma)
            # A part of a place's name is another place.
            if words in wanted or (entity.type != "LOC" and any(is_part(name, words) for name in wanted)):
                names.add(entity.name)
        return {entity.id for entity in doc.entities if entity.name in names}

    def may_be(self, name: str) -> bool:
        """Whether another document could show this to be a wanted subject, or a rival for a short name."""
        return any(not set(name_words(name)).isdisjoint(name_words(wanted)) for wanted in self.who)

    def covers(self, anchor: Anchor) -> bool:
        """Whether some of the anchor lies in the period."""
        if not self.since and not self.until:
            return True
        first, last = anchor.extent
        return (
            anchor.period == "dated"
            and (not self.since or last >= date_anchor(self.since).extent[0])
            and (not self.until or first <= date_anchor(self.until).extent[1])
        )

    def events(self, doc: Doc) -> Iterator[Placed]:
        subjects = self.subjects(doc)
        for placed in place_events(doc, self.about) if subjects or not self.who else ():
            is_theirs = placed.subject is not None and placed.subject.id in subjects
            if (is_theirs or not self.who) and self.covers(placed.anchor):
                yield placed


EVERYTHING = Selection()
