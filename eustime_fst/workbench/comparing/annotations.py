"""How two documents differ in their units, times, signals, entities, events and links, ids apart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest

from eustime_fst.model import Doc, Link
from eustime_fst.workbench.comparing.changes import Change, Span, arrow, either
from eustime_fst.workbench.comparing.items import REFERENCES, Item, items_of, paired

_WITH_IDS = ("timex", "signals", "entities", "events")
_DCT = "the document date"


def annotation_changes(old: Doc, new: Doc) -> Iterator[Change]:
    if old.mwus != new.mwus:
        yield from _Correspondence(old, new, ("mwus",)).changes()
    if any(getattr(old, layer) != getattr(new, layer) for layer in (*_WITH_IDS, "links")):
        correspondence = _Correspondence(old, new, _WITH_IDS)
        yield from correspondence.changes()
        yield from correspondence.link_changes(old.links, new.links)


class _Correspondence:
    def __init__(self, old: Doc, new: Doc, layers: tuple[str, ...]) -> None:
        self.pairs = [
            (layer, *pair) for layer in layers for pair in paired(items_of(old, layer), items_of(new, layer))
        ]
        self.old = {before.id: before for _, before, _ in self.pairs if before}
        self.new = {after.id: after for _, _, after in self.pairs if after}
        self.renamed = {
            before.id: after.id if after else f"lost {before.id}" for _, before, after in self.pairs if before
        }

    def _now(self, id: object) -> object:
        """The new side's id for one of the old side's."""
        return self.renamed.get(str(id), id)

    def changes(self) -> Iterator[Change]:
        for layer, old, new in self.pairs:
            if old and new:
                yield from self._altered(layer, old, new)
            elif new:
                yield Change(layer, "added", new.name, new.spans, None, new.gloss)
            elif old:
                yield Change(layer, "lost", old.name, old.spans, old.gloss, None)

    def _altered(self, layer: str, old: Item, new: Item) -> Iterator[Change]:
        before, after = old.attributes, new.attributes
        # Under the new rule alone, so that all that one rule takes from others is counted together.
        name = new.name if layer == "timex" else either(old.name, new.name)
        displaced = f" ({old.name})" if layer == "timex" and old.name != new.name else ""
        if old.spans != new.spans and new.text is not None:
            yield Change(layer, "extent", name, new.spans, _quoted(old) + displaced, _quoted(new))
            if layer == "mwus":  # other words make another lemma
                return
        if layer == "mwus" and old.name != new.name:
            yield Change(layer, "replaced", name, new.spans, old.gloss, new.gloss)
            return
        differing = [
            key
            for key, value in before.items()
            if (self._now(value) if key in REFERENCES else value) != after[key]
        ]
        if "value" in differing or "type" in differing:
            yield Change(layer, "value", name, new.spans, old.gloss + displaced, new.gloss)
            # These follow from the value, or are its cause.
            implied = ("type", "value", "bounds", "anchorTimeID")
            differing = [key for key in differing if key not in implied]
        elif displaced and old.spans == new.spans and new.text is not None:
            yield Change(layer, "rule", name, new.spans, old.name, new.name)
        for key in differing:
            was, now = (str(side[key]) if side[key] is not None else None for side in (before, after))
            if key in REFERENCES:
                what, was, now = name, _named(was, self.old), _named(now, self.new)
            elif key == "bounds":
                what = name
            elif key in ("anchor", "when", "who"):  # dates and names are too many to count under
                noun = "name" if key == "who" else "date"
                what = f"another {noun}" if was and now else arrow(was and f"a {noun}", now and f"a {noun}")
            else:
                what = arrow(was, now)
            yield Change(layer, key, what, new.spans, was, now)

    def link_changes(self, old: list[Link], new: list[Link]) -> Iterator[Change]:
        between: dict[object, tuple[list[Link], list[Link]]] = defaultdict(lambda: ([], []))
        for link in old:
            between[link.kind, self._now(link.source), self._now(link.target)][0].append(link)
        for link in new:
            between[link.kind, link.source, link.target][1].append(link)
        for befores, afters in between.values():
            for before, after in zip_longest(befores, afters):
                if before is None:
                    yield Change(
                        "links", "added", _label(after), _ends(after, self.new), None, _said(after, self.new)
                    )
                elif after is None:
                    yield Change(
                        "links",
                        "lost",
                        _label(before),
                        _ends(before, self.old),
                        _said(before, self.old),
                        None,
                    )
                elif before.relation != after.relation:
                    what, spans = (
                        _label(after, arrow(before.relation, after.relation)),
                        _ends(after, self.new),
                    )
                    yield Change(
                        "links", "relation", what, spans, _said(before, self.old), _said(after, self.new)
                    )
                elif self._now(before.signal) != after.signal:
                    was, now = _named(before.signal, self.old), _named(after.signal, self.new)
                    yield Change("links", "signal", arrow(was, now).lower(), _ends(after, self.new), was, now)


def _quoted(item: Item) -> str:
    return f'"{item.text}" {item.gloss}'


def _named(id: str | None, items: dict[str, Item]) -> str | None:
    if id is None:
        return None
    item = items.get(id)
    return _DCT if item is None else item.gloss if item.text is None else f'"{item.text}"'


def _label(link: Link, relation: str | None = None) -> str:
    source, target = (
        "dct" if id == "t0" else "time" if id[0] == "t" else "event" for id in (link.source, link.target)
    )
    return f"{link.kind} {source} {relation or link.relation} {target}"


def _ends(link: Link, items: dict[str, Item]) -> tuple[Span, ...]:
    return tuple(span for id in (link.source, link.target) if id in items for span in items[id].spans)


def _said(link: Link, items: dict[str, Item]) -> str:
    return f"{_named(link.source, items)} {link.relation} {_named(link.target, items)}"
