"""What an event's own sentence says of its date."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.events.clauses cimport Clauses, as_event
from eustime_fst.events.nodes cimport Bond, Node, has, root
from eustime_fst.events.rules.word_tests cimport WordTests
from eustime_fst.events.time_attachment cimport Time
from eustime_fst.events.values cimport *

cdef enum:
    CLAUSE_LENGTH = 40  # tokens on either side of a verb that are searched for a cue
    SCENES = 8          # times of a sentence that may set its scene


@cython.final
@cython.no_gc
cdef class Date:
    """An event's `when`, `whenBasis` and bounds."""

    def __cinit__(self, str value, str basis, str earliest, str latest):
        self.value, self.basis, self.earliest, self.latest = value, basis, earliest, latest

    cdef bint is_day(self) except -1:
        return self.earliest is not None and self.latest is not None and self.value.startswith(self.earliest[:10])

    cdef Date carried(self):
        """As another clause takes it: an occasion has a day, but not one hour."""
        if self.is_day() and len(self.value) > 10:
            day = self.value[:10]
            return Date(day, "context", day + "T00:00:00", day + "T23:59:59")
        return self if self.basis == "context" else Date(self.value, "context", self.earliest, self.latest)

    cdef Date lasting(self, int32_t age):
        """As it holds some sentences later in a history: a day fades to its year first, and then a month."""
        if age and len(self.value) < 4:
            return None  # a decade or a century is no episode
        if not age or len(self.value) == 4 or self.earliest is None or (age == 1 and not self.is_day()):
            return self
        year = self.value[:4]
        return Date(year, "context", year + "-01-01T00:00:00", year + "-12-31T23:59:59")


cdef Date date_of(Time time, str basis):
    """None unless it names a year."""
    if time.type in (DATE, TIME) and not time.timex.invalid and (time.value[:1].isdigit() or time.value.startswith("BC")):
        return Date(time.value, basis, time.earliest, time.latest)
    return None


@cython.final
cdef class ClauseDates:
    def __cinit__(self, WordTests words not None):
        self.words, self.dates, self.limits = words, [], {}

    cdef int put(self, const Node* event, Date date) except -1:
        while date is not None and len(self.dates) <= event.number:
            self.dates.append(None)
        if event.pos and event.number < len(self.dates):
            self.dates[event.number] = date
        return 0

    cdef int read(self, Clauses sentence, const Buffer* ties) except -1:
        """Date the events that have a time in their clause."""
        cdef Node* event
        cdef Node* verb
        cdef Time time
        cdef Bond tie
        cdef bint is_own
        for time in sentence.times:
            time.date = date_of(time, "context" if time.first.marks & SAME else "clause")
        for tie in (<const Bond*>ties.data)[: ties.size // sizeof(Bond)]:
            if tie.source.pos and tie.target.marks & IN_TIME:
                time = <Time>tie.target.time
                self.tie(tie.source, tie.relation, time)
                if tie.relation == BEGUN_BY or not time.has_text:
                    root(tie.source).marks |= BEGUN
        for event in sentence.events[: sentence.event_count]:
            if event.time and self.of(event) is None and (<Time>event.time).first >= sentence.start:
                self.put(event, (<Time>event.time).date)
            verb = root(event)
            if is_present_state(verb) and self.of(event) is not None and not self.of(event).is_day():
                is_own = event.clause == JOINED and event.time != NULL and (<Time>event.time).owner == event
                if verb.date != AFTER and not verb.marks & BEGUN and not is_own:
                    self.put(event, None)
        for time in sentence.times:
            self.note(sentence, time)
        return 0

    cdef int tie(self, Node* event, uint8_t relation, Time time) except -1:
        cdef Date date = time.date, known = self.of(event)
        time.owner = event
        if not time.has_text:  # the date that a length reaches, which is no anchor
            self.give(event, date)
        elif relation in (BEFORE, AFTER, ENDED_BY):
            self.limit(event, relation, time)
            time.date = None
        elif date is not None and relation != BEGUN_BY and (known is None or len(date.value) > len(known.value)):
            self.put(event, date)  # of two dates, the finer
        return 0

    cdef int note(self, Clauses sentence, Time time) except -1:
        """A time that dates no main verb still tells that the text has left its occasion."""
        cdef Node* verb = time.owner
        if time.date is None:
            if time.type == TIME or time.value == "PRESENT_REF" or time.first.marks & SAME:
                return 0
            if not has(time.last, self.words.modifier) and self.words.read(BY_TIME, time.last, IS_INCLUDED):
                time.last.marks |= ELSEWHEN if is_brief(time) else SPREAD
            return 0
        if verb == NULL or root(verb).clause != MAIN:
            time.last.marks |= ELSEWHEN
        if verb == NULL and time.first.marks & ASIDE:
            verb = as_event(sentence.ask(CLAUSE_VERB, time.first, time.last, NULL))
            if verb and sentence.ask(BRACKETED_TIME, time.first, time.last, verb):
                if verb.clause == JOINED and verb.time and (<Time>verb.time).owner != verb:
                    self.put(verb, None)  # it had only shared another verb's
                if self.of(verb) is None:
                    root(verb).marks |= ASIDE
                self.give(verb, time.date)
        return 0

    cdef int give(self, Node* event, Date date) except -1:
        if self.of(event) is None:
            self.put(event, date)
        if event.clause and self.of(root(event)) is None:
            self.put(root(event), date)
        return 0

    cdef int limit(self, Node* event, uint8_t relation, Time time) except -1:
        earliest, latest = self.limits.get(event.number, (None, None))
        if relation == AFTER:
            earliest = time.earliest or earliest
        else:
            latest = time.latest or latest
        if not earliest or not latest or earliest <= latest:
            self.limits[event.number] = earliest, latest
        return 0

    cdef uint32_t cues(self, Clauses sentence, Node* verb, bint is_first) noexcept:
        """The marks in a verb's stretch. The first main verb may have those of one more word."""
        cdef Node* node = sentence.about(OPENING_CUE, verb) if is_first else NULL
        cdef uint32_t cues = node.marks if node else 0
        node = verb - min(verb - sentence.start, <Py_ssize_t>CLAUSE_LENGTH)
        while node < sentence.end and node - verb < CLAUSE_LENGTH:
            if node.stretch == verb.stretch and node.quote == verb.quote:
                cues |= node.marks
            node += 1
        return cues

    cdef Date nearby(self, Clauses sentence, Node* verb, bint is_first, bint is_strict):
        """The date that sets the scene for a main verb, though it is tied to another event or to none."""
        cdef Node* owner
        cdef bint opens
        cdef Time time
        for time in sentence.times[:SCENES]:
            owner = time.owner
            if time.date is None or time.last.quote or (owner and root(owner).clause == MAIN):
                continue
            time.node.governor, sentence.search.time = owner, &time.node
            opens = is_first and sentence.ask(OPENING_TIME, time.first, time.last, verb) != NULL
            sentence.search.time = NULL
            if opens and (not is_strict or sentence.search.label != LOOSE):
                return time.date
            if not is_strict and owner and sentence.ask(FRAMING_CLAUSE, owner, owner, verb):
                if sentence.about(MAIN_VERB, owner) == verb:
                    return (<Date>time.date).carried()
        return None


cdef bint is_present_state(const Node* verb) noexcept:
    return verb.class_ == STATE and verb.tense == PRESENT and verb.aspect == IMPERFECT


cdef bint is_brief(Time time) except -1:
    """Whether it is a length within a day, which an occasion may hold."""
    return time.value.startswith("PT") or time.value == "FUTURE_REF"
