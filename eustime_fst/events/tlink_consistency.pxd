cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t

from eustime_fst.core.base.memory cimport Buffer


cdef struct Edge:  # listed at both of its points
    int32_t ends[2]  # the point that it leads to, in each direction
    int32_t next[2]  # the older edge of the point that it leaves, or -1
    bint strict


cdef struct Point:
    int32_t edges[2]  # its newest edge in each direction, or -1
    uint64_t search   # the last search that reached it
    bint strictly     # whether that search did so by a strict step
    bint is_known     # whether anything constrains its interval yet
    int32_t offers    # at a start, one more than the newest Offer from its interval, or 0
    void* value       # its place on the calendar, or NULL


cdef struct Offer:
    int32_t target, older


cdef struct Reached:  # a point of the calendar
    void* value
    bint strictly


@cython.final
cdef class TlinkGraph:
    cdef Buffer point_list, edge_list, offer_list
    cdef list values
    cdef uint64_t searches

    cdef int clear(self) except -1
    cpdef int fix(self, int32_t interval, str start, str end) except -1
    cdef bint is_first_offer(self, int32_t source, int32_t target) except -1
    cpdef bint add(self, int32_t source, uint8_t relation, int32_t target) except -1
    cdef int make_room(self, int32_t interval) except -1
    cdef bint meet(self, int32_t interval) except -1
    cdef int push(self, int32_t early, int32_t late, bint strict) except -1
    cdef void pop(self) noexcept
    cdef bint contradicts(self, int32_t early, int32_t late, bint strict) except -1
    cdef int32_t reach(self, int32_t origin, int direction, Reached* found) noexcept

    cdef inline Point* point(self, int32_t number) noexcept:
        return <Point*>self.point_list.data + number
