from libc.stdint cimport int32_t

from eustime_fst.core.text.tokens cimport Sentence, Token

cdef int32_t end_of_language(const Token* tokens, int32_t start, int32_t end) noexcept nogil
cdef void find_foreign(const Token* tokens, Sentence* sentences, int32_t count) noexcept nogil
