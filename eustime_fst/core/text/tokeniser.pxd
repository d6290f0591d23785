from libc.stdint cimport uint32_t

from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.base.memory cimport Buffer

cdef enum:
    LOOKAHEAD = 4  # zeros that must follow a text

cdef int scan(WordCache word_cache, const uint32_t* text, uint32_t length, Buffer* tokens) except -1 nogil
