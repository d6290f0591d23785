"""Gives each time expression and signal of a sentence to its event."""

cimport cython
from libc.stdint cimport uint8_t

from eustime_fst.core.base.memory cimport Buffer, extend
from eustime_fst.events.clauses cimport Clauses, as_event
from eustime_fst.events.nodes cimport Bond, Node, has, root
from eustime_fst.events.values cimport *

from eustime_fst.events.values import NUMBERS

cdef enum:
    ROW = 8  # times that one looks ahead over


@cython.final
@cython.no_gc
cdef class Time:
    """A time expression among the nodes."""


cdef int attach_times(Clauses sentence, Buffer* ties) except -1:
    cdef Time time, before = None
    cdef Node* owner = NULL
    cdef Node* node
    for time in sentence.times or ():
        node = sentence.ask(TIME_SIGNAL, time.first, time.last, NULL)
        time.signal = node if node and node.signal else NULL
        if before is not None and time.first <= before.last:
            before.next = <void*>time  # a range in one token
        elif before is not None and sentence.ask(NEXT_TIME, before.first, before.last, NULL) == time.first:
            before.next, before.includes = <void*>time, sentence.search.label == INCLUDES
        before = time
    before = None
    for time in sentence.times or ():
        sentence.search.time = &time.node
        owner = attach(sentence, ties, time, before, owner if before is not None else NULL)
        before = time if time.next else None
    sentence.search.time, node = NULL, sentence.start
    while node < sentence.end:
        if is_unused(node):
            tie_signal(sentence, ties, node)
        node += 1
    return 0


cdef inline bint is_unused(const Node* signal) noexcept:
    return signal != NULL and signal.marks & (SIGNAL | USED) == SIGNAL


cdef uint8_t relation_of(const Node* signal) except? 255:
    return NUMBERS.get((<object>signal.signal).relation, 0) if signal != NULL else 0


cdef int tie(Buffer* ties, Node* source, uint8_t relation, Node* target, Node* signal) except -1:
    (<Bond*>extend(ties, sizeof(Bond)))[0] = Bond(TLINK, relation, source, target, signal)
    return 0


cdef Node* attach(Clauses sentence, Buffer* ties, Time time, Time before, Node* owner) except? NULL:
    """Tie a time to its event. Times in a row have one owner."""
    cdef uint8_t by_case = sentence.words.read(BY_TIME, time.last, NONE), relation = by_case
    cdef Node* signal = time.signal if is_unused(time.signal) else NULL
    cdef uint8_t stated = relation_of(signal)
    if not time.has_text and relation == ENDED_BY:
        relation = IS_INCLUDED
    if stated == RANGE:
        signal, relation = NULL, BEGUN_BY
    elif stated:  # an offset's signal has gone into the date that it reaches
        relation = IS_INCLUDED if not time.has_text and stated in (BEFORE, AFTER) else stated
    if signal:
        signal.marks |= USED
    if not stated and before is not None and is_unused(before.signal):
        signal, relation = before.signal, ENDED_BY
        signal.marks |= USED
    if relation == IS_INCLUDED and signal and owner:
        relation = ENDED_BY  # the word that closes a range
    if time.includes:
        tie(ties, &time.node, INCLUDES, &(<Time>time.next).node, NULL)
        return NULL

    cdef Time final = time
    for _ in range(ROW - 1):
        final = <Time>final.next if final.next else final
    cdef bint is_closed = is_unused(final.signal) or (final is time and stated != NONE)
    cdef Node* end = final.signal if is_closed and final.signal > final.last else final.last
    time.node.relation, time.node.side = relation, time.side
    cdef Node* head = sentence.ask(TIME_HEAD, time.first, end, NULL)
    if head == NULL or not relation:
        return NULL
    if sentence.search.label == SETTING:
        owner = as_event(sentence.ask(CLAUSE_VERB, time.first, head, NULL))
        owner = owner if owner and sentence.ask(SETTING_VERB, time.first, end, owner) else NULL
    elif head != end:
        owner = as_event(head)
    elif owner == NULL:
        if by_case == (BEGUN_BY if time.side == BEFORE else ENDED_BY):
            time.node.side = NONE  # what began before the date, or ends after it, may be going on
        owner = time.last.stated
        if owner == NULL or owner.clause not in (MAIN, JOINED):
            owner = sentence.ask(CLAUSE_VERB, time.first, end, NULL)
        owner = as_event(sentence.ask(TIME_EVENT, time.first, end, owner))
    if owner:
        give(sentence, ties, time, owner, relation, signal)
    return owner


cdef int give(Clauses sentence, Buffer* ties, Time time, Node* owner, uint8_t relation, Node* signal) except -1:
    if time.type == DURATION:
        return tie(ties, &time.node, MEASURE, owner, signal) if signal == NULL or relation == IS_INCLUDED else 0
    if relation == IS_INCLUDED and time.type == TIME and time.value[len(time.value) - 1 :].isdigit():
        relation = SIMULTANEOUS
    tie(ties, owner, relation, &time.node, signal)
    if not owner.date and (relation in (IS_INCLUDED, SIMULTANEOUS) or (relation == BEGUN_BY and time.side == AFTER)):
        owner.date = time.side
    if time.type not in (DATE, TIME) or not time.has_text or relation in (BEFORE, AFTER) or not time.value.strip("X-T"):
        return 0
    if owner.marks & BORROWED and relation in (IS_INCLUDED, SIMULTANEOUS) and signal == NULL:  # and ends no range
        owner.time, owner.marks = NULL, owner.marks & ~BORROWED
    anchor(owner, time, relation)
    if not owner.clause:
        if owner.governor and has(owner.end, sentence.words.setting):
            anchor(root(owner.governor), time, relation)
    elif not (owner.clause == JOINED and root(owner).time):
        anchor(root(owner), time, relation)
        root(owner).marks |= BORROWED if owner.clause == JOINED else 0
    return 0


cdef int anchor(Node* event, Time time, uint8_t relation) except -1:
    """The first time stays, unless this is an hour or a part of its day."""
    cdef Time known = <Time>event.time if event.time else None
    if known is None or (
        relation != ENDED_BY and time.type == TIME and known.type == DATE and time.value.startswith(known.value + "T")
    ):
        event.time = <void*>time
    return 0


cdef int tie_signal(Clauses sentence, Buffer* ties, Node* signal) except -1:
    """Tie the event that a signal belongs to, to that event's governor."""
    cdef uint8_t relation = relation_of(signal)
    cdef Node* event = NULL if relation in (NONE, RANGE) else as_event(sentence.about(SIGNAL_EVENT, signal))
    if event == NULL:
        return 0
    if event.date == relation or (relation == IBEFORE and signal <= event.last):
        event.recency = signal
    elif event.governor and relation == IS_INCLUDED:
        tie(ties, event, INCLUDES, event.governor, signal)
    elif event.governor:
        tie(ties, event.governor, relation, event, signal)
    return 0
