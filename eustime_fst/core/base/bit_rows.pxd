# Sparse rows of bits, each to be added to a set in a few steps.

from libc.stdint cimport int32_t, uint32_t, uint64_t

from eustime_fst.core.base.memory cimport Arena, allocate


cdef struct Bits:
    uint64_t mask
    size_t word


cdef struct BitRows:
    Bits* bits
    uint32_t* first  # of each row's, and the end of the last
    size_t count     # of the rows that are closed


cdef inline BitRows bit_rows(Arena* arena, size_t rows, size_t bits) except *:
    """Room for this many, in all."""
    return BitRows(<Bits*>allocate(arena, bits * sizeof(Bits)), <uint32_t*>allocate(arena, (rows + 2) * sizeof(uint32_t)), 0)


cdef inline void put_bit(BitRows* rows, size_t word, int32_t bit) noexcept nogil:
    """Into the open row. Bits of one word share an entry if they come together."""
    cdef uint32_t* end = rows.first + rows.count + 1
    if end[0] == rows.first[rows.count] or rows.bits[end[0] - 1].word != word:
        rows.bits[end[0]].word = word
        end[0] += 1
    rows.bits[end[0] - 1].mask |= <uint64_t>1 << bit


cdef inline void close_row(BitRows* rows) noexcept nogil:
    rows.count += 1
    rows.first[rows.count + 1] = rows.first[rows.count]


cdef inline void add_row(uint64_t* target, const BitRows* rows, size_t row) noexcept nogil:
    cdef const Bits* bits = rows.bits + rows.first[row]
    cdef const Bits* end = rows.bits + rows.first[row + 1]
    while bits < end:
        target[bits.word] |= bits.mask
        bits += 1
