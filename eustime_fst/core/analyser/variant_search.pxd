from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t

from eustime_fst.core.base.memory cimport Arena, Buffer
from eustime_fst.core.fst.net cimport Net

cdef enum:
    LONGEST_EDIT = 8
    LINK_COST = 5


cdef struct Edit:
    uint16_t standard[LONGEST_EDIT + 1]  # symbols, ending in EMPTY
    uint16_t written[LONGEST_EDIT]
    uint16_t written_size
    uint16_t cost
    uint64_t right[5]  # a bit for each Latin-1 letter, bit 0 for the edge and bit 256 for the rest


cdef class VariantSearch:
    cdef readonly Net net
    cdef Arena arena
    cdef Edit* edits  # by first written symbol; those that write nothing come first
    cdef int32_t* first
    cdef uint64_t* sieves  # for each letter and side, a bit for each edit that allows it there
    cdef size_t sieve_size
    cdef uint8_t* handicaps  # by upper symbol; that of LINK is its cost

    cdef int sift(self, size_t edit, int side, letters) except -1
    cdef int search(self, const uint32_t* word, int length, int limit, Buffer* paths, Buffer* scratch) except -1 nogil
