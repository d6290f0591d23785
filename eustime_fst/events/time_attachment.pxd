cimport cython
from libc.stdint cimport int32_t


@cython.final
cdef class Time:
    cdef int32_t first, last
    cdef object timex
