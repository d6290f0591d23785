from libc.stdint cimport int32_t

from eustime_fst.core.text.tokens cimport Token

cdef int32_t sentence_end(const Token* tokens, int32_t start, int32_t limit) noexcept nogil
