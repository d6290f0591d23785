cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.patterns.chunks cimport ChunkedBatch
from eustime_fst.core.patterns.matcher cimport Chunk
from eustime_fst.events.nodes cimport Node
from eustime_fst.events.rules.word_tests cimport WordTests
from eustime_fst.events.values cimport BARRED


cdef struct Statement:
    int32_t operation
    int32_t condition, first, second, third  # captures, or 0
    uint32_t argument  # an attribute, a kind of link or a cue
    uint8_t value


@cython.final
cdef class Programs:
    cdef Buffer statements, starts
    cdef dict captures  # numbered from 1


@cython.final
cdef class Findings:
    cdef ChunkedBatch batch
    cdef WordTests words
    cdef Programs programs
    cdef Node* nodes    # by token, in the document at hand
    cdef Buffer* bonds
    cdef Buffer heads, slots, captured
    cdef Buffer pending[64]  # by level, chunks
    cdef uint32_t cues  # all that the rules have given

    cdef int run(self, int32_t number, uint64_t levels) except -1
    cdef int run_chunk(self, const Chunk* chunk) except -1
    cdef Node* head_of(self, int32_t start, int32_t end) noexcept
    cdef bint do(self, const Statement* statement, Node* first, Node* last, Node** captured) except -1
    cdef void finite(self, Node* verb, Node* auxiliary, Node* carrier) noexcept
    cdef int relate(self, const Statement* statement, Node* event, Node* other) except -1


cdef inline void bar(Node* first, Node* last) noexcept:
    while first <= last:
        first.marks |= BARRED
        first += 1
