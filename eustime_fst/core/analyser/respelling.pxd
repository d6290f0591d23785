from libc.stdint cimport uint32_t

from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.letters cimport is_attached, is_hyphen, is_space

cdef Word* word_at(WordCache word_cache, const uint32_t* text, uint32_t start, uint32_t end) except NULL nogil


cdef inline bint is_typeset(const uint32_t* text, uint32_t start, uint32_t end) noexcept nogil:
    """Whether a token needs respelling."""
    cdef uint32_t at, c
    for at in range(start, end):
        c = text[at]
        if c - 32u > 94u and (is_attached(c) or is_space(c) or is_hyphen(c) or 0xFB00 <= c <= 0xFB02 or (c == 0x2019 and at > start)):
            return True
    return False
