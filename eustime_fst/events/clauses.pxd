from libc.stdint cimport int32_t

from eustime_fst.events.mentions cimport Mention, WordTests


cdef class Clauses:
    cdef readonly int32_t start, end
    cdef readonly list mentions, verbs, bonds
    cdef list places, breaks
    cdef WordTests words

    cdef find_breaks(self)
    cdef find_relatives(self)
    cdef list around(self, Py_ssize_t index)
    cdef govern(self, Py_ssize_t index, Mention verb)
    cdef place(self, Mention noun)
    cpdef Mention verb_of(self, int32_t first, int32_t last)
    cpdef int32_t phrase_end(self, Mention noun) except -1
    cpdef bint is_coordinated(self, Mention first, Mention second) except -1


cdef inline bint is_taker(Mention mention) except -1:
    """Whether its class takes an event as an argument."""
    return mention is not None and mention.class_ in ("REPORTING", "PERCEPTION", "I_ACTION", "I_STATE")


cdef inline bint is_argument_clause(str clause) except -1:
    return clause in ("COMPLEMENT", "QUESTION", "NOMINAL")
