# A feature has a weight for each type and one that they share, side by side in the table.

from libc.stdint cimport int8_t, int32_t, uint32_t

from eustime_fst.core.base.memory cimport four_bytes
from eustime_fst.core.tagger.weights cimport TABLE_SIZE, place_of

cdef enum:
    TYPES = 4


cdef struct Sums:  # The types' weights are raised by 128, and summed two to a number.
    uint32_t even, odd
    int32_t shared


cdef inline void add_weights(Sums* sums, const int8_t* table, uint32_t feature) noexcept nogil:
    cdef uint32_t four
    if place_of(feature) < TABLE_SIZE - TYPES:  # the last few rows are cut, and weigh nothing
        four = four_bytes(<const char*>table + place_of(feature)) ^ 0x80808080u
        sums.even += four & 0xFF00FFu
        sums.odd += four >> 8 & 0xFF00FFu
        sums.shared += table[place_of(feature) + TYPES] - 128


cdef inline void put_scores(int32_t* scores, Sums sums) noexcept nogil:
    scores[0], scores[1] = sums.shared + <int32_t>(sums.even & 0xFFFF), sums.shared + <int32_t>(sums.odd & 0xFFFF)
    scores[2], scores[3] = sums.shared + <int32_t>(sums.even >> 16), sums.shared + <int32_t>(sums.odd >> 16)
