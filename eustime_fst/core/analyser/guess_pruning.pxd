from libc.stdint cimport uint8_t, uint64_t

from eustime_fst.core.analyser.candidates cimport Candidate, Pool, Spelling
from eustime_fst.core.base.memory cimport Arena, Table, Text


cdef class GuessPruner:
    cdef Arena arena
    cdef uint64_t* endings  # open addressing: an `ending_key` above a byte of cost, or 0
    cdef size_t ending_mask
    cdef Table frequent
    cdef uint8_t* weighed  # for each tag that has endings, a number from 1

    cdef bint is_frequent(self, const Spelling* word) noexcept nogil
    cdef int category(self, const Candidate* candidate) noexcept nogil
    cdef inline uint64_t* ending_slot(self, uint64_t key) noexcept nogil
    cdef int ending_cost(self, Text lemma, int tag) noexcept nogil
    cdef void by_statistics(self, Pool* pool, int start, int beam) noexcept nogil
    cdef void prune(self, Pool* pool, int start, bint names_only) noexcept nogil
