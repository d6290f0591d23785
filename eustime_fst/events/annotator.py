"""Fills each document's `events` and `links`, after the time layer has filled its `timex` and `signals`."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from eustime_fst.core.base.slots import Slots
from eustime_fst.events.anchor_sharing import share_anchors
from eustime_fst.events.clauses import Clauses
from eustime_fst.events.definitions import Definitions
from eustime_fst.events.factuality import judge
from eustime_fst.events.links import Linker
from eustime_fst.events.mentions import Mention, WordTests
from eustime_fst.events.operations import read_programs
from eustime_fst.events.rule_actions import Findings
from eustime_fst.events.time_attachment import Cue, Time, TimeAttacher
from eustime_fst.events.time_bounds import date_bounds
from eustime_fst.grammar.compiled_cascade import EVENT_LEVELS
from eustime_fst.model import Doc, Event, Timex

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar

_new_event = Slots(Event)


class _Marks:
    """A batch's times, signals and the links that rules state, by sentence."""

    def __init__(self) -> None:
        self.times: dict[int, list[Time]] = {}
        self.cues: dict[int, list[Cue]] = {}
        self.bonds: dict[int, list[tuple[str, Mention, Mention, str]]] = {}


class EventAnnotator:
    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self._definitions = Definitions(grammar, cascade)
        self._programs = read_programs(cascade)
        self.levels = [number for name, number in cascade.levels.items() if name.startswith(EVENT_LEVELS)]

    def annotate(self, batch: ChunkedBatch, docs: Sequence[Doc]) -> dict[int, Mention]:
        """Gives the events as the rules know them, by token."""
        marks, barred = _Marks(), set[int]()
        for number, doc in enumerate(docs):
            if doc.timex or doc.signals or doc.mwus:
                self._locate(batch, number, doc, marks, barred)
        words = WordTests(batch, self._definitions)
        findings = Findings(words, barred)
        for level in self.levels:
            findings.run(batch.matches(level), self._programs)
        found = findings.mentions
        for bond in findings.bonds:
            if bond[1].token in found and bond[2].token in found:
                marks.bonds.setdefault(batch.sentence(bond[1].token), []).append(bond)
        for number, tokens in groupby(sorted(found), batch.document):
            sentences = {
                at: [found[token] for token in group] for at, group in groupby(tokens, batch.sentence)
            }
            self._document(batch, words, docs[number], sentences, marks)
        return found

    def _locate(self, batch: ChunkedBatch, number: int, doc: Doc, marks: _Marks, barred: set[int]) -> None:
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
                # A length such as "two years ago" stands for the date that it reaches.
                point = textless.get(timex.beginPoint or "") or textless.get(timex.endPoint or "")
                time = Time(covered[0], covered[-1], point if point and timex.earliest else timex)
                marks.times.setdefault(batch.sentence(covered[0]), []).append(time)
        seen = set()
        for signal in doc.signals:
            if covered := span(signal.start, signal.end):
                barred.update(token for token in covered if not batch.passes(token, self._definitions.finite))
                if signal.id not in seen:
                    marks.cues.setdefault(batch.sentence(covered[0]), []).append(Cue(covered[0], signal))
                seen.add(signal.id)

    def _document(
        self,
        batch: ChunkedBatch,
        words: WordTests,
        doc: Doc,
        sentences: dict[int, list[Mention]],
        marks: _Marks,
    ) -> None:
        today = date_bounds(doc.dct)
        linker = Linker(doc.timex, today) if "links" in doc.layers else None
        events: list[Event] = []
        dated: Mention | None = None  # the last sentence's main verb, if it has a time
        for number, mentions in sentences.items():
            start, end = batch.sentence_range(number)
            sentence, timing = Clauses(words, start, end, mentions), None
            if number in marks.bonds:
                sentence.bonds[:0] = marks.bonds[number]
            if number in marks.times or number in marks.cues:
                timing = TimeAttacher(sentence, batch.passes, self._definitions, today)
                timing.tie(marks.times.get(number, []), marks.cues.get(number, []))
            if dated is not None and not batch.passes(start, self._definitions.same_time):
                dated = None
            dateline = None if number - 1 in sentences else _dateline(batch, number, marks)
            if dated is not None or dateline is not None or number in marks.times:
                share_anchors(sentence, dated, dateline, batch.passes, self._definitions)
                last = next((verb for verb in reversed(sentence.verbs) if verb.clause == "MAIN"), None)
                dated = last if last is not None and last.time is not None else None
            judge(sentence)
            for m in mentions:
                m.id, start, end = f"e{len(events) + 1}", batch.start(m.token), batch.end(m.token)
                events.append(_new_event(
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


def _dateline(batch: ChunkedBatch, sentence: int, marks: _Marks) -> Timex | None:
    """The date that ends the sentence before, if this one has no time of its own."""
    if sentence - 1 not in marks.times or sentence in marks.times:
        return None
    time, start = marks.times[sentence - 1][-1], batch.sentence_range(sentence)[0]
    is_last = start - time.last <= 2 and batch.document(time.last) == batch.document(start)
    return time.timex if is_last and time.timex.text and time.timex.earliest else None
