"""Hands an event's time on to the events that happen with it."""

from eustime_fst.events.clauses cimport Clauses, as_event
from eustime_fst.events.nodes cimport Node, has, root
from eustime_fst.events.time_attachment cimport Time
from eustime_fst.events.values cimport *


cdef void share_anchors(Clauses sentence, Node* previous, void* dateline) noexcept:
    cdef Node* event
    cdef Node* holder
    for event in sentence.verbs[: sentence.verb_count]:
        if event.clause == MAIN:
            if dateline and event.tense == PAST:
                event.time, dateline = dateline, NULL
            if not event.time and previous and previous.time and keeps_time(sentence, previous, event):
                event.time = previous.time
            previous = event
    for event in sentence.events[: sentence.event_count]:
        if not event.clause and event.class_ == OCCURRENCE and has(event.end, sentence.words.setting):
            share_with_setting(sentence, event)
    for event in sentence.events[: sentence.event_count]:
        holder = event
        if event.order == SIMULTANEOUS and not event.time and not event.partner and event.governor:
            holder = event.governor
        event.time = time_of(holder)


cdef void* time_of(Node* event) noexcept:
    while not event.time and event.partner:
        event = event.partner
    return event.time


cdef void share_with_setting(Clauses sentence, Node* noun) noexcept:
    """A verb and the event in which it happens have one time, whichever of them the text dates."""
    cdef Node* verb = noun.governor
    cdef void* time = time_of(noun)
    if noun.partner and noun.partner.clause == RELATIVE:
        verb = as_event(sentence.about(CLAUSE_VERB, noun))
    if verb == NULL or verb == noun.partner or not 0 <= noun.stretch - verb.stretch <= 1:
        return
    if time_of(verb):
        if not time:
            root(noun).time = time_of(verb)
    elif root(verb).aspect in (PERFECT, FUTURE) and time and (<Time>time).earliest is not None:
        root(verb).time = time


cdef bint keeps_time(Clauses sentence, Node* first, Node* second) noexcept:
    """Whether a main verb without a time stays at that of the one before it."""
    if first.tense != second.tense:
        return False
    if first < sentence.start:
        return first.aspect == second.aspect and sentence.about(SAME_TIME, second) != NULL
    if first.aspect != second.aspect and (first.tense != PAST or first.aspect == FUTURE or second.aspect == FUTURE):
        return False
    return sentence.is_coordinated(first, second)
