# Numbers and strings, appended to an output buffer as UTF-8.

from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memchr, strlen

from eustime_fst.core.base.letters cimport PyUnicode_DecodeUTF8, decode
from eustime_fst.core.base.memory cimport Buffer, Text, append, extend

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


cdef inline int put_json(Buffer* out, Text text, quote) except -1:
    """A JSON string. `quote` spells one that needs escapes."""
    cdef uint32_t at
    cdef unsigned char c
    for at in range(text.size):
        c = text.data[at]
        if c < 32 or c == c'"' or c == c"\\":
            return put_string(out, quote(decode(text)))
    put_literal(out, b'"')
    return put(out, text, c'"')


cdef inline str written(const Buffer* out):
    return PyUnicode_DecodeUTF8(out.data, out.size, "surrogatepass")


cdef inline bytes encoded(const Buffer* out):
    """Valid UTF-8: a lone surrogate, which starts with the byte ED, becomes an escape."""
    if not out.size:
        return b""
    if memchr(out.data, 0xED, out.size):
        return written(out).encode("utf-8", "backslashreplace")
    return out.data[:out.size]
