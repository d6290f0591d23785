# Code points: their classes, their case and UTF-8.

from libc.stdint cimport uint8_t, uint32_t

from eustime_fst.core.base.memory cimport Text

cdef extern from "Python.h":
    # Table lookups that touch no Python object.
    bint Py_UNICODE_ISALPHA(uint32_t) noexcept nogil
    bint Py_UNICODE_ISUPPER(uint32_t) noexcept nogil
    bint Py_UNICODE_ISLOWER(uint32_t) noexcept nogil
    bint Py_UNICODE_ISSPACE(uint32_t) noexcept nogil
    uint32_t Py_UNICODE_TOLOWER(uint32_t) noexcept nogil
    uint32_t Py_UNICODE_TOUPPER(uint32_t) noexcept nogil
    str PyUnicode_DecodeUTF8(const char*, Py_ssize_t, const char*)


cdef inline bint is_digit(uint32_t c) noexcept nogil:
    return c - 48u < 10u


cdef inline bint is_letter(uint32_t c) noexcept nogil:
    return (c | 32u) - 97u < 26u if c < 128 else Py_UNICODE_ISALPHA(c)


cdef inline bint is_upper(uint32_t c) noexcept nogil:
    return c - 65u < 26u if c < 128 else Py_UNICODE_ISUPPER(c)


cdef inline bint is_lower(uint32_t c) noexcept nogil:
    return c - 97u < 26u if c < 128 else Py_UNICODE_ISLOWER(c)


cdef inline uint32_t to_lower(uint32_t c) noexcept nogil:
    if c < 128:
        return c + 32 if c - 65u < 26u else c
    return Py_UNICODE_TOLOWER(c)


cdef inline uint32_t to_upper(uint32_t c) noexcept nogil:
    if c < 128:
        return c - 32 if c - 97u < 26u else c
    return Py_UNICODE_TOUPPER(c)


cdef inline int put_utf8(char* out, uint32_t c) noexcept nogil:
    """Write one code point in at most four bytes; return how many."""
    if c < 0x80:
        out[0] = <char>c
        return 1
    cdef int size = 2 if c < 0x800 else 3 if c < 0x10000 else 4, at
    for at in range(size - 1, 0, -1):
        out[at] = <char>(0x80 | (c & 0x3F))
        c >>= 6
    out[0] = <char>((0xF00 >> size) | c)
    return size


cdef inline uint32_t take_utf8(const char* text, uint32_t* at) noexcept nogil:
    """Read one code point of well-formed UTF-8 and step past it."""
    cdef uint32_t c = <uint8_t>text[at[0]]
    at[0] += 1
    if c < 0x80:
        return c
    cdef int more = 1 if c < 0xE0 else 2 if c < 0xF0 else 3
    c &= 0x3F >> more
    while more:
        c = (c << 6) | (text[at[0]] & 0x3F)
        at[0] += 1
        more -= 1
    return c


cdef inline str decode(Text text):
    return PyUnicode_DecodeUTF8(text.data, text.size, "surrogatepass")
