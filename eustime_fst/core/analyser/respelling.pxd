from libc.stdint cimport uint32_t

from eustime_fst.core.analyser.word_cache cimport Word, WordCache

cdef Word* word_at(WordCache word_cache, const uint32_t* text, uint32_t start, uint32_t end) except NULL nogil
