"""Gives each time expression and signal of a sentence to its event."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

from eustime_fst.events.clauses import EMBEDDED_WIDTH, REACH, Clauses
from eustime_fst.events.definitions import Definitions, Passes, read
from eustime_fst.events.mentions import Mention
from eustime_fst.events.time_bounds import Bounds, side
from eustime_fst.model import Signal, Timex


class Time(NamedTuple):
    """A time expression, with its first and last token."""

    first: int
    last: int
    timex: Timex


class Cue(NamedTuple):
    """A signal, with its first token."""

    first: int
    signal: Signal


#: Source, relation, target and the signal's id.
Tie = tuple["Mention | Timex", str, "Mention | Timex", "str | None"]


class TimeAttacher:
    """`ties` are the TLINKs that times and signals state, and `recent` the signals of links to the date."""

    def __init__(
        self, sentence: Clauses, passes: Passes, definitions: Definitions, today: Bounds | None
    ) -> None:
        self.sentence, self.passes, self.definitions, self.today = sentence, passes, definitions, today
        self.ties: list[Tie] = []
        self.recent: dict[int, str] = {}
        self._tokens = [mention.token for mention in sentence.mentions]
        self._cues: dict[int, Signal] = {}

    def tie(self, times: list[Time], cues: list[Cue]) -> None:
        self._cues = {cue.first: cue.signal for cue in cues}
        owner: Mention | None = None
        for index, time in enumerate(times):
            before = times[index - 1] if index and time.first - times[index - 1].last <= 2 else None
            last = index
            while last + 1 < min(len(times), index + REACH) and times[last + 1].first - times[last].last <= 2:
                last += 1
            owner = self._attach(time, before, times[index + 1 : last + 1], owner if before else None)
        for token, signal in self._cues.items():
            self._signal(token, signal)

    def _attach(
        self, time: Time, before: Time | None, after: list[Time], owner: Mention | None
    ) -> Mention | None:
        """Tie a time to its event. Times in a row, as in a range or a list, have one owner."""
        sentence, timex = self.sentence, time.timex
        passes, definitions = self.passes, self.definitions
        relation = read(definitions.scales["time"], passes, time.last, "NONE")
        signal = self._cues.pop(time.last + 1, None)
        if timex.text is None and relation == "ENDED_BY":
            relation = "IS_INCLUDED"
        if signal is not None and signal.relation == "RANGE":
            self._cues[time.last + 1], signal, relation = signal, None, "BEGUN_BY"
        elif signal is not None and signal.relation:
            relation = signal.relation
        elif before and before.last + 1 in self._cues:
            signal, relation = self._cues.pop(before.last + 1), "ENDED_BY"
        if relation == "IS_INCLUDED" and signal is not None and before and owner:
            relation = "ENDED_BY"  # the word that closes a range
        modifies = passes(time.last, definitions.modifier) and not passes(time.last, definitions.deadline)
        if modifies and after and after[0].first == time.last + 1:
            self.ties.append((timex, "INCLUDES", after[0].timex, None))
            return None

        end = after[-1].last if after else time.last
        if end + 1 in self._cues or (signal is not None and not after and signal.relation):
            end += end + 1 < sentence.end
        is_compared = timex.type != "DURATION" and relation != "BEFORE" and self._is_compared(end)
        if is_compared or self._is_aside(time.first, end):
            return None
        if passes(end, definitions.modifier) and not passes(end, definitions.deadline):
            owner = self._modified(end) or self._verb_in_setting(time, end)
        elif owner is None and relation != "NONE":
            owner = self._event_of(time, end)
        if owner is None or relation == "NONE":
            return None

        signal_id = signal.id if signal else None
        if timex.type == "DURATION":
            if signal is None or relation == "IS_INCLUDED":
                self.ties.append((timex, "MEASURE", owner, signal_id))
            return owner
        if relation == "IS_INCLUDED" and _is_instant(timex):
            relation = "SIMULTANEOUS"
        self.ties.append((owner, relation, timex, signal_id))
        if relation in ("IS_INCLUDED", "SIMULTANEOUS") and not owner.date:
            owner.date = side(timex, self.today)
        elif relation == "BEGUN_BY" and not owner.date and side(timex, self.today) == "AFTER":
            owner.date = "AFTER"
        is_dated = timex.type in ("DATE", "TIME") and timex.text and timex.value.strip("X-T")
        if is_dated and relation not in ("BEFORE", "AFTER"):
            self._anchor(owner, timex, relation)
        return owner

    def _anchor(self, owner: Mention, timex: Timex, relation: str) -> None:
        sentence = self.sentence
        is_setting = owner.clause == "NONE" and self.passes(
            sentence.phrase_end(owner), self.definitions.setting
        )
        holders = [owner]
        if is_setting and owner.governor is not None:
            holders.append(owner.governor.root())
        elif owner.clause != "NONE" and not (owner.clause == "JOINED" and owner.root().time):
            holders.append(owner.root())
        for holder in holders:
            known = holder.time
            if known is None or (relation != "ENDED_BY" and _refines(timex, known)):
                holder.time = timex

    def _modified(self, last: int) -> Mention | None:
        """The event noun whose phrase a modifier opens."""
        sentence = self.sentence
        index = bisect_left(self._tokens, last + 1)
        if index == len(self._tokens):
            return None
        noun, passes, definitions = sentence.mentions[index], self.passes, self.definitions
        if noun.pos != "NOUN" or noun.token - last > EMBEDDED_WIDTH:
            return None
        for token in range(last + 1, noun.token):
            joins_stems = passes(token, definitions.adder) and passes(token - 1, definitions.bare)
            if not (joins_stems or passes(token, definitions.modifier) or passes(token, definitions.bare)):
                return None
        return noun

    def _verb_in_setting(self, time: Time, last: int) -> Mention | None:
        """The verb of a place or an occasion that the time modifies, as in "at yesterday's fair"."""
        sentence, passes, definitions = self.sentence, self.passes, self.definitions
        for token in range(last + 1, min(last + EMBEDDED_WIDTH + 1, sentence.end)):
            if passes(token, definitions.setting):
                verb = sentence.verb_of(time.first, token)
                if (
                    verb is None
                    or verb.root().aspect not in ("PERFECT", "FUTURE")
                    or time.timex.type == "DURATION"
                ):
                    return None
                return (
                    None if _clashes(verb, side(time.timex, self.today)) or not time.timex.earliest else verb
                )
            if not passes(token, definitions.modifier) and not passes(token, definitions.bare):
                break
        return None

    def _event_of(self, time: Time, end: int) -> Mention | None:
        sentence = self.sentence
        passes, definitions = self.passes, self.definitions
        verb = self._closed_verb(time, end) or sentence.verb_of(time.first, end)
        when = side(time.timex, self.today)
        relation = read(definitions.scales["time"], passes, time.last)
        if relation == ("BEGUN_BY" if when == "BEFORE" else "ENDED_BY"):
            when = ""  # what began before the date, or ends after it, may be going on
        if verb is None:
            # A headline has no verb.
            return sentence.mentions[0] if not sentence.verbs else None
        clashes, schedules = _clashes(verb, when), passes(verb.token, definitions.scheduler)
        if passes(time.last, definitions.deadline) and (schedules or verb.root().aspect != "FUTURE"):
            return self._modified(end) or self._object(verb)
        if schedules and clashes:
            return self._object(verb) or verb
        if clashes:
            for other in sentence.neighbours(verb):
                if other.stretch == verb.stretch and not _clashes(other, when):
                    return other
            if when == "AFTER":
                return self._object(verb) or verb
        elif when == "BEFORE" and verb.tense == "PRESENT" and verb.token > end:
            # An earlier day asks for the past tense, so a participle on the way to the verb is likelier.
            on_the_way = (other for other in sentence.neighbours(verb) if end < other.token < verb.token)
            return next((other for other in on_the_way if _is_done(other)), verb)
        return verb

    def _closed_verb(self, time: Time, end: int) -> Mention | None:
        """The main verb whose clause ends in the time: it stands straight after the verb, before a pause."""
        sentence, index = self.sentence, bisect_left(self._tokens, time.first)
        if end + 1 < sentence.end and self.passes(end + 1, self.definitions.pause):
            for verb in sentence.mentions[max(index - 2, 0) : index]:
                if verb.clause == "MAIN" and verb.last + 1 == time.first:
                    return verb
        return None

    def _object(self, verb: Mention) -> Mention | None:
        index = bisect_left(self._tokens, verb.token)
        near = self.sentence.mentions[max(index - REACH, 0) : index + REACH]
        nouns = [m for m in near if m.pos == "NOUN" and m.stretch == verb.stretch]
        if verb.clause == "RELATIVE":
            nouns = [noun for noun in nouns if 0 < noun.token - verb.last <= EMBEDDED_WIDTH]
        else:
            nouns = [noun for noun in nouns if noun.governor is verb]
        return min(nouns, key=lambda noun: abs(noun.token - verb.token), default=None)

    def _signal(self, token: int, signal: Signal) -> None:
        """Tie the event that a signal follows, or whose auxiliary it is, to that event's governor."""
        sentence, relation = self.sentence, signal.relation
        index = bisect_left(self._tokens, token) - 1
        if relation in (None, "RANGE"):
            return
        event = sentence.mentions[max(index, 0)]
        if (
            event.clause == "NONE"
            and event.governor is not None
            and event.governor.last >= token > event.governor.token
        ):
            event = event.governor
        if index < 0 or max(event.last, sentence.phrase_end(event)) < token - 1:
            # The auxiliary of a negated verb comes first.
            event = sentence.mentions[min(index + 1, len(self._tokens) - 1)]
            if (
                event.token < token
                or event.clause != "TEMPORAL"
                or not self.passes(token, self.definitions.finite)
            ):
                return
        if event.date == relation or (relation == "IBEFORE" and token <= event.last):
            self.recent[event.token] = signal.id
        elif event.governor is not None and relation:
            if relation == "IS_INCLUDED":
                self.ties.append((event, "INCLUDES", event.governor, signal.id))
            else:
                self.ties.append((event.governor, relation, event, signal.id))

    def _is_compared(self, last: int) -> bool:
        """Whether it is only what the event is measured against, as in "more than last year"."""
        return last + 1 < self.sentence.end and self.passes(last + 1, self.definitions.comparer)

    def _is_aside(self, first: int, last: int) -> bool:
        """Whether it stands at a bracket, as a year of birth does, and so dates no verb of the sentence."""
        sentence, passes, definitions = self.sentence, self.passes, self.definitions
        if first > sentence.start and passes(first - 1, definitions.opener):
            return last + 1 == sentence.end or passes(last + 1, definitions.pause)
        return last + 1 < sentence.end and passes(last + 1, definitions.closer)


def _is_done(verb: Mention) -> bool:
    return verb.clause == "RELATIVE" and verb.tense in ("NONE", "PAST")


def _clashes(verb: Mention, when: str) -> bool:
    """Whether the verb's form puts it on the other side of the document date."""
    finite = verb.root() if verb.clause in ("JOINED", "CHAINED") else verb
    if when == "AFTER":
        return _is_done(verb) or finite.aspect == "PERFECT"
    return when == "BEFORE" and finite.tense == "PRESENT" and finite.aspect != "PERFECT"


def _is_instant(timex: Timex) -> bool:
    return timex.type == "TIME" and timex.value[-1:].isdigit()


def _refines(timex: Timex, known: Timex) -> bool:
    """Whether it is an hour or a part of the day that is known already."""
    return timex.type == "TIME" and known.type == "DATE" and timex.value.startswith(known.value + "T")
