cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from eustime_fst.core.base.memory cimport Buffer, Text


@cython.final
cdef class Column:
    cdef Buffer valid    # a bit a row
    cdef Buffer offsets  # of strings: where each starts in `data`, and the end of the last
    cdef Buffer data     # UTF-8, or 64-bit numbers
    cdef size_t count
    cdef bint numeric


@cython.final
cdef class FlatTable:
    cdef dict columns
    cdef readonly Py_ssize_t rows
    cdef Buffer bounds  # each document's first row, and the end of the last

    cdef Column column(self, str name)
    cdef const Py_ssize_t* rows_of(self, Py_ssize_t document) except NULL


cdef inline bint is_null(Column column, size_t row) noexcept:
    return not (<const uint8_t*>column.valid.data)[row >> 3] >> (row & 7) & 1


cdef inline Text text_at(Column column, size_t row) noexcept:
    cdef const int32_t* offsets = <const int32_t*>column.offsets.data + row
    return Text(column.data.data + offsets[0], offsets[1] - offsets[0])


cdef inline int64_t number_at(Column column, size_t row) noexcept:
    return (<const int64_t*>column.data.data)[row]
