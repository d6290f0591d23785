from libc.stdint cimport uint32_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.analyser.word_cache cimport Vocabulary, Word

cdef enum:
    LOOKAHEAD = 4  # zeros that must follow a text

cdef int scan(Vocabulary vocabulary, const uint32_t* text, uint32_t length, Buffer* tokens) except -1 nogil
cdef Word* word_at(Vocabulary vocabulary, const uint32_t* text, uint32_t start, uint32_t end) except NULL nogil
