# The arrays that the stages of the pipeline hand on.

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from eustime_fst.core.analyser.words cimport Reading, Word
from eustime_fst.core.base.letters cimport take_utf8

cdef enum:
    # What stands before a token.
    GLUED = 0
    SPACE = 1
    LINE_BREAK = 2
    PARAGRAPH = 3


cdef struct Token:
    Word* word
    uint32_t start
    uint32_t end
    int32_t sentence
    int32_t opens   # one more than the newest chunk that starts here, or 0
    int32_t closes  # the same for the chunks whose last token this is
    uint8_t chosen
    uint8_t gap
    uint64_t levels  # those that its word or one of its chunks can start, which spares most visits to the word


cdef struct Sentence:
    int32_t start
    int32_t end
    int32_t document
    uint8_t foreign
    uint8_t leans    # towards being foreign
    uint64_t levels  # the cascade levels that could match in it
    uint64_t done    # those that have run
    uint64_t found   # those that matched


cdef inline const Reading* chosen_reading(const Token* token) noexcept nogil:
    return &token.word.readings[token.chosen]


cdef inline uint32_t mark_of(const Token* token) noexcept nogil:
    """The token's only character, or 0."""
    cdef uint32_t at = 0, letter = take_utf8(token.word.form.data, &at)
    return letter if at == token.word.form.size else 0
