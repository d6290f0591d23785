"""The averaged perceptron. It counts in whole numbers only, so training repeats exactly on any machine."""

from libc.stdint cimport int8_t, int32_t, int64_t, uint32_t
from libc.stdlib cimport calloc, free

from eustime_fst.core.base.memory cimport mix
from eustime_fst.core.tagger.weights cimport TABLE_SIZE, place_of

cdef enum:
    HEAVIEST = 127
    #: Weights up to this are dropped: they double the file and decide almost nothing.
    FAINTEST = 2
    #: A model of fewer weights than this keeps them all: an easy treebank never makes one grow.
    SMALL_MODEL = 16384


cdef class Perceptron:
    def __cinit__(self):
        self.weights = bytearray(TABLE_SIZE)
        self.table = <int8_t*><char*>self.weights
        self.stamps, self.totals = <int64_t*>calloc(TABLE_SIZE, 8), <int64_t*>calloc(TABLE_SIZE, 8)
        if self.stamps == NULL or self.totals == NULL:
            raise MemoryError()

    def __dealloc__(self):
        free(self.stamps)
        free(self.totals)

    cdef uint32_t random(self) noexcept nogil:
        self.seed += 1
        return mix(self.seed, 0x5851F42D4C957F2DULL)

    cdef void shuffle(self, int32_t* order, int32_t count) noexcept nogil:
        """Fill `order` with the numbers below `count`."""
        cdef int32_t at, other
        for at in range(count):
            other = self.random() % <uint32_t>(at + 1)
            order[at] = order[other]
            order[other] = at

    cdef void update(self, const uint32_t* contexts, int count, uint32_t label, int change) noexcept nogil:
        cdef uint32_t place
        cdef int at
        for at in range(count):
            place = place_of(contexts[at] + label)
            if -HEAVIEST <= self.table[place] + change <= HEAVIEST:
                self.table[place] += change
                self.stamps[place] += change * self.step

    cdef void finish_run(self) noexcept nogil:
        """Add this run's average to the totals, and start afresh."""
        cdef int32_t at
        for at in range(TABLE_SIZE):
            self.totals[at] += 256 * self.table[at] - 256 * self.stamps[at] // max(self.step, 1)
            self.table[at] = self.stamps[at] = 0
        self.step = 0

    def average(self, int runs, int scale):
        """The mean of the finished runs, times `scale`, as a table."""
        cdef bytearray result = bytearray(TABLE_SIZE)
        cdef int8_t* table = <int8_t*><char*>result
        cdef int64_t size
        cdef int32_t at, used = 0
        for at in range(TABLE_SIZE):
            used += self.totals[at] != 0
        for at in range(TABLE_SIZE):
            size = min((abs(self.totals[at]) * scale // max(runs, 1) + 128) // 256, HEAVIEST)
            size *= size > FAINTEST or used < SMALL_MODEL
            table[at] = size if self.totals[at] > 0 else -size
        return bytes(result)
