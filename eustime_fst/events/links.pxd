cimport cython
from libc.stdint cimport int32_t, uint8_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.nodes cimport Bond, Node
from eustime_fst.events.tlink_consistency cimport TlinkGraph


@cython.final
cdef class Linker:
    cdef list links
    cdef TlinkGraph order
    cdef Node* previous

    cdef list begin(self, list times, tuple today)
    cdef int add(self, Clauses sentence, const Buffer* ties) except -1
    cdef int offer(self, Node* source, uint8_t relation, Node* target, Node* signal=*) except -1
    cdef int add_others(self, const Bond* bonds, int32_t count) except -1
    cdef int embed(self, Node* governor, Node* verb) except -1


cdef str id_of(const Node* node)
