from libc.stdint cimport int32_t, uint32_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.tagger.adjuster cimport Adjuster, Outcome
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport Token

cdef extern from "Python.h":
    uint32_t PyUnicode_READ_CHAR(object, Py_ssize_t)


cdef inline bint is_plain(uint32_t c) noexcept nogil:
    """Whether a character is printable, no space, and never composed or respelt by the scan."""
    return 32 < c < 127 or (0xA0 < c < 0x300 and c != 0xAD) or (0x2012 <= c <= 0x2026 and c != 0x2019)


cdef inline bint is_plain_token(str text, const Token* token) noexcept:
    """Whether the token is spelt as its word's form is."""
    cdef uint32_t at
    for at in range(token.start, token.end):
        if not is_plain(PyUnicode_READ_CHAR(text, at)):
            return False
    return True


cdef class TokenColumns:
    cdef Batch batch
    cdef object adjuster
    cdef Py_ssize_t document
    cdef int32_t first, last

    cdef int turn_to(self, Py_ssize_t document) except -1
    cdef str text(self)
    cdef Adjuster open_adjuster(self)
    cdef int outcome(self, Adjuster adjuster, int32_t at, Outcome* outcome, Buffer* strings) except -1
