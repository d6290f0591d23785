# Tables of 32-bit numbers in rows of any length, read in place from a section (see grammar/compiler/syntax/int_tables.py).

from libc.stdint cimport int32_t

from eustime_fst.core.base.memory cimport bytes_of


cdef struct Rows:
    const int32_t* first
    const int32_t* values
    int32_t count


cdef inline const int32_t* row(const Rows* rows, size_t number) noexcept nogil:
    return rows.values + rows.first[number]


cdef inline int32_t row_size(const Rows* rows, size_t number) noexcept nogil:
    return rows.first[number + 1] - rows.first[number]


cdef inline int require(bint holds) except -1:
    if not holds:
        raise ValueError("a table is out of bounds")
    return 0


cdef inline Rows read_rows(section, long long limit) except *:
    """Check that the rows lie in the section and that 0 <= value < limit. The caller keeps the section."""
    cdef size_t length
    cdef const int32_t* numbers = <const int32_t*>bytes_of(section, &length)
    cdef long long size = length // 4, at
    require(size >= 2)
    require(0 <= numbers[0] <= size - 2)
    cdef Rows rows = Rows(numbers + 1, numbers + 2 + numbers[0], numbers[0])
    require(rows.first[0] == 0 and rows.first[rows.count] <= size - 2 - rows.count)
    for at in range(rows.count):
        require(rows.first[at] <= rows.first[at + 1])
    for at in range(rows.first[rows.count]):
        require(0 <= rows.values[at] < limit)
    return rows
