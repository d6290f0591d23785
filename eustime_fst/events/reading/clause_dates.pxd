cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.nodes cimport Node
from eustime_fst.events.rules.word_tests cimport WordTests
from eustime_fst.events.time_attachment cimport Time
from eustime_fst.events.values cimport BY_TELLING, NONE, REPORTING, SPEECH


@cython.final
@cython.no_gc
cdef class Date:
    cdef str value, basis, earliest, latest

    cdef bint is_day(self) except -1
    cdef Date carried(self)
    cdef Date lasting(self, int32_t age)


@cython.final
cdef class ClauseDates:
    cdef WordTests words
    cdef list dates   # by the number of an event, as far as the last that has one
    cdef dict limits  # by the same: the earliest and the latest that a link allows

    cdef int put(self, const Node* event, Date date) except -1
    cdef int read(self, Clauses sentence, const Buffer* ties) except -1
    cdef int tie(self, Node* event, uint8_t relation, Time time) except -1
    cdef int note(self, Clauses sentence, Time time) except -1
    cdef int give(self, Node* event, Date date) except -1
    cdef int limit(self, Node* event, uint8_t relation, Time time) except -1
    cdef uint32_t cues(self, Clauses sentence, Node* verb, bint is_first) noexcept
    cdef Date nearby(self, Clauses sentence, Node* verb, bint is_first, bint is_strict)

    cdef inline Date of(self, const Node* event):
        return <Date>self.dates[event.number] if event.pos and event.number < len(self.dates) else None


cdef Date date_of(Time time, str basis)


cdef inline bint tells(WordTests words, const Node* event) noexcept:
    return event.class_ == REPORTING or words.read(BY_TELLING, event, NONE) == SPEECH


cdef inline bint is_speech(WordTests words, const Node* verb) noexcept:
    return tells(words, verb) or (verb.content != NULL and tells(words, verb.content))
