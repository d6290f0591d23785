from libc.stdint cimport int32_t, uint32_t, uint64_t

from .cells cimport Cell
from .memory cimport Buffer
from .tokens cimport Token


cdef struct Name:
    uint32_t lemma     # its hash, never 0
    uint32_t spelling  # the first that was met
    int32_t capitals   # occurrences with a capital, inside a sentence
    int32_t plain      # occurrences in lower case
    uint32_t seen      # the evidence tests that one of the former passes
    bint varied


cdef struct Names:
    Buffer slots
    Buffer places
    size_t mask


cdef bint is_initial(const Token* tokens, int32_t first, int32_t at) noexcept nogil
cdef int count_names(Names* names, const Token* tokens, int32_t first, int32_t last, const int32_t* tests, int32_t test_count) except -1 nogil
cdef void mark_names(const Names* names, Cell* cell) noexcept nogil
cdef uint64_t seen_as(const Names* names, const Cell* cell, uint64_t readings, int32_t evidence) noexcept nogil
