# The inside of a JSON string, as Python's `json` spells it without `ensure_ascii`.

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from eustime_fst.core.base.memory cimport Text, eight_bytes, four_bytes
from eustime_fst.core.output.utf8_buffer cimport copy_literal

cdef enum:
    LONGEST_ESCAPE = 6


cdef inline uint64_t escapes_in(uint64_t eight) noexcept nogil:
    """Not 0 if one of eight bytes is a control character, a quotation mark or a backslash."""
    cdef uint64_t ones = 0x0101010101010101ULL, quotes = eight ^ (ones * c'"'), slashes = eight ^ (ones * c"\\")
    return ((eight - ones * 32) | (quotes - ones) | (slashes - ones)) & ~eight & (ones * 128)


cdef inline char* copy_escaped(char* to, Text text) noexcept nogil:
    cdef const char* digits = b"0123456789abcdef"
    cdef const char* letters = b"btn\0fr"  # for the characters from 8 to 13
    cdef uint32_t at
    cdef uint8_t c
    for at in range(text.size):
        c = text.data[at]
        if 8 <= c <= 13 and letters[c - 8]:
            to, c = copy_literal(to, b"\\"), letters[c - 8]
        elif c < 32:
            to = copy_literal(to, b"\\u001" if c >> 4 else b"\\u000")
            c = digits[c & 15]
        elif c == c'"' or c == c"\\":
            to = copy_literal(to, b"\\")
        to[0] = c
        to += 1
    return to


cdef inline char* copy_json(char* to, Text text) noexcept nogil:
    """It is checked while it is copied. There is room for LONGEST_ESCAPE times its size."""
    cdef size_t size = text.size, at = 0
    cdef uint64_t escapes = 0
    cdef uint8_t first, middle, last
    if size >= 8:
        while at + 8 < size:
            escapes |= escapes_in(eight_bytes(text.data + at))
            memcpy(to + at, text.data + at, 8)
            at += 8
        escapes |= escapes_in(eight_bytes(text.data + size - 8))
        memcpy(to + size - 8, text.data + size - 8, 8)
    elif size >= 4:
        escapes = escapes_in(<uint64_t>four_bytes(text.data) << 32 | four_bytes(text.data + size - 4))
        memcpy(to, text.data, 4)
        memcpy(to + size - 4, text.data + size - 4, 4)
    elif size:
        first, middle, last = text.data[0], text.data[size >> 1], text.data[size - 1]
        to[0], to[size >> 1], to[size - 1] = first, middle, last
        escapes = escapes_in(0x2020202020000000ULL | first << 16 | middle << 8 | last)
    return copy_escaped(to, text) if escapes else to + size
