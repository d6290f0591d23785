"""Times, signals, entities, events, links and multiword units against labelled spans, as in TempEval-3."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from eustime_fst.evaluation.gold_spans import Labelled
from eustime_fst.evaluation.scores import Mismatch, Scores, context
from eustime_fst.evaluation.temporal_awareness import Link, Timeline
from eustime_fst.evaluation.timeline_scores import score_timeline
from eustime_fst.formats.xml.strict_values import make_strict
from eustime_fst.model import Record
from eustime_fst.pipeline import Pipeline

ATTRIBUTES = {
    "timex": ("type", "value"),
    "signals": (),
    "entities": ("type", "lemma", "name"),
    "events": (
        "pos", "class", "tense", "aspect", "polarity", "modality", "certainty", "factuality", "specialCases",
    ),
}  # fmt: skip
#: Scored together, and only where the gold has them.
TIMEX_EXTRAS = ("mod", "quant", "freq")
DOCUMENT_DATE, DOCUMENT_DATE_NAME = "t0", "DCT"

#: Items that are right or wrong as a whole: each one's description and extent.
Items = dict[Hashable, tuple[str, int, int]]


def _span(item: Record) -> tuple[int, int]:
    return item["start"], item["end"]


def _touch(one: Record, other: Record) -> bool:
    return bool(max(one["start"], other["start"]) < min(one["end"], other["end"]))


def align(gold: list[Record], found: list[Record]) -> tuple[list[tuple[Record, Record | None]], list[Record]]:
    """Each required gold item with its partner, and the spurious items. Equal extents pair off first."""
    gold = [item for item in gold if item["start"] is not None]
    unpaired = {at: item for at, item in enumerate(found) if item["start"] is not None}
    by_span: dict[tuple[int, int], list[int]] = {}
    for at, item in unpaired.items():
        by_span.setdefault(_span(item), []).append(at)
    exact = [unpaired.pop(same.pop(0)) if (same := by_span.get(_span(item))) else None for item in gold]
    pairs = []
    for item, partner in zip(gold, exact, strict=True):
        if not item.get("optional"):
            near = (at for at, other in unpaired.items() if _touch(item, other))
            pairs.append((item, partner or unpaired.pop(next(near, -1), None)))
    optional = [item for item in gold if item.get("optional")]
    return pairs, [item for item in unpaired.values() if not any(_touch(item, other) for other in optional)]


class _Comparison:
    """One document's labels against the pipeline's record of it."""

    def __init__(self, gold: Labelled, output: Record, scores: Scores) -> None:
        self.gold, self.output, self.scores, self.text = gold, output, scores, gold.document.text
        #: The id of the gold item that each found item is paired with.
        self.partners: dict[str, Hashable] = {DOCUMENT_DATE: DOCUMENT_DATE}

    def count(self, measure: str, gold: int, found: int, right: int) -> None:
        self.scores.tallies[measure].count(gold, found, right, self.gold.complete)

    def note(self, measure: str, expected: object, given: object, start: int, end: int) -> None:
        if expected is not None or self.gold.complete:
            gold, found = (None if value is None else str(value) for value in (expected, given))
            around = context(self.text, start, end) if end else ""
            self.scores.mismatches.append(
                Mismatch(self.gold.path, self.gold.line, self.gold.document.id, measure, gold, found, around)
            )

    def spans(self, layer: str) -> None:
        pairs, spurious = align(self.gold.layers[layer], self.output[layer])
        for measure in ("strict", "relaxed", *ATTRIBUTES[layer]):
            self.count(f"{layer}.{measure}", 0, len(spurious), 0)
        if layer == "entities":
            right = sum(bool(b and (*_span(a), a.get("type")) == (*_span(b), b["type"])) for a, b in pairs)
            self.count(
                "entities.typed", len(pairs), sum(b is not None for _, b in pairs) + len(spurious), right
            )
        for item in spurious:
            self.note(layer, None, item["text"], *_span(item))
        for item, partner in pairs:
            paired, given, (start, end) = partner is not None, partner or {}, _span(item)
            exact = paired and _span(given) == (start, end)
            self.count(f"{layer}.strict", 1, paired, exact)
            self.count(f"{layer}.relaxed", 1, paired, paired)
            if not exact:
                self.note(layer, self.text[start:end], given.get("text"), start, end)
            if paired and "id" in item:
                self.partners[given["id"]] = item["id"]
            for name in (*ATTRIBUTES[layer], *(TIMEX_EXTRAS if layer == "timex" else ())):
                if item.get(name) in (None, ""):
                    continue
                right = paired and str(item[name]) == str(given.get(name))
                if name in TIMEX_EXTRAS:
                    self.scores.tallies["timex.extras"].count(1, 0, right, complete=False)
                else:
                    self.count(f"{layer}.{name}", 1, paired, right)
                if paired and not right:
                    self.note(f"{layer}.{name}", item[name], given.get(name), start, end)

    def sets(self, measure: str, gold: Items, found: Items) -> None:
        self.count(measure, len(gold), len(found), len(gold.keys() & found.keys()))
        for key, (name, start, end) in (gold | found).items():
            if key not in gold or key not in found:
                self.note(measure, name if key in gold else None, name if key in found else None, start, end)

    def units(self, kind: str) -> None:
        def items(units: list[Record]) -> Items:
            words = (tuple(sorted(map(tuple, unit["spans"]))) for unit in units if unit["kind"] == kind)
            return {w: (" ".join(self.text[a:b] for a, b in w), w[0][0], w[-1][1]) for w in words}

        self.sets(f"mwus.{kind}", items(self.gold.layers["mwus"]), items(self.output["mwus"]))

    def event_times(self, name: str) -> None:
        """Each event's `anchor`, or its `dctRel`: its relation to the document date."""
        labelled = [event for event in self.gold.layers["events"] if event["start"] is not None]
        optional = {event["start"] for event in labelled if event.get("optional")}
        events = {event["id"]: event for event in self.output["events"]}
        found = [(event, event["anchor"]) for event in events.values()]
        if name == "dctRel":
            links = (link for link in self.output["links"] if link["target"] == DOCUMENT_DATE)
            found = [(events[link["source"]], link["relation"]) for link in links if link["source"] in events]

        def items(pairs: list[tuple[Record, str | None]]) -> Items:
            return {(e["start"], to): (to, *_span(e)) for e, to in pairs if to and e["start"] not in optional}

        self.sets(f"events.{name}", items([(event, event.get(name)) for event in labelled]), items(found))

    def pair_textless(self) -> None:
        """A time with no words has no extent to pair by, so those with the same value pair off in order."""
        waiting: dict[object, list[Hashable]] = {}
        for item in self.gold.layers.get("timex", []):
            if item["start"] is None and "id" in item:
                waiting.setdefault(str(item.get("value")), []).append(item["id"])
        for item in self.output["timex"]:
            if item["start"] is None and (same := waiting.get(item["value"])):
                self.partners[item["id"]] = same.pop(0)

    def links(self) -> None:
        """By the words at their ends; and where the gold names the ends by id, by what follows from them."""

        def names(layers: dict[str, list[Record]]) -> dict[object, str]:
            items = (item for layer in ("timex", "events") for item in layers.get(layer, []) if "id" in item)
            return {
                item["id"]: self.text[item["start"] : item["end"]] if item["start"] is not None else ""
                for item in items
            }

        def items(layers: dict[str, list[Record]]) -> Items:
            words, found = names(layers) | {DOCUMENT_DATE: DOCUMENT_DATE_NAME}, Items()
            for link in layers["links"]:
                source, target = (words.get(link[end], link[end]) for end in ("source", "target"))
                key = link["kind"], source, link["relation"], target
                found[key] = " ".join(map(str, key)), 0, 0
            return found

        def timeline(links: list[Record], ids: dict[str, Hashable] | None) -> Timeline:
            def end(name: str) -> Hashable:
                if ids is None:
                    return DOCUMENT_DATE if name == DOCUMENT_DATE_NAME else name
                return ids.get(name, ("unpaired", name))

            ordered: list[Link] = [
                (end(link["source"]), link["relation"], end(link["target"]))
                for link in links
                if link["kind"] == "TLINK"
            ]
            return Timeline(ordered)

        self.sets("links", items(self.gold.layers), items(self.output))
        if names(self.gold.layers) and self.gold.complete:
            self.pair_textless()
            gold, found = (
                timeline(self.gold.layers["links"], None),
                timeline(self.output["links"], self.partners),
            )
            tally = self.scores.tallies["links.awareness"]
            tally.gold += len(gold.reduced)
            tally.recalled += sum(map(found.implies, gold.reduced))
            tally.found += len(found.reduced)
            tally.confirmed += sum(map(gold.implies, found.reduced))


def needed_layers(documents: Sequence[Labelled]) -> set[str]:
    layers = {layer for labelled in documents for layer, items in labelled.layers.items() if items}
    if "dated" in layers:
        layers = layers - {"dated"} | {"entities", "events"}
    return layers | {"timex", "events", "links"} if layers & {"events", "links"} else layers


def score_spans(pipeline: Pipeline, documents: Sequence[Labelled]) -> Scores:
    """The pipeline has the `needed_layers`. A layer or a kind of unit that the gold lacks is not scored."""
    scores = Scores()
    labels = [(layer, item) for d in documents for layer, items in d.layers.items() for item in items]
    layers = {layer for layer, _ in labels}
    kinds = sorted({item["kind"] for layer, item in labels if layer == "mwus"})
    times = [
        n for n in ("dctRel", "anchor") if any(layer == "events" and item.get(n) for layer, item in labels)
    ]
    for labelled, doc in zip(documents, pipeline.pipe(d.document for d in documents), strict=True):
        if labelled.is_strict:
            make_strict(doc)
        comparison, scored = _Comparison(labelled, doc.to_dict(), scores), layers & labelled.layers.keys()
        for layer in ATTRIBUTES:
            if layer in scored:
                comparison.spans(layer)
        for kind in kinds if "mwus" in scored else ():
            comparison.units(kind)
        for name in times if "events" in scored and labelled.complete else ():
            comparison.event_times(name)
        if "links" in scored:
            comparison.links()
        if "dated" in scored:
            score_timeline(labelled.layers["dated"], doc, comparison.count, comparison.note)
    return scores
