# An averaged perceptron over a table of weights.pxd.

from libc.stdint cimport int8_t, int32_t, int64_t, uint32_t, uint64_t

from eustime_fst.core.tagger.weights cimport place_of


cdef class Perceptron:
    cdef readonly bytearray weights
    cdef int8_t* table
    cdef int64_t* stamps  # each change to a weight, times the step at which it was made
    cdef int64_t* totals  # the averages of the finished runs, in 256ths
    cdef int64_t step
    cdef uint64_t seed

    cdef void shuffle(self, int32_t* order, int32_t count) noexcept nogil
    cdef uint32_t random(self) noexcept nogil
    cdef void update(self, const uint32_t* contexts, int count, uint32_t label, int change) noexcept nogil
    cdef void finish_run(self) noexcept nogil
