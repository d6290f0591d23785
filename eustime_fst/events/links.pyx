# cython: boundscheck=True, wraparound=True
"""A document's links. TLINKs are offered strongest first, and one that contradicts is dropped."""

cimport cython

from eustime_fst.core.base.slots cimport Slots
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.mentions cimport Mention
from eustime_fst.events.tlink_consistency cimport TlinkGraph

from eustime_fst.events.time_bounds import bounds
from eustime_fst.model import Link

cdef Slots LINK = Slots(Link)
cdef str DCT = "t0"

#: A governor's relation to a finite clause under it, by that clause's aspect.
cdef dict BY_ASPECT = {"PERFECT": "AFTER", "FUTURE": "BEFORE", "-PERFECT": "IS_INCLUDED"}


cdef str date_relation(Mention verb):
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


@cython.final
cdef class Linker:
    cdef list links
    cdef TlinkGraph order
    cdef set pairs
    cdef Mention previous

    def __cinit__(self):
        self.links, self.order, self.pairs = [], TlinkGraph(), set()

    def begin(self, times, tuple today):
        self.links, self.previous = [], None
        self.order.clear()
        self.pairs.clear()
        if today is None:
            # An unknown date has no place among the times, so then it alone is fixed.
            self.order.fix(DCT, "0", "1")
        else:
            self.order.fix(DCT, today[0], today[1])
            for timex in times:
                if found := bounds(timex):
                    self.order.fix(timex.id, found[0], found[1])
        return self.links

    cdef offer(self, str source, str relation, str target, signal=None):
        # A rule may absorb an event that another had already linked; that one has no id.
        if not source or not target:
            return
        cdef Py_ssize_t known = len(self.pairs)
        self.pairs.add((source, target) if source < target else (target, source))
        if len(self.pairs) > known and self.order.add(source, relation, target):
            self.links.append(LINK.make(("TLINK", source, target, relation, signal)))

    def add(self, Clauses sentence not None, timing):
        cdef Mention verb, first, second
        cdef str kind, relation
        for verb in sentence.verbs:
            if relation := date_relation(verb):
                verb.date = relation
                self.offer(verb.id, relation, DCT, None if timing is None else timing.recent.get(verb.token))
        for verb in sentence.verbs:
            if verb.content is not None:
                self.offer(verb.id, "IDENTITY", verb.content.id)
        if timing is not None:
            for source, relation, target, signal in timing.ties:
                self.offer(source.id, relation, target.id, signal)
        for kind, first, second, relation in sentence.bonds:
            if kind == "TLINK":
                self.offer(first.id, relation, second.id)
        for verb in sentence.verbs:
            if verb.clause == "MAIN":
                self.follow(sentence, verb)
            elif verb.governor is not None:
                self.embed(verb.governor, verb)
        if sentence.bonds:
            self.add_others(sentence.bonds)

    cdef add_others(self, list bonds):
        """The SLINKs and ALINKs. One that is stated twice has its first relation and its last place."""
        cdef Mention first, second
        cdef str kind
        cdef dict others = {}
        for kind, first, second, relation in bonds:
            if kind != "TLINK" and first.id and second.id:
                key = kind, first.id, second.id
                others[key] = others.pop(key, relation)
        for (kind, source, target), relation in others.items():
            self.links.append(LINK.make((kind, source, target, relation, None)))

    cdef embed(self, Mention governor, Mention verb):
        """Link a verb to that of a clause under it."""
        if verb.order == "IAFTER" and governor.aspect != "PERFECT":
            return  # beside a lasting verb a participle tells how, not when
        if verb.order:
            self.offer(governor.id, verb.order, verb.id)
            if (
                verb.order == "SIMULTANEOUS"
                and verb.clause == "TEMPORAL"
                and verb.time
                and verb.time is governor.time
            ):
                self.offer(verb.id, "IS_INCLUDED", verb.time.id)
        elif verb.clause == "JOINED" and governor.tense != "NONE":
            if governor.aspect == "-PERFECT":
                self.offer(governor.id, "SIMULTANEOUS", verb.id)
            else:
                self.offer(governor.id, "AFTER" if verb.token < governor.token else "BEFORE", verb.id)
        elif (
            verb.clause in ("COMPLEMENT", "CAUSE") and verb.tense != "HYPOTHETICAL" and verb.aspect != "NONE"
        ):
            is_earlier = verb.tense == "PAST" and governor.tense == "PRESENT"
            self.offer(governor.id, "AFTER" if is_earlier else BY_ASPECT[verb.aspect], verb.id)

    cdef follow(self, Clauses sentence, Mention verb):
        """Link the last main verb to this one, where times, tenses or a conjunction order them."""
        cdef Mention previous = self.previous
        self.previous = verb
        if previous is not None and (relation := sequence(sentence, previous, verb)):
            self.offer(previous.id, relation, verb.id)


cdef bint lasts(Mention verb) except -1:
    return verb.aspect == "-PERFECT" or verb.class_ in ("STATE", "I_STATE")


cdef str sequence(Clauses sentence, Mention first, Mention second):
    if not date_relation(first) or not date_relation(second):
        return ""
    if first.date in ("BEFORE", "IBEFORE") and second.date == "AFTER":
        return "BEFORE"
    if first.date == "AFTER" and second.date in ("BEFORE", "IBEFORE"):
        return "AFTER"
    if first.time and second.time and (early := bounds(first.time)) and (late := bounds(second.time)):
        if early[1] < late[0]:
            return "BEFORE"
        if late[1] < early[0]:
            return "AFTER"
    if first.tense == second.tense and sentence.is_coordinated(first, second):
        if lasts(first) and lasts(second):
            return "SIMULTANEOUS"
        if first.aspect == second.aspect and not lasts(first) and not lasts(second):
            return "BEFORE"
    return ""
