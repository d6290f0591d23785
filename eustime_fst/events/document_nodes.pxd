cimport cython
from libc.stdint cimport int32_t, int64_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.events.nodes cimport Name, Node


cdef struct Span:
    Node* start
    Node* end


@cython.final
cdef class DocumentNodes:
    cdef Batch batch
    cdef int32_t finite  # the test of that role
    cdef Buffer memory, name_list
    cdef Node* start
    cdef Node* end
    cdef Name* names
    cdef int32_t name_count
    cdef list times
    cdef dict sentence_times
    cdef list held  # what the nodes point to
    cdef object dct
    cdef tuple today

    cdef int turn_to(self, int32_t start, int32_t end, doc) except -1
    cdef Span covered(self, int64_t start, int64_t end) noexcept
    cdef int bar_units(self, units) except -1
    cdef int place_times(self, list timexes) except -1
    cdef int place_signals(self, list signals) except -1
    cdef int place_names(self, list entities) except -1
    cdef void find_quotations(self) noexcept
