"""Settles the numbers that a block of a long document has marked."""

from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport strtoll
from libc.string cimport memchr

from eustime_fst.core.base.memory cimport Buffer, append, release
from eustime_fst.core.output.utf8_buffer cimport put_counted


def settle(bytes section not None, dict before not None):
    cdef Buffer out = Buffer(NULL, 0, 0)
    cdef const char* at = section
    cdef const char* end = at + len(section)
    cdef const char* mark = <const char*>memchr(at, 0xFF, end - at)
    cdef char* close
    cdef int64_t[256] counts
    cdef int64_t number
    if mark == NULL:
        return section
    for number in range(256):
        counts[number] = before.get(chr(number), 0)
    try:
        while mark != NULL:
            if end - mark < 4:
                raise ValueError("a mark is not closed")
            number = counts[<uint8_t>mark[1]] + strtoll(mark + 2, &close, 10)
            if <uint8_t>close[0] != 0xFF:
                raise ValueError("a mark holds no number")
            append(&out, at, mark - at)
            put_counted(&out, 0, number)
            at = close + 1
            mark = <const char*>memchr(at, 0xFF, end - at)
        append(&out, at, end - at)
        return out.data[:out.size]
    finally:
        release(&out)
