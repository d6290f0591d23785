# cython: boundscheck=True, wraparound=True
"""Hands an event's time on to the events that happen with it."""

from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.mentions cimport Mention


def share_anchors(Clauses sentence not None, Mention previous, dateline):
    cdef Mention verb, noun, mention, holder
    for verb in sentence.verbs:
        if verb.clause == "MAIN":
            if dateline is not None and verb.tense == "PAST":
                verb.time, dateline = dateline, None
            if verb.time is None and previous is not None and keeps_time(sentence, previous, verb):
                verb.time = previous.time
            previous = verb
    for noun in sentence.mentions:
        is_noun = noun.clause == "NONE" and noun.class_ == "OCCURRENCE"
        if is_noun and sentence.words.has(sentence.phrase_end(noun), sentence.words.setting):
            share_with_setting(sentence, noun)
    for mention in sentence.mentions:
        holder = mention
        if mention.order == "SIMULTANEOUS" and mention.time is None and mention.partner is None:
            holder = mention.governor or mention
        mention.time = time_of(holder)


cdef time_of(Mention mention):
    while mention.time is None and mention.partner is not None:
        mention = mention.partner
    return mention.time


cdef share_with_setting(Clauses sentence, Mention noun):
    """A verb and the event in which it happens have one time, whichever of them the text dates."""
    cdef Mention own = noun.partner, verb = noun.governor
    if own is not None and own.clause == "RELATIVE":
        verb = sentence.verb_of(noun.token, noun.token)
    if verb is None or verb is own or not 0 <= noun.stretch - verb.stretch <= 1:
        return
    if time := time_of(verb):
        if time_of(noun) is None:
            noun.root().time = time
    elif verb.root().aspect in ("PERFECT", "FUTURE") and (time := time_of(noun)) and time.earliest:
        verb.root().time = time


cdef bint keeps_time(Clauses sentence, Mention first, Mention second) except -1:
    """Whether a main verb without a time stays at that of the one before it."""
    if first.tense != second.tense:
        return False
    if first.token < sentence.start:
        return first.aspect == second.aspect
    is_alike = first.aspect == second.aspect or (
        first.tense == "PAST" and "FUTURE" not in (first.aspect, second.aspect)
    )
    return is_alike and sentence.is_coordinated(first, second)
