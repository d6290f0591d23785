"""Fills each document's `events` and `links`, after the time layer has filled its `timex` and `signals`."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from eustime_fst.events.clauses import Sentence
from eustime_fst.events.constructions import Constructions
from eustime_fst.events.definitions import Definitions
from eustime_fst.events.links import Linker
from eustime_fst.events.mentions import Bond, Mention
from eustime_fst.events.times import Bounds, Cue, Time, Timing, share_anchors
from eustime_fst.events.truth import judge, subordinate
from eustime_fst.model import Doc, Event

if TYPE_CHECKING:
    from eustime_fst.cascade import Cascade
    from eustime_fst.core.batch import Batch
    from eustime_fst.grammar import Grammar


class _Marks:
    """A batch's times, signals and the links that rules state, by sentence."""

    def __init__(self) -> None:
        self.times: dict[int, list[Time]] = {}
        self.cues: dict[int, list[Cue]] = {}
        self.bonds: dict[int, list[Bond]] = {}


class EventAnnotator:
    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self._definitions = Definitions(grammar, cascade)
        self._constructions = Constructions(grammar, cascade, self._definitions)

    def annotate(self, batch: Batch, docs: Sequence[Doc]) -> None:
        marks, barred = _Marks(), set[int]()
        for number, doc in enumerate(docs):
            if doc.timex or doc.signals or doc.mwus:
                self._locate(batch, number, doc, marks, barred)
        findings = self._constructions.find(batch, barred)
        found = findings.mentions
        for bond in findings.bonds:
            if bond[1].token in found and bond[2].token in found:
                marks.bonds.setdefault(batch.sentence(bond[1].token), []).append(bond)
        for number, tokens in groupby(sorted(found), batch.document):
            sentences = {
                at: [found[token] for token in group] for at, group in groupby(tokens, batch.sentence)
            }
            self._document(batch, docs[number], sentences, marks)

    def _locate(self, batch: Batch, number: int, doc: Doc, marks: _Marks, barred: set[int]) -> None:
        """Find the tokens of a document's times, signals and fixed phrases. No event is made on them."""
        tokens = range(*batch.document_range(number))

        def span(start: int, end: int) -> range:
            return tokens[
                bisect_right(tokens, start, key=batch.end) : bisect_left(tokens, end, key=batch.start)
            ]

        for unit in doc.mwus:
            if unit.kind == "fixed":
                barred.update(span(unit.spans[0][0], unit.spans[-1][1]))
        textless = {timex.id: timex for timex in doc.timex if timex.start is None}
        for timex in doc.timex:
            if (
                timex.start is not None
                and timex.end is not None
                and (covered := span(timex.start, timex.end))
            ):
                barred.update(covered)
                # A length that is counted from a time, as in "two years ago", stands for the date that it reaches.
                point = textless.get(timex.beginPoint or "") or textless.get(timex.endPoint or "")
                time = Time(covered[0], covered[-1], point or timex)
                marks.times.setdefault(batch.sentence(covered[0]), []).append(time)
        seen = set()
        for signal in doc.signals:
            if covered := span(signal.start, signal.end):
                barred.update(token for token in covered if not batch.passes(token, self._definitions.finite))
                if signal.id not in seen:
                    marks.cues.setdefault(batch.sentence(covered[0]), []).append(Cue(covered[0], signal))
                seen.add(signal.id)

    def _document(self, batch: Batch, doc: Doc, sentences: dict[int, list[Mention]], marks: _Marks) -> None:
        today = _bounds(doc.dct)
        linker = Linker(doc.timex, today) if "links" in doc.layers else None
        events: list[Event] = []
        previous: Mention | None = None
        for number, mentions in sentences.items():
            start, end = batch.sentence_range(number)
            sentence = Sentence(start, end, mentions, batch.passes, self._definitions)
            sentence.bonds[:0] = marks.bonds.get(number, ())
            times, cues = marks.times.get(number), marks.cues.get(number)
            timing = Timing(sentence, times or [], cues or [], today) if times or cues else None
            if times or (previous is not None and previous.time is not None):
                share_anchors(sentence, previous)
            previous = next((verb for verb in reversed(sentence.verbs) if verb.clause == "MAIN"), None)
            subordinate(sentence)
            judge(sentence)
            for m in mentions:
                m.id, start, end = f"e{len(events) + 1}", batch.start(m.token), batch.end(m.token)
                events.append(Event(
                    m.id, start, end, doc.text[start:end], m.pos, m.class_, m.tense, m.aspect, m.polarity,
                    m.modality, m.certainty, m.factuality, m.special, m.time.value if m.time else None,
                ))  # fmt: skip
            if linker is not None:
                linker.add(sentence, timing)
        doc.events = events
        if linker is not None:
            doc.links = linker.links
        if doc.signals:
            # A synthetic verb with a temporal suffix is an event, and no token is both.
            starts = {event.start for event in events}
            gone = {signal.id for signal in doc.signals if signal.start in starts}
            doc.signals = [signal for signal in doc.signals if signal.id not in gone]
            for link in doc.links if gone else ():
                link.signal = None if link.signal in gone else link.signal


def _bounds(dct: str | None) -> Bounds | None:
    """The document date's first second, and a value that sorts just after its last."""
    if not dct:
        return None
    dct = dct[:19]
    return dct + "0001-01-01T00:00:00"[len(dct) :], dct + "9999-12-31T23:59:59"[len(dct) :] + "+"
