# Numbers and strings, appended to an output buffer as UTF-8.

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memchr, memcpy, strlen

from eustime_fst.core.base.letters cimport PyUnicode_DecodeUTF8, decode
from eustime_fst.core.base.memory cimport Buffer, Text, append, eight_bytes, extend, four_bytes, reserve

cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(object)
    void* PyUnicode_DATA(object)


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
    cdef size_t size = 1, rest = number
    while rest > 9:
        size, rest = size + 1, rest // 10
    cdef char* digits = <char*>extend(out, size)
    while size:
        size -= 1
        digits[size], number = 48 + number % 10, number // 10
    return 0


cdef inline int put_counted(Buffer* out, char kind, int64_t number) except -1 nogil:
    """A number. With a kind, it is marked as `BlockPlace.number` marks it."""
    if kind:
        put_literal(out, b"\xed\xaf\xbf")
        append(out, &kind, 1)
    if number < 0:
        put_literal(out, b"-")
    put_number(out, -<size_t>number if number < 0 else <size_t>number)
    return put_literal(out, b"\xed\xaf\xbf") if kind else 0


cdef inline uint64_t escapes_in(uint64_t eight) noexcept nogil:
    """Not 0 if one of eight bytes is a control character, a quotation mark or a backslash."""
    cdef uint64_t ones = 0x0101010101010101ULL, quotes = eight ^ (ones * c'"'), slashes = eight ^ (ones * c"\\")
    return ((eight - ones * 32) | (quotes - ones) | (slashes - ones)) & ~eight & (ones * 128)


cdef inline int put_json(Buffer* out, Text text, quote) except -1:
    """A JSON string, checked while it is copied. `quote` spells one that needs escapes."""
    cdef size_t size = text.size, at = 0
    cdef char* copy = <char*>reserve(out, size + 2) + 1
    cdef uint64_t escapes = 0
    if size >= 8:
        while at + 8 < size:
            escapes |= escapes_in(eight_bytes(text.data + at))
            memcpy(copy + at, text.data + at, 8)
            at += 8
        escapes |= escapes_in(eight_bytes(text.data + size - 8))
        memcpy(copy + size - 8, text.data + size - 8, 8)
    elif size >= 4:
        escapes = escapes_in(<uint64_t>four_bytes(text.data) << 32 | four_bytes(text.data + size - 4))
        memcpy(copy, text.data, 4)
        memcpy(copy + size - 4, text.data + size - 4, 4)
    else:
        for at in range(size):
            copy[at] = text.data[at]
            escapes |= (<unsigned char>copy[at] < 32) | (copy[at] == c'"') | (copy[at] == c"\\")
    if escapes:
        return put_string(out, quote(decode(text)))
    (copy - 1)[0] = copy[size] = c'"'
    out.size += size + 2
    return 0


cdef inline str written(const Buffer* out):
    return PyUnicode_DecodeUTF8(out.data, out.size, "surrogatepass")


cdef inline bytes encoded(const Buffer* out):
    """Valid UTF-8: a lone surrogate, which starts with the byte ED, becomes an escape."""
    if not out.size:
        return b""
    if memchr(out.data, 0xED, out.size):
        return written(out).encode("utf-8", "backslashreplace")
    return out.data[:out.size]
