"""The roles and scales of single words, as the native code reads them."""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.base.memory cimport append, release
from eustime_fst.core.patterns.matcher cimport ALL

from eustime_fst.events.values import NUMBERS, SCALE_NUMBERS


@cython.final
cdef class WordTests:
    def __cinit__(self, scales, role):
        cdef Rung rung
        for name, number in SCALE_NUMBERS.items():
            for test, value in scales[name]:
                rung = Rung(self.checked(test), NUMBERS[value])
                append(&self.rungs, &rung, sizeof(rung))
            self.starts[<int>number + 1] = self.rungs.size // sizeof(rung)
        names = "aspectless finite pause bare modifier core argument setting partitive phased host happening"
        (
            self.aspectless, self.finite, self.pause, self.bare, self.modifier, self.core, self.argument,
            self.setting, self.partitive, self.phased, self.host, self.happening,
        ) = [self.checked(role(name)) for name in names.split()]

    def __dealloc__(self):
        release(&self.rungs)

    cpdef int32_t checked(self, int32_t test) except -1:
        if test < 0 or test & 3 > ALL:
            raise IndexError("no such test")
        self.highest = max(self.highest, test >> 2)
        return test
