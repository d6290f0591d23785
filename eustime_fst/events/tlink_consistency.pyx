"""Keeps a document's TLINKs consistent, by the point algebra over the starts and ends of its intervals.

A link is a few orderings of points, and a set of them is contradictory exactly when they form a cycle with a
strict step in it. Points of the calendar have known values and are compared, not searched through, so a search
stays near the link and a document takes linear time.
"""

cimport cython
from libc.stdint cimport int32_t, uint8_t

from eustime_fst.core.base.memory cimport append, extend, release
from eustime_fst.events.values cimport BEFORE, MEASURE

from eustime_fst.events.values import NUMBERS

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


cdef struct Ordering:
    int32_t early, late
    bint strict


cdef Ordering[MEASURE + 1][4] ORDERS
cdef int32_t[MEASURE + 1] ORDER_COUNTS
for name, orderings in ORDERINGS.items():
    ORDER_COUNTS[<int>NUMBERS[name]] = len(orderings)
    for at, ordering in enumerate(orderings):
        ORDERS[<int>NUMBERS[name]][<int>at] = Ordering(ordering[0], ordering[1], ordering[2])


@cython.final
cdef class TlinkGraph:
    def __cinit__(self):
        self.values = []

    def __dealloc__(self):
        release(&self.point_list)
        release(&self.edge_list)
        release(&self.offer_list)

    cdef int clear(self) except -1:
        self.point_list.size = self.edge_list.size = self.offer_list.size = 0
        del self.values[:]
        return 0

    cpdef int fix(self, int32_t interval, str start, str end) except -1:
        self.meet(interval)
        self.values.append(start)
        self.values.append(end)
        self.point(2 * interval).value, self.point(2 * interval + 1).value = <void*>start, <void*>end
        return 0

    cdef int make_room(self, int32_t interval) except -1:
        if not 0 <= interval < 1 << 29:
            raise IndexError("no such interval")
        cdef Point point
        point.edges[LATER] = point.edges[EARLIER] = -1
        point.search = point.strictly = point.is_known = point.offers = 0
        point.value = NULL
        while self.point_list.size < 2 * (<size_t>interval + 1) * sizeof(Point):
            (<Point*>extend(&self.point_list, sizeof(Point)))[0] = point
        return 0

    cdef bint meet(self, int32_t interval) except -1:
        """Whether it is new."""
        self.make_room(interval)
        if self.point(2 * interval).is_known:
            return False
        self.point(2 * interval).is_known = True
        self.push(2 * interval, 2 * interval + 1, True)
        return True

    cdef bint is_first_offer(self, int32_t source, int32_t target) except -1:
        """Whether no link between two intervals has been offered yet, in either direction."""
        cdef const Offer* offers = <const Offer*>self.offer_list.data
        cdef int32_t side, link
        self.make_room(max(source, target))
        for side in range(2):
            link = self.point(2 * (target if side else source)).offers
            while link:
                if offers[link - 1].target == (source if side else target):
                    return False
                link = offers[link - 1].older
        (<Offer*>extend(&self.offer_list, sizeof(Offer)))[0] = Offer(target, self.point(2 * source).offers)
        self.point(2 * source).offers = self.offer_list.size // sizeof(Offer)
        return True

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

    cpdef bint add(self, int32_t source, uint8_t relation, int32_t target) except -1:
        if not BEFORE <= relation <= MEASURE:
            raise ValueError("no such TLINK")
        # An interval that nothing constrains yet can stand in any relation.
        cdef bint is_free = (self.meet(source) | self.meet(target)) and source != target
        cdef int32_t early, late
        cdef size_t size = self.edge_list.size
        cdef Ordering order
        for order in ORDERS[relation][: ORDER_COUNTS[relation]]:
            early = 2 * (target if order.early & 2 else source) + (order.early & 1)
            late = 2 * (target if order.late & 2 else source) + (order.late & 1)
            if not is_free and self.contradicts(early, late, order.strict):
                while self.edge_list.size > size:
                    self.pop()
                return False
            self.push(early, late, order.strict)
        return True

    cdef bint contradicts(self, int32_t early, int32_t late, bint strict) except -1:
        cdef Reached[LIMIT + 1] ceilings, floors
        cdef Reached low, high
        cdef int32_t ceiling_count = self.reach(late, LATER, ceilings)
        cdef const Point* point = self.point(early)
        if ceiling_count < 0 or (point.search == self.searches and (strict or point.strictly)):
            return True
        cdef int32_t floor_count = self.reach(early, EARLIER, floors) if ceiling_count else 0
        if floor_count < 0:
            return True
        for low in floors[:floor_count]:
            for high in ceilings[:ceiling_count]:
                if <str>low.value >= <str>high.value if strict or low.strictly or high.strictly else <str>low.value > <str>high.value:
                    return True
        return False

    cdef int32_t reach(self, int32_t origin, int direction, Reached* found) noexcept:
        """Mark the points that follow from one. Lists and counts the calendar's among them, or gives -1 if the
        search is too long."""
        cdef int32_t queue[LIMIT + 1]
        cdef int32_t count = 1, done = 0, steps = 0, fixed = 0, number
        cdef const Edge* edge
        cdef Point* point = self.point(origin)
        cdef Point* other
        self.searches += 1
        queue[0], point.search, point.strictly = origin, self.searches, False
        while done < count:
            point = self.point(queue[done])
            if point.value:
                found[fixed] = Reached(point.value, point.strictly)
                fixed += 1
            number = -1 if point.value else point.edges[direction]
            done += 1
            while number >= 0:
                steps += 1
                if steps > LIMIT:
                    return -1
                edge = <const Edge*>self.edge_list.data + number
                other, number = self.point(edge.ends[direction]), edge.next[direction]
                if other.search != self.searches or ((edge.strict or point.strictly) and not other.strictly):
                    other.search, other.strictly = self.searches, edge.strict or point.strictly
                    queue[count] = edge.ends[direction]
                    count += 1
        return fixed
