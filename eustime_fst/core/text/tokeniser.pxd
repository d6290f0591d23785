from libc.stdint cimport uint32_t

from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.text.waiting_words cimport Waiting

cdef enum:
    LOOKAHEAD = 4  # zeros that must follow a text

cdef int scan(WordCache word_cache, const uint32_t* text, uint32_t length, Buffer* tokens, Waiting* waiting) except -1 nogil
