# Numbers and strings, appended to an output buffer as UTF-8.
# `put_` finds its own room. `copy_` writes where room has been reserved, and returns the end of what it wrote.

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memchr, memcpy, strlen

from eustime_fst.core.base.letters cimport PyUnicode_DecodeUTF8
from eustime_fst.core.base.memory cimport Buffer, Text, append, extend, lowest_bit, reserve

cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(object)
    void* PyUnicode_DATA(object)


cdef enum:
    NUMBER_ROOM = 24
    PIECE = 1 << 16  # bytes worth draining


cdef inline char* copy_text(char* to, Text text) noexcept nogil:
    if text.size:
        memcpy(to, text.data, text.size)
    return to + text.size


cdef inline char* copy_literal(char* to, const char* text) noexcept nogil:
    memcpy(to, text, strlen(text))
    return to + strlen(text)


cdef inline char* copy_long_number(char* to, uint64_t number) noexcept nogil:
    cdef uint64_t size = 1, rest = number, at
    while rest > 9:
        size, rest = size + 1, rest // 10
    for at in range(size):
        to[size - 1 - at], number = 48 + number % 10, number // 10
    return to + size


cdef inline char* copy_number(char* to, uint64_t number) noexcept nogil:
    """Up to eight digits are made side by side, as a loop's end would be mispredicted. It needs NUMBER_ROOM."""
    if number >= 100_000_000:
        return copy_long_number(to, number)
    cdef uint64_t fours = number // 10000 | (number % 10000) << 32
    cdef uint64_t hundreds = (fours * 10486 >> 20) & 0x7F0000007FULL
    cdef uint64_t twos = hundreds | (fours - 100 * hundreds) << 16
    cdef uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000FULL
    cdef uint64_t digits = tens | (twos - 10 * tens) << 8
    cdef int zeros = lowest_bit(digits | 1ULL << 56) >> 3
    digits = (digits | 0x3030303030303030ULL) >> 8 * zeros
    memcpy(to, &digits, 8)  # little-endian, as the compiled files are
    return to + 8 - zeros


cdef inline int end_at(Buffer* out, const char* end) noexcept nogil:
    """Count what has been copied."""
    out.size = end - out.data
    return 0


cdef inline Text text_in(const Buffer* buffer) noexcept nogil:
    return Text(buffer.data, buffer.size)


cdef inline int put(Buffer* out, Text text, char end) except -1 nogil:
    append(out, text.data, text.size)
    (<char*>extend(out, 1))[0] = end
    return 0


cdef inline int put_literal(Buffer* out, const char* text) except -1 nogil:
    return append(out, text, strlen(text))


cdef inline int put_string(Buffer* out, str text) except -1:
    if text is not None and PyUnicode_IS_ASCII(text):
        return append(out, PyUnicode_DATA(text), len(text))
    cdef bytes data = text.encode("utf-8", "surrogatepass")
    return append(out, <char*>data, len(data))


cdef inline int put_number(Buffer* out, size_t number) except -1 nogil:
    return end_at(out, copy_number(<char*>reserve(out, NUMBER_ROOM), number))


cdef inline int put_counted(Buffer* out, char kind, int64_t number) except -1 nogil:
    """A number. With a kind, it is marked as `BlockPlace.number` marks it."""
    if kind:
        put_literal(out, b"\xed\xaf\xbf")
        append(out, &kind, 1)
    if number < 0:
        put_literal(out, b"-")
    put_number(out, -<size_t>number if number < 0 else <size_t>number)
    return put_literal(out, b"\xed\xaf\xbf") if kind else 0


cdef inline str written(const Buffer* out):
    return PyUnicode_DecodeUTF8(out.data, out.size, "surrogatepass")


cdef inline bytes encoded(const Buffer* out):
    """Valid UTF-8: a lone surrogate, which starts with the byte ED, becomes an escape."""
    if not out.size:
        return b""
    if memchr(out.data, 0xED, out.size):
        return written(out).encode("utf-8", "backslashreplace")
    return out.data[:out.size]


cdef inline int drain(Buffer* out, stream, size_t least) except -1:
    """Move what is `encoded` to a stream, if there is so much. A small buffer stays in the processor's cache."""
    if out.size >= least:
        stream.write(encoded(out))
        out.size = 0
    return 0
