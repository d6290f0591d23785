from libc.stdint cimport int32_t, uint64_t

from eustime_fst.core.analyser.reading_kinds cimport KindTester
from eustime_fst.core.text.tokens cimport Token


cdef class Narrower:
    cdef KindTester tests

    cdef int narrow(self, const Token* tokens, int32_t start, int32_t end, uint64_t* masks) except -1 nogil
