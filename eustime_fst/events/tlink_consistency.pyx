"""Keeps a document's TLINKs consistent, by the point algebra over the starts and ends of its intervals.

A link is a few orderings of points, and a set of them is contradictory exactly when they form a cycle with a
strict step in it. Points of the calendar have known values and are compared, not searched through, so a search
stays near the link and a document takes linear time.
"""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.base.memory cimport append, release

cdef enum:
    LIMIT = 200  # steps in one search. A link that cannot be cleared within them is refused
    LATER = 0
    EARLIER = 1

BUDGET = LIMIT

START, END, OTHER_START, OTHER_END = range(4)


def _equal(a, b):
    return (a, b, False), (b, a, False)


_SAME = (*_equal(START, OTHER_START), *_equal(END, OTHER_END))
ORDERINGS = {
    "BEFORE": ((END, OTHER_START, True),),
    "AFTER": ((OTHER_END, START, True),),
    "IBEFORE": _equal(END, OTHER_START),
    "IAFTER": _equal(START, OTHER_END),
    "INCLUDES": ((START, OTHER_START, True), (OTHER_END, END, True)),
    "IS_INCLUDED": ((OTHER_START, START, True), (END, OTHER_END, True)),
    "BEGINS": (*_equal(START, OTHER_START), (END, OTHER_END, True)),
    "ENDS": (*_equal(END, OTHER_END), (OTHER_START, START, True)),
    "BEGUN_BY": (*_equal(START, OTHER_START), (OTHER_END, END, True)),
    "ENDED_BY": (*_equal(END, OTHER_END), (START, OTHER_START, True)),
    "SIMULTANEOUS": _SAME,
    "IDENTITY": _SAME,
    "MEASURE": _SAME,
}


@cython.final
cdef class TlinkGraph:
    def __cinit__(self):
        self.starts, self.values = {}, {}

    def __dealloc__(self):
        release(&self.point_list)
        release(&self.edge_list)

    cdef clear(self):
        self.point_list.size = self.edge_list.size = 0
        self.starts.clear()  # a value is read only at a point that has been fixed since

    cpdef fix(self, str name, str start, str end):
        cdef int32_t first = self.interval(name)
        self.values[first], self.values[first + 1] = start, end
        self.point(first).is_fixed = self.point(first + 1).is_fixed = True

    cdef int32_t interval(self, str name) except -1:
        cdef int32_t first = self.point_list.size // sizeof(Point)
        cdef Point point
        point.edges[LATER] = point.edges[EARLIER] = -1
        point.search = point.strictly = point.is_fixed = 0
        append(&self.point_list, &point, sizeof(Point))
        append(&self.point_list, &point, sizeof(Point))
        self.push(first, first + 1, True)
        self.starts[name] = first
        return first

    cdef int push(self, int32_t early, int32_t late, bint strict) except -1:
        cdef int32_t number = self.edge_list.size // sizeof(Edge)
        cdef Edge edge
        edge.ends[LATER], edge.ends[EARLIER], edge.strict = late, early, strict
        edge.next[LATER], edge.next[EARLIER] = self.point(early).edges[LATER], self.point(late).edges[EARLIER]
        append(&self.edge_list, &edge, sizeof(Edge))
        self.point(early).edges[LATER] = self.point(late).edges[EARLIER] = number
        return 0

    cdef void pop(self) noexcept:
        self.edge_list.size -= sizeof(Edge)
        cdef const Edge* edge = <const Edge*>(self.edge_list.data + self.edge_list.size)
        self.point(edge.ends[EARLIER]).edges[LATER] = edge.next[LATER]
        self.point(edge.ends[LATER]).edges[EARLIER] = edge.next[EARLIER]

    cpdef bint add(self, str source, str relation, str target) except -1:
        cdef size_t known = self.point_list.size
        cdef int32_t first = self.interval(source) if (start := self.starts.get(source)) is None else start
        cdef int32_t second = self.interval(target) if (start := self.starts.get(target)) is None else start
        # An interval that nothing constrains yet can stand in any relation.
        cdef bint is_free = first != second and self.point_list.size > known, strict
        cdef int32_t a, b, early, late
        cdef size_t size = self.edge_list.size
        for a, b, strict in <tuple?>ORDERINGS[relation]:
            early, late = (second if a & 2 else first) + (a & 1), (second if b & 2 else first) + (b & 1)
            if not is_free and self.contradicts(early, late, strict):
                while self.edge_list.size > size:
                    self.pop()
                return False
            self.push(early, late, strict)
        return True

    cdef bint contradicts(self, int32_t early, int32_t late, bint strict) except -1:
        ceilings = self.reach(late, LATER)
        cdef const Point* point = self.point(early)
        if ceilings is None or (point.search == self.searches and (strict or point.strictly)):
            return True
        floors = self.reach(early, EARLIER) if ceilings else []
        if floors is None:
            return True
        for low, is_below in floors:
            for high, is_above in ceilings:
                if low > high or (low == high and (strict or is_below or is_above)):
                    return True
        return False

    cdef list reach(self, int32_t origin, int direction):
        """Mark the points that follow from one. Gives the calendar's values among them, each with whether it
        follows strictly, or None if the search is too long."""
        cdef int32_t queue[LIMIT + 1]
        cdef int32_t count = 1, done = 0, steps = 0, number
        cdef const Edge* edge
        cdef Point* point = self.point(origin)
        cdef Point* other
        cdef list found = []
        self.searches += 1
        queue[0], point.search, point.strictly = origin, self.searches, False
        while done < count:
            point = self.point(queue[done])
            if point.is_fixed:
                found.append((self.values[queue[done]], point.strictly))
            number = -1 if point.is_fixed else point.edges[direction]
            done += 1
            while number >= 0:
                steps += 1
                if steps > LIMIT:
                    return None
                edge = <const Edge*>self.edge_list.data + number
                other, number = self.point(edge.ends[direction]), edge.next[direction]
                if other.search != self.searches or ((edge.strict or point.strictly) and not other.strictly):
                    other.search, other.strictly = self.searches, edge.strict or point.strictly
                    queue[count] = edge.ends[direction]
                    count += 1
        return found
