cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.events.mentions cimport Mention, WordTests

cdef enum:
    NEIGHBOURS = 8  # verbs that a search passes on either side, which keeps a long sentence linear
    WIDTH = 4       # tokens before its verb at which a word of an embedded clause may stand


@cython.final
cdef class Clauses:
    cdef readonly int32_t start, end
    cdef readonly list mentions, verbs, bonds
    cdef Buffer breaks  # tokens
    cdef WordTests words

    cdef Py_ssize_t stretch_at(self, int32_t token) noexcept
    cdef find_breaks(self)
    cdef find_relatives(self)
    cdef list around(self, Py_ssize_t index)
    cdef list neighbours(self, Mention verb)
    cdef govern(self, Py_ssize_t index, Mention verb)
    cdef place(self, Mention noun)
    cdef Mention verb_of(self, int32_t first, int32_t last)
    cdef int32_t phrase_end(self, Mention noun) except -1
    cdef bint is_coordinated(self, Mention first, Mention second) except -1


cdef inline bint is_taker(Mention mention) except -1:
    """Whether its class takes an event as an argument."""
    return mention is not None and mention.class_ in ("REPORTING", "PERCEPTION", "I_ACTION", "I_STATE")


cdef inline bint is_argument_clause(str clause) except -1:
    return clause in ("COMPLEMENT", "QUESTION", "NOMINAL")
