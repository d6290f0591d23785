from libc.stdint cimport int32_t, uint32_t, uint64_t

from eustime_fst.core.analyser.reading_kinds cimport MARK
from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.tagger.tagging_state cimport Cell, Profile
from eustime_fst.core.text.tokens cimport GLUED, Token


cdef struct Name:
    uint32_t lemma     # its hash, never 0
    uint32_t spelling  # the first that was met
    int32_t capitals   # occurrences with a capital, inside a sentence
    int32_t plain      # occurrences in lower case
    uint32_t seen      # the evidence tests that one of the former passes
    bint varied


cdef struct Names:
    Buffer slots
    size_t mask


cdef inline bint is_initial(const Token* tokens, int32_t first, int32_t at) noexcept nogil:
    """Whether the token opens a sentence or a quotation. No token before `first` is looked at."""
    if at == first or tokens[at - 1].sentence != tokens[at].sentence:
        return True
    if not tokens[at - 1].word.shape & MARK:
        return False
    return tokens[at].gap == GLUED or at - 1 == first or tokens[at - 2].sentence != tokens[at].sentence


cdef int count_names(Names* names, const Token* tokens, Profile** profiles, int32_t count) except -1 nogil
cdef void mark_names(const Names* names, Cell* cell) noexcept nogil
cdef uint64_t seen_as(const Names* names, const Cell* cell, uint64_t readings, int32_t evidence) noexcept nogil
