cimport cython
from libc.stdint cimport int32_t, uint64_t

from eustime_fst.core.base.memory cimport Buffer


cdef struct Edge:  # listed at both of its points
    int32_t ends[2]  # the point that it leads to, in each direction
    int32_t next[2]  # the older edge of the point that it leaves, or -1
    bint strict


cdef struct Point:
    int32_t edges[2]  # its newest edge in each direction, or -1
    uint64_t search   # the last search that reached it
    bint strictly     # whether that search did so by a strict step
    bint is_fixed


@cython.final
cdef class TlinkGraph:
    cdef Buffer point_list, edge_list
    cdef dict starts  # the number of each interval's start; its end is the next
    cdef dict values
    cdef uint64_t searches

    cdef clear(self)
    cpdef fix(self, str name, str start, str end)
    cpdef bint add(self, str source, str relation, str target) except -1
    cdef int32_t interval(self, str name) except -1
    cdef int push(self, int32_t early, int32_t late, bint strict) except -1
    cdef void pop(self) noexcept
    cdef bint contradicts(self, int32_t early, int32_t late, bint strict) except -1
    cdef list reach(self, int32_t origin, int direction)

    cdef inline Point* point(self, int32_t number) noexcept:
        return <Point*>self.point_list.data + number
