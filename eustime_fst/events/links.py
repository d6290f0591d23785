"""A document's links. TLINKs are offered strongest first, and one that contradicts is dropped."""

from __future__ import annotations

from eustime_fst.events.clauses import Clauses
from eustime_fst.events.mentions import Mention
from eustime_fst.events.time_attachment import TimeAttacher
from eustime_fst.events.time_bounds import Bounds, bounds
from eustime_fst.events.tlink_consistency import TlinkGraph
from eustime_fst.model import Link, Timex

DCT = "t0"

#: A governor's relation to a finite clause under it, by that clause's aspect.
_BY_ASPECT = {"PERFECT": "AFTER", "FUTURE": "BEFORE", "-PERFECT": "IS_INCLUDED"}
_PAST = ("BEFORE", "IBEFORE")


def date_relation(verb: Mention) -> str:
    """A finite verb's relation to the document date: that of its date, else that of its form."""
    if verb.tense in ("NONE", "HYPOTHETICAL") or verb.aspect == "NONE":
        return ""
    if verb.tense == "PAST":
        return "IS_INCLUDED" if verb.date == "IS_INCLUDED" else "BEFORE"
    if verb.aspect == "PERFECT":
        return verb.date if verb.date in ("IS_INCLUDED", "IBEFORE") else "BEFORE"
    if verb.aspect == "FUTURE":
        return "IS_INCLUDED" if verb.date == "IS_INCLUDED" else "AFTER"
    return verb.date or "INCLUDES"


class Linker:
    """Collects the links of one document, sentence by sentence."""

    def __init__(self, times: list[Timex], today: Bounds | None) -> None:
        self.links: list[Link] = []
        self._order = TlinkGraph()
        self._pairs: set[tuple[str, str]] = set()
        self._previous: Mention | None = None
        # An unknown date has no place among the times, so then it alone is fixed.
        self._order.fix(DCT, *(today or ("0", "1")))
        for timex in times if today else ():
            if found := bounds(timex):
                self._order.fix(timex.id, *found)

    def _offer(self, source: str, relation: str, target: str, signal: str | None = None) -> None:
        pair = (source, target) if source < target else (target, source)
        # A rule may absorb an event that another had already linked; that one has no id.
        if source and target and pair not in self._pairs:
            self._pairs.add(pair)
            if self._order.add(source, relation, target):
                self.links.append(Link("TLINK", source, target, relation, signal))

    def add(self, sentence: Clauses, timing: TimeAttacher | None) -> None:
        offer, verbs = self._offer, sentence.verbs
        for verb in verbs:
            if relation := date_relation(verb):
                verb.date = relation
                offer(verb.id, relation, DCT, timing.recent.get(verb.token) if timing else None)
        for verb in verbs:
            if verb.content is not None:
                offer(verb.id, "IDENTITY", verb.content.id)
        for source, relation, target, signal in timing.ties if timing else ():
            offer(source.id, relation, target.id, signal)
        for kind, first, second, relation in sentence.bonds:
            if kind == "TLINK":
                offer(first.id, relation, second.id)
        for verb in verbs:
            if verb.clause == "MAIN":
                self._follow(sentence, verb)
            elif verb.governor is not None:
                self._embed(verb.governor, verb)
        others = {
            (kind, first.id, second.id): relation
            for kind, first, second, relation in reversed(sentence.bonds)
            if kind != "TLINK" and first.id and second.id
        }
        self.links += [Link(*key, relation) for key, relation in reversed(others.items())]

    def _embed(self, governor: Mention, verb: Mention) -> None:
        """Link a verb to that of a clause under it."""
        if verb.order == "IAFTER" and governor.aspect != "PERFECT":
            return  # beside a lasting verb a participle tells how, not when
        if verb.order:
            self._offer(governor.id, verb.order, verb.id)
            if (
                verb.order == "SIMULTANEOUS"
                and verb.clause == "TEMPORAL"
                and verb.time
                and verb.time is governor.time
            ):
                self._offer(verb.id, "IS_INCLUDED", verb.time.id)
        elif verb.clause == "JOINED" and governor.tense != "NONE":
            if governor.aspect == "-PERFECT":
                self._offer(governor.id, "SIMULTANEOUS", verb.id)
            else:
                self._offer(governor.id, "AFTER" if verb.token < governor.token else "BEFORE", verb.id)
        elif (
            verb.clause in ("COMPLEMENT", "CAUSE") and verb.tense != "HYPOTHETICAL" and verb.aspect != "NONE"
        ):
            is_earlier = verb.tense == "PAST" and governor.tense == "PRESENT"
            self._offer(governor.id, "AFTER" if is_earlier else _BY_ASPECT[verb.aspect], verb.id)

    def _follow(self, sentence: Clauses, verb: Mention) -> None:
        """Link the last main verb to this one, where times, tenses or a conjunction order them."""
        previous, self._previous = self._previous, verb
        if previous is not None and (relation := _sequence(sentence, previous, verb)):
            self._offer(previous.id, relation, verb.id)


def _sequence(sentence: Clauses, first: Mention, second: Mention) -> str:
    if not date_relation(first) or not date_relation(second):
        return ""
    if first.date in _PAST and second.date == "AFTER":
        return "BEFORE"
    if first.date == "AFTER" and second.date in _PAST:
        return "AFTER"
    if first.time and second.time and (early := bounds(first.time)) and (late := bounds(second.time)):
        if early[1] < late[0]:
            return "BEFORE"
        if late[1] < early[0]:
            return "AFTER"
    if first.tense == second.tense and sentence.is_coordinated(first, second):
        lasts = [verb.aspect == "-PERFECT" or verb.class_ in ("STATE", "I_STATE") for verb in (first, second)]
        if all(lasts):
            return "SIMULTANEOUS"
        if first.aspect == second.aspect and not any(lasts):
            return "BEFORE"
    return ""
