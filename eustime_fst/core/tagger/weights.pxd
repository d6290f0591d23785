# A model is a table of small numbers. A feature is a 32-bit hash, whose top bits give its place.

from libc.stdint cimport int8_t, uint32_t, uint64_t

cdef enum:
    TABLE_BITS = 19
    TABLE_SIZE = 524288


cdef inline uint32_t place_of(uint32_t feature) noexcept nogil:
    return feature >> (32 - TABLE_BITS)


cdef inline uint32_t salted(uint32_t value, uint32_t template) noexcept nogil:
    """A value under a template's number. Adding a label's hash to it gives a feature."""
    return (value + template) * ((template * 0x9E3779B9u + 0x85EBCA6Bu) | 1u)


cdef inline uint32_t pair(uint32_t a, uint32_t b) noexcept nogil:
    cdef uint64_t mixed = ((<uint64_t>a << 32 | b) + 0x2545F4914F6CDD1DULL) * 0x9E3779B97F4A7C15ULL
    return <uint32_t>(mixed >> 32) ^ <uint32_t>mixed


cdef inline int weigh(const int8_t* table, const uint32_t* contexts, int count, uint32_t label) noexcept nogil:
    cdef int total = 0, at
    for at in range(count):
        total += table[place_of(contexts[at] + label)]
    return total
