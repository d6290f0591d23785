# cython: boundscheck=True, wraparound=True
"""Gives each time expression and signal of a sentence to its event."""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.events.clauses cimport NEIGHBOURS, WIDTH, Clauses
from eustime_fst.events.mentions cimport Mention, WordTests, count_before
from eustime_fst.events.reading.notes cimport Notes

from eustime_fst.events.time_bounds import side


@cython.final
cdef class Time:
    """A time expression, with its first and last token."""

    def __cinit__(self, int32_t first, int32_t last, timex):
        self.first, self.last, self.timex = first, last, timex


@cython.final
cdef class TimeAttacher:
    cdef readonly list ties
    cdef readonly dict recent
    cdef Clauses sentence
    cdef WordTests words
    cdef Notes notes
    cdef object today
    cdef dict cues

    def __cinit__(self, Clauses sentence not None, Notes notes not None, today):
        self.sentence, self.words, self.notes, self.today = sentence, sentence.words, notes, today
        self.ties, self.recent = [], {}

    def tie(self, list times not None, dict cues not None):
        cdef Mention owner = None
        cdef Time time, before
        cdef Py_ssize_t index, last
        if None in times:
            raise TypeError("a time is None")
        self.cues = cues
        for index, time in enumerate(times):
            before = times[index - 1] if index and adjoins(times[index - 1], time) else None
            last = index
            while last + 1 < min(len(times), index + NEIGHBOURS) and adjoins(times[last], times[last + 1]):
                last += 1
            owner = self.attach(time, before, times[index + 1 : last + 1], owner if before else None)
        for token, signal in cues.items():
            self.tie_signal(token, signal)

    cdef Mention attach(self, Time time, Time before, list after, Mention owner):
        """Tie a time to its event. Times in a row, as in a range or a list, have one owner."""
        cdef WordTests words = self.words
        timex = time.timex
        relation = words.read("time", time.last, "NONE")
        signal = self.cues.pop(time.last + 1, None)
        if timex.text is None and relation == "ENDED_BY":
            relation = "IS_INCLUDED"
        if signal is not None and signal.relation == "RANGE":
            self.cues[time.last + 1], signal, relation = signal, None, "BEGUN_BY"
        elif signal is not None and signal.relation:
            relation = signal.relation
        elif before and before.last + 1 in self.cues:
            signal, relation = self.cues.pop(before.last + 1), "ENDED_BY"
        if relation == "IS_INCLUDED" and signal is not None and before and owner:
            relation = "ENDED_BY"  # the word that closes a range
        modifies = words.has(time.last, words.modifier) and not words.has(time.last, words.deadline)
        if modifies and after and (<Time>after[0]).first == time.last + 1:
            self.ties.append((timex, "INCLUDES", (<Time>after[0]).timex, None))
            return None

        cdef int32_t end = (<Time>after[-1]).last if after else time.last
        if end + 1 in self.cues or (signal is not None and not after and signal.relation):
            end += end + 1 < self.sentence.end
        is_compared = timex.type != "DURATION" and relation != "BEFORE" and self.is_compared(end)
        if is_compared or self.is_aside(time.first, end):
            return None
        if words.has(end, words.modifier) and not words.has(end, words.deadline):
            owner = self.modified(end) or self.verb_in_setting(time, end)
        elif owner is None and relation != "NONE":
            owner = self.event_of(time, end)
        if owner is None or relation == "NONE":
            return None

        signal_id = signal.id if signal else None
        if timex.type == "DURATION":
            if signal is None or relation == "IS_INCLUDED":
                self.ties.append((timex, "MEASURE", owner, signal_id))
            return owner
        if relation == "IS_INCLUDED" and is_instant(timex):
            relation = "SIMULTANEOUS"
        self.ties.append((owner, relation, timex, signal_id))
        if relation in ("IS_INCLUDED", "SIMULTANEOUS") and not owner.date:
            owner.date = side(timex, self.today)
        elif relation == "BEGUN_BY" and not owner.date and side(timex, self.today) == "AFTER":
            owner.date = "AFTER"
        is_dated = timex.type in ("DATE", "TIME") and timex.text and timex.value.strip("X-T")
        if is_dated and relation not in ("BEFORE", "AFTER"):
            self.anchor(owner, timex, relation)
        return owner

    cdef anchor(self, Mention owner, timex, relation):
        cdef Mention holder
        is_setting = owner.clause == "NONE" and self.words.has(self.sentence.phrase_end(owner), self.words.setting)
        holders = [owner]
        if is_setting and owner.governor is not None:
            holders.append(owner.governor.root())
        elif owner.clause != "NONE" and not (owner.clause == "JOINED" and owner.root().time):
            holders.append(owner.root())
        for holder in holders:
            known = holder.time
            if known is None or (relation != "ENDED_BY" and refines(timex, known)):
                holder.time = timex

    cdef Mention modified(self, int32_t last):
        """The event noun whose phrase a modifier opens."""
        cdef WordTests words = self.words
        cdef Py_ssize_t index = count_before(self.sentence.mentions, last + 1)
        cdef int32_t token
        if index == len(self.sentence.mentions):
            return None
        cdef Mention noun = self.sentence.mentions[index]
        if noun.pos != "NOUN" or noun.token - last > WIDTH:
            return None
        for token in range(last + 1, noun.token):
            joins_stems = words.has(token, words.adder) and words.has(token - 1, words.bare)
            if not (joins_stems or words.has(token, words.modifier) or words.has(token, words.bare)):
                return None
        return noun

    cdef Mention verb_in_setting(self, Time time, int32_t last):
        """The verb of a place or an occasion that the time modifies, as in "at yesterday's fair"."""
        cdef Clauses sentence = self.sentence
        cdef WordTests words = self.words
        cdef Mention verb
        cdef int32_t token
        for token in range(last + 1, min(last + WIDTH + 1, sentence.end)):
            if words.has(token, words.setting):
                verb = sentence.verb_of(time.first, token)
                if (
                    verb is None
                    or verb.root().aspect not in ("PERFECT", "FUTURE")
                    or time.timex.type == "DURATION"
                ):
                    return None
                return (
                    None if clashes(verb, side(time.timex, self.today)) or not time.timex.earliest else verb
                )
            if not words.has(token, words.modifier) and not words.has(token, words.bare):
                break
        return None

    cdef Mention event_of(self, Time time, int32_t end):
        cdef Clauses sentence = self.sentence
        cdef WordTests words = self.words
        cdef Mention other
        cdef Mention verb = self.stated_verb(time) or sentence.verb_of(time.first, end)
        when = side(time.timex, self.today)
        relation = words.read("time", time.last, "")
        if relation == ("BEGUN_BY" if when == "BEFORE" else "ENDED_BY"):
            when = ""  # what began before the date, or ends after it, may be going on
        if verb is None:
            # A headline has no verb.
            return sentence.mentions[0] if not sentence.verbs else None
        is_clash, schedules = clashes(verb, when), words.has(verb.token, words.scheduler)
        if words.has(time.last, words.deadline) and (schedules or verb.root().aspect != "FUTURE"):
            return self.modified(end) or self.object_of(verb)
        if schedules and is_clash:
            return self.object_of(verb) or verb
        if is_clash:
            for other in sentence.neighbours(verb):
                if other.stretch == verb.stretch and not clashes(other, when):
                    return other
            if when == "AFTER":
                return self.object_of(verb) or verb
        elif when == "BEFORE" and verb.tense == "PRESENT" and verb.token > end:
            # An earlier day asks for the past tense, so a participle on the way to the verb is likelier.
            for other in sentence.neighbours(verb):
                if end < other.token < verb.token and is_done(other):
                    return other
        return verb

    cdef Mention stated_verb(self, Time time):
        """The verb that a rule gives the time to, if it has turned out to be a main one or joined to one."""
        cdef int32_t token = self.notes.at[time.last].owner - 1
        cdef Py_ssize_t index = count_before(self.sentence.verbs, token)
        cdef Mention verb
        for verb in self.sentence.verbs[index : index + 1] if token >= 0 else ():
            if verb.token == token and verb.clause in ("MAIN", "JOINED"):
                return verb
        return None

    cdef Mention object_of(self, Mention verb):
        """The nearest event noun that a verb governs, or that it modifies as a relative."""
        cdef Py_ssize_t index = count_before(self.sentence.mentions, verb.token)
        cdef Mention noun, nearest = None
        for noun in self.sentence.mentions[max(index - NEIGHBOURS, 0) : index + NEIGHBOURS]:
            if noun.pos != "NOUN" or noun.stretch != verb.stretch:
                continue
            if (0 < noun.token - verb.last <= WIDTH) if verb.clause == "RELATIVE" else (noun.governor is verb):
                if nearest is None or abs(noun.token - verb.token) < abs(nearest.token - verb.token):
                    nearest = noun
        return nearest

    cdef tie_signal(self, int32_t token, signal):
        """Tie the event that a signal follows, or whose auxiliary it is, to that event's governor."""
        cdef Clauses sentence = self.sentence
        cdef Py_ssize_t index = count_before(sentence.mentions, token) - 1
        relation = signal.relation
        if relation in (None, "RANGE"):
            return
        cdef Mention event = sentence.mentions[max(index, 0)]
        if (
            event.clause == "NONE"
            and event.governor is not None
            and event.governor.last >= token > event.governor.token
        ):
            event = event.governor
        if index < 0 or max(event.last, sentence.phrase_end(event)) < token - 1:
            # The auxiliary of a negated verb comes first.
            event = sentence.mentions[min(index + 1, len(sentence.mentions) - 1)]
            if (
                event.token < token
                or event.clause != "TEMPORAL"
                or not self.words.has(token, self.words.finite)
            ):
                return
        if event.date == relation or (relation == "IBEFORE" and token <= event.last):
            self.recent[event.token] = signal.id
        elif event.governor is not None and relation:
            if relation == "IS_INCLUDED":
                self.ties.append((event, "INCLUDES", event.governor, signal.id))
            else:
                self.ties.append((event.governor, relation, event, signal.id))

    cdef bint is_compared(self, int32_t last) except -1:
        """Whether it is only what the event is measured against, as in "more than last year"."""
        return last + 1 < self.sentence.end and self.words.has(last + 1, self.words.comparer)

    cdef bint is_aside(self, int32_t first, int32_t last) except -1:
        """Whether it stands at a bracket, as a year of birth does, and so dates no verb of the sentence."""
        cdef Clauses sentence = self.sentence
        cdef WordTests words = self.words
        if first > sentence.start and words.has(first - 1, words.opener):
            return last + 1 == sentence.end or words.has(last + 1, words.pause)
        return last + 1 < sentence.end and words.has(last + 1, words.closer)


cdef bint adjoins(Time first, Time second) except -1:
    return second.first - first.last <= 2


cdef bint is_done(Mention verb) except -1:
    return verb.clause == "RELATIVE" and verb.tense in ("NONE", "PAST")


cdef bint clashes(Mention verb, str when) except -1:
    """Whether the verb's form puts it on the other side of the document date."""
    cdef Mention finite = verb.root() if verb.clause in ("JOINED", "CHAINED") else verb
    if when == "AFTER":
        return is_done(verb) or finite.aspect == "PERFECT"
    return when == "BEFORE" and finite.tense == "PRESENT" and finite.aspect != "PERFECT"


cdef bint is_instant(timex) except -1:
    return timex.type == "TIME" and timex.value[-1:].isdigit()


cdef bint refines(timex, known) except -1:
    """Whether it is an hour or a part of the day that is known already."""
    return timex.type == "TIME" and known.type == "DATE" and timex.value.startswith(known.value + "T")
