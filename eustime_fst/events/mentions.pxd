cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.patterns.matcher cimport passes
from eustime_fst.core.text.batch cimport Batch


@cython.final
cdef class Mention:
    cdef public int32_t token, last, stretch
    cdef public str id, pos, class_, tense, aspect, polarity, modality, certainty, factuality, special
    cdef public str clause, phase, force, stance, order, date
    cdef public Mention governor, partner, content
    cdef public object time

    cpdef Mention root(self)
    cdef join(self, Mention other)


@cython.final
cdef class Scale:
    cdef Buffer tests
    cdef list values


@cython.final
cdef class WordTests:
    cdef Batch batch
    cdef dict scales
    cdef int32_t aspectless, may_modify, pause, joiner, adder, quote_end, bare, follower, core, argument
    cdef int32_t setting, partitive, phased, host, happening
    cdef int32_t finite, opener, closer, comparer, modifier, scheduler, deadline, same_time

    cdef int32_t checked(self, test) except -1
    cdef str read(self, str scale, int32_t token, str default)

    cdef inline bint has(self, int32_t token, int32_t test) except -1:
        return passes(self.batch.token(token), test & 3, test >> 2)


cdef inline Py_ssize_t count_before(list mentions, int32_t token) except -1:
    """How many of the mentions, which are in text order, stand before a token."""
    cdef Py_ssize_t low = 0, high = len(mentions), middle
    while low < high:
        middle = (low + high) // 2
        if (<Mention?>mentions[middle]).token < token:
            low = middle + 1
        else:
            high = middle
    return low
