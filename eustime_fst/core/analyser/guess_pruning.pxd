from libc.stdint cimport uint8_t

from eustime_fst.core.analyser.candidates cimport Candidate, Pool, Spelling
from eustime_fst.core.base.memory cimport Arena, Table, Text


cdef class GuessPruner:
    cdef Arena arena
    cdef Table endings   # a tag and a lemma's last letters: one more than their cost
    cdef Table frequent
    cdef uint8_t* weighed  # for each tag, whether it has endings

    cdef bint is_frequent(self, const Spelling* word) noexcept nogil
    cdef int category(self, const Candidate* candidate) noexcept nogil
    cdef int ending_cost(self, Text lemma, int tag) noexcept nogil
    cdef void by_statistics(self, Pool* pool, int start, int beam) noexcept nogil
    cdef void prune(self, Pool* pool, int start, bint names_only) noexcept nogil
