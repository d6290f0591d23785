from libc.stdint cimport int32_t

from eustime_fst.core.text.tokens cimport Sentence, Token

cdef void find_foreign(const Token* tokens, Sentence* sentences, int32_t count) noexcept nogil
