from libc.stdint cimport int32_t, uint64_t

from eustime_fst.core.patterns.matcher cimport Matcher
from eustime_fst.core.text.batch cimport Batch


cdef class ChunkedBatch(Batch):
    cdef Matcher matcher

    cdef int list_rules(self, int32_t rule, int32_t first_mark, int32_t mark_count, list found) except -1
    cdef object match(self, int32_t chunk)
    cdef uint64_t level_bits(self, levels) except? 1
    cdef int run_sentence(self, int32_t number, uint64_t levels) except -1 nogil
