from libc.stdint cimport int32_t

from eustime_fst.core.patterns.matcher cimport passes
from eustime_fst.core.text.batch cimport Batch


cdef class Mention:
    cdef public int32_t token, last, stretch
    cdef public str id, pos, class_, tense, aspect, polarity, modality, certainty, factuality, special
    cdef public str clause, phase, force, stance, order, date
    cdef public Mention governor, partner, content
    cdef public object time

    cpdef Mention root(self)
    cdef join(self, Mention other)


cdef class WordTests:
    cdef Batch batch
    cdef readonly object definitions
    cdef dict scales
    cdef int32_t aspectless, may_modify, pause, joiner, adder, quote_end, bare, follower, core, argument
    cdef int32_t setting, partitive, phased, host, happening

    cdef int32_t checked(self, test) except -1
    cdef str read(self, str scale, int32_t token, str default)

    cdef inline bint has(self, int32_t token, int32_t test) except -1:
        return passes(self.batch.token(token), test & 3, test >> 2)
