cimport cython
from libc.stdint cimport uint8_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.nodes cimport Node


@cython.final
@cython.no_gc
cdef class Time:
    cdef Node* first
    cdef Node* last
    cdef Node node     # stands for it in links, since two times may share a token
    cdef Node* signal
    cdef Node* owner   # the event that it dates
    cdef object timex
    cdef str value, earliest, latest
    cdef uint8_t type, side
    cdef bint has_text
    cdef void* next     # the Time after it in its row, as in a range or a list
    cdef bint includes  # that one
    cdef object date    # what it gives to `when`


cdef int attach_times(Clauses sentence, Buffer* ties) except -1
