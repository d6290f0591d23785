from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t

from eustime_fst.core.base.memory cimport Buffer, Text
from eustime_fst.core.output.utf8_buffer cimport PyUnicode_DATA, put_string, text_in
from eustime_fst.core.tagger.adjuster cimport Adjuster, Outcome
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport Token

cdef extern from "Python.h":
    int PyUnicode_KIND(object)


cdef inline bint is_plain(uint32_t c) noexcept nogil:
    """Whether a character is printable, no space, and never composed or respelt by the scan."""
    return 32 < c < 127 or (0xA0 < c < 0x300 and c != 0xAD) or (0x2012 <= c <= 0x2026 and c != 0x2019)


cdef inline bint is_plain_token(str text, const Token* token) noexcept:
    """Whether the token is spelt as its word's form is."""
    cdef const void* data = PyUnicode_DATA(text)
    cdef int width = PyUnicode_KIND(text)
    cdef uint32_t at, c
    for at in range(token.start, token.end):
        c = (<const uint8_t*>data)[at] if width == 1 else (<const uint16_t*>data)[at] if width == 2 else (<const uint32_t*>data)[at]
        if not is_plain(c):
            return False
    return True


cdef inline int written_form(str text, const Token* token, Buffer* scratch, Text* found) except -1:
    """The token as its text has it. It may lie in `scratch`."""
    if is_plain_token(text, token):
        found[0] = token.word.form
    else:
        scratch.size = 0
        put_string(scratch, text[token.start : token.end])
        found[0] = text_in(scratch)
    return 0


cdef int standard_spelling(const Token* token, Buffer* scratch, Text* found) except -1


cdef class TokenColumns:
    cdef Batch batch
    cdef object adjuster
    cdef Py_ssize_t document
    cdef int32_t first, last

    cdef int turn_to(self, Py_ssize_t document) except -1
    cdef str text(self)
    cdef Adjuster open_adjuster(self)
    cdef int outcome(self, Adjuster adjuster, int32_t at, Outcome* outcome, Buffer* strings) except -1
