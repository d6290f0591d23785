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

cdef enum:
    SOFT_HYPHEN = 0xAD


cdef inline bint is_digit(uint32_t c) noexcept nogil:
    return c - 48u < 10u


cdef inline bint is_letter(uint32_t c) noexcept nogil:
    return (c | 32u) - 97u < 26u if c < 128 else Py_UNICODE_ISALPHA(c)


cdef inline bint is_upper(uint32_t c) noexcept nogil:
    return c - 65u < 26u if c < 128 else Py_UNICODE_ISUPPER(c)


cdef inline bint is_lower(uint32_t c) noexcept nogil:
    return c - 97u < 26u if c < 128 else Py_UNICODE_ISLOWER(c)


cdef inline bint is_space(uint32_t c) noexcept nogil:
    # Control characters, zero-width spaces and byte-order marks separate words too.
    # 0x91 to 0x97 are the quotes and dashes of Windows-1252, in text that was once read as Latin-1.
    return c <= 32 or (
        c >= 127 and not 0x91 <= c <= 0x97 and (c <= 0xA0 or c == 0x200B or c == 0xFEFF or Py_UNICODE_ISSPACE(c))
    )


cdef inline bint is_alphanumeric(uint32_t c) noexcept nogil:
    return is_letter(c) or is_digit(c)


cdef inline bint is_attached(uint32_t c) noexcept nogil:
    """Accents and invisible marks, which are part of the character before them."""
    return c >= SOFT_HYPHEN and (
        c == SOFT_HYPHEN or 0x300 <= c <= 0x36F or 0x200C <= c <= 0x200F or c == 0x2060 or 0xFE00 <= c <= 0xFE0F
    )


cdef inline bint is_hyphen(uint32_t c) noexcept nogil:
    return c == c"-" or c == 0x2010 or c == 0x2011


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


cdef inline Text as_utf8(const uint32_t* letters, size_t length, char* out) noexcept nogil:
    """`out` has four bytes for each letter."""
    cdef size_t size = 0, at
    for at in range(length):
        size += put_utf8(out + size, letters[at])
    return Text(out, size)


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
