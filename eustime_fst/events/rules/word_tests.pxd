cimport cython
from libc.stdint cimport int32_t, uint8_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.events.nodes cimport Node, has
from eustime_fst.events.values cimport BY_OBJECT


cdef struct Rung:  # of a scale
    int32_t test
    uint8_t value


@cython.final
cdef class WordTests:
    cdef Buffer rungs
    cdef int32_t starts[BY_OBJECT + 2]  # each scale's first rung
    cdef readonly int32_t highest       # test of the core's
    cdef int32_t aspectless, finite, pause, bare, modifier, core, argument, setting, partitive, phased, host, happening

    cpdef int32_t checked(self, int32_t test) except -1

    cdef inline uint8_t read(self, int scale, const Node* node, uint8_t default) noexcept:
        """The value of the scale's first test that the word passes."""
        cdef const Rung* rungs = <const Rung*>self.rungs.data
        cdef int32_t at
        for at in range(self.starts[scale], self.starts[scale + 1]):
            if has(node, rungs[at].test):
                return rungs[at].value
        return default
