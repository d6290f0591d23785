"""A document's links. TLINKs are offered strongest first, and one that contradicts is dropped."""

cimport cython
from libc.stdint cimport int32_t, uint8_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.nodes cimport Bond, Node
from eustime_fst.events.time_attachment cimport Time
from eustime_fst.events.tlink_consistency cimport TlinkGraph
from eustime_fst.events.values cimport *

from eustime_fst.events import values
from eustime_fst.model import Link

cdef Slots LINK = Slots(Link)
cdef tuple NAMES = values.NAMES
cdef list FIRST_IDS = [f"e{number}" for number in range(1, 257)]


cdef str id_of(const Node* node):
    """That of an event, of a time, or of the document date."""
    if node == NULL:
        return "t0"
    if not node.pos:
        return (<Time>node.time).timex.id
    return <str>FIRST_IDS[node.number] if node.number < len(FIRST_IDS) else f"e{node.number + 1}"


cdef inline int32_t interval(const Node* node) noexcept:
    return 2 * node.number + (1 if node.pos else 2) if node else 0


cdef inline bint stands(const Node* node) noexcept:
    """A rule may absorb an event that another had already linked."""
    return node == NULL or node.absorber == NULL


cdef inline bint is_placed(Time time) noexcept:
    return time.earliest is not None and time.latest is not None and time.type in (DATE, TIME)


cdef uint8_t date_relation(const Node* verb) noexcept:
    """A finite verb's relation to the document date: that of its date, else that of its form."""
    if verb.tense in (NONE, HYPOTHETICAL) or not verb.aspect:
        return NONE
    if verb.tense == PAST:
        return IS_INCLUDED if verb.date == IS_INCLUDED else BEFORE
    if verb.aspect == PERFECT:
        return verb.date if verb.date in (IS_INCLUDED, IBEFORE) else BEFORE
    if verb.aspect == FUTURE:
        return IS_INCLUDED if verb.date == IS_INCLUDED else AFTER
    return verb.date or INCLUDES


@cython.final
cdef class Linker:
    def __cinit__(self):
        self.order = TlinkGraph()

    cdef list begin(self, list times, tuple today):
        cdef Time time
        self.links, self.previous = [], NULL
        self.order.clear()
        if today is None:
            # An unknown date has no place among the times, so then it alone is fixed.
            self.order.fix(0, "0", "1")
        else:
            self.order.fix(0, today[0], today[1])
            for time in times:
                if is_placed(time):
                    self.order.fix(interval(&time.node), time.earliest, time.latest + "+")  # after its last second
        return self.links

    cdef int offer(self, Node* source, uint8_t relation, Node* target, Node* signal=NULL) except -1:
        if stands(source) and stands(target) and self.order.is_first_offer(interval(source), interval(target)):
            if self.order.add(interval(source), relation, interval(target)):
                cited = (<object>signal.signal).id if signal else None
                self.links.append(LINK.make(("TLINK", id_of(source), id_of(target), NAMES[relation], cited)))
        return 0

    cdef int add(self, Clauses sentence, const Buffer* ties) except -1:
        cdef const Bond* bonds = <const Bond*>sentence.bonds.data
        cdef int32_t count = sentence.bonds.size // sizeof(Bond)
        cdef Bond bond
        cdef Node* verb
        cdef uint8_t relation
        for verb in sentence.verbs[: sentence.verb_count]:
            if relation := date_relation(verb):
                verb.date = relation
                self.offer(verb, relation, NULL, verb.recency)
        for verb in sentence.verbs[: sentence.verb_count]:
            if verb.content:
                self.offer(verb, IDENTITY, verb.content)
        for bond in (<const Bond*>ties.data)[: ties.size // sizeof(Bond)]:
            self.offer(bond.source, bond.relation, bond.target, bond.signal)
        for bond in bonds[:count]:
            if bond.kind == TLINK:
                self.offer(bond.source, bond.relation, bond.target)
        for verb in sentence.verbs[: sentence.verb_count]:
            if verb.clause == MAIN:
                if self.previous and (relation := sequence(sentence, self.previous, verb)):
                    self.offer(self.previous, relation, verb)
                self.previous = verb
            elif verb.governor:
                self.embed(verb.governor, verb)
        return self.add_others(bonds, count)

    cdef int add_others(self, const Bond* bonds, int32_t count) except -1:
        """The SLINKs and ALINKs. One that is stated twice has its first relation and its last place."""
        cdef Bond bond
        cdef int32_t at, other, last
        for bond in bonds[:count]:
            bond.target.marks |= RELINKED if bond.target.marks & LINKED else LINKED
        for at in range(count):
            bond, last = bonds[at], at
            for other in range(count - 1 if bond.target.marks & RELINKED else -1, -1, -1):
                if bonds[other].kind == bond.kind and bonds[other].source == bond.source and bonds[other].target == bond.target:
                    bond.relation, last = bonds[other].relation, max(last, other)
            if bond.kind != TLINK and last == at and stands(bond.source) and stands(bond.target):
                self.links.append(
                    LINK.make((NAMES[bond.kind], id_of(bond.source), id_of(bond.target), NAMES[bond.relation], None))
                )
        return 0

    cdef int embed(self, Node* governor, Node* verb) except -1:
        """Link a verb to that of a clause under it."""
        if verb.order == IAFTER and governor.aspect != PERFECT:
            return 0  # beside a lasting verb a participle tells how, not when
        if verb.order:
            self.offer(governor, verb.order, verb)
            if verb.order == SIMULTANEOUS and verb.clause == TEMPORAL and verb.time and verb.time == governor.time:
                self.offer(verb, IS_INCLUDED, &(<Time>verb.time).node)
        elif verb.clause == JOINED and governor.tense:
            self.offer(governor, SIMULTANEOUS if governor.aspect == IMPERFECT else AFTER if verb < governor else BEFORE, verb)
        elif verb.clause in (COMPLEMENT, CAUSE) and verb.tense != HYPOTHETICAL and verb.aspect:
            if verb.aspect == PERFECT or (verb.tense == PAST and governor.tense == PRESENT):
                self.offer(governor, AFTER, verb)
            else:
                self.offer(governor, BEFORE if verb.aspect == FUTURE else IS_INCLUDED, verb)
        return 0


cdef bint lasts(const Node* verb) noexcept:
    return verb.aspect == IMPERFECT or verb.class_ in (STATE, I_STATE)


cdef uint8_t sequence(Clauses sentence, Node* first, Node* second) except 255:
    """How times, tenses or a conjunction order two main verbs in a row."""
    if not date_relation(first) or not date_relation(second):
        return NONE
    if first.date in (BEFORE, IBEFORE) and second.date == AFTER:
        return BEFORE
    if first.date == AFTER and second.date in (BEFORE, IBEFORE):
        return AFTER
    if first.time and second.time and is_placed(<Time>first.time) and is_placed(<Time>second.time):
        if (<Time>first.time).latest < (<Time>second.time).earliest:
            return BEFORE
        if (<Time>second.time).latest < (<Time>first.time).earliest:
            return AFTER
    if first.tense == second.tense and sentence.is_coordinated(first, second):
        if lasts(first) and lasts(second):
            return SIMULTANEOUS
        if first.aspect == second.aspect and not lasts(first) and not lasts(second):
            return BEFORE
    return NONE
