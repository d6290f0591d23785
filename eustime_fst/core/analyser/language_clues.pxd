from libc.stdint cimport uint64_t

from eustime_fst.core.analyser.candidates cimport Pool
from eustime_fst.core.base.memory cimport Map, Sieve


cdef class LanguageClues:
    cdef Map weights
    cdef Sieve listed

    cdef int weight(self, uint64_t hash) noexcept nogil
    cdef int weigh_parts(self, const Pool* pool) noexcept nogil
    cdef int weigh(self, const Pool* pool, uint64_t hash) noexcept nogil
