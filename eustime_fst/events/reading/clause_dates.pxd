cimport cython
from libc.stdint cimport int32_t

from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.mentions cimport Mention, WordTests
from eustime_fst.events.reading.notes cimport Notes
from eustime_fst.events.time_attachment cimport Time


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
    cdef Notes notes
    cdef list dates   # by token
    cdef dict stated  # by id: the date that each time of the document gives, or None
    cdef dict limits  # by token: the earliest and the latest that a link allows an event

    cdef read(self, Clauses sentence, list times, ties)
    cdef tie(self, Mention mention, str relation, Time time)
    cdef note(self, Clauses sentence, Time time)
    cdef Mention owner(self, Clauses sentence, Time time)
    cdef give(self, Mention mention, Date date)
    cdef limit(self, Mention mention, str relation, timex)
    cdef int32_t cues(self, Clauses sentence, Mention verb, bint is_first) except -1
    cdef Date nearby(self, Clauses sentence, Mention verb, list times, bint is_first, bint is_strict)
    cdef bint opens(self, Clauses sentence, Time time) except -1
    cdef Mention main_of(self, Clauses sentence, Mention verb)
    cdef bint is_personal(self, Mention verb) except -1

    cdef inline Date of(self, Mention mention):
        return <Date>self.dates[mention.token]

    cdef inline bint is_quoted(self, Mention mention) noexcept:
        return self.notes.at[mention.token].quote != 0


cdef Date date_of(timex, str basis)


cdef inline bint is_perfect(Mention verb) except -1:
    return verb.tense == "PRESENT" and verb.aspect == "PERFECT"


cdef inline bint is_speech(WordTests words, Mention verb) except -1:
    if verb.class_ == "REPORTING" or words.read("telling", verb.token, "") == "SPEECH":
        return True
    return verb.content is not None and (
        verb.content.class_ == "REPORTING" or words.read("telling", verb.content.token, "") == "SPEECH"
    )
