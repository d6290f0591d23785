from libc.stdint cimport int32_t, uint32_t

from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.text.tokens cimport Sentence, Token
from eustime_fst.core.text.waiting_words cimport Waiting


cdef class Batch:
    cdef readonly WordCache word_cache
    cdef readonly list texts
    cdef Buffer token_list, sentence_list, document_list, letters
    cdef Waiting waiting
    cdef Buffer unread    # the tokens whose words wait for the variant layer and the guesser
    cdef Buffer queue     # and those words
    cdef bint finds_foreign
    cdef int32_t divided  # how many documents have their sentences
    cdef Token* tokens
    cdef Sentence* sentences
    cdef int32_t* documents  # each document's first token, and the end of the last
    cdef readonly int32_t token_count, sentence_count, document_count

    cdef const uint32_t* widen(self, int kind, const void* data, size_t length) except NULL nogil
    cdef int add_sentence(self, int32_t start, int32_t end) except -1 nogil
    cdef int end_document(self, int32_t first) except -1 nogil
    cdef int finish_words(self) except -1 nogil
    cdef int divide(self) except -1 nogil
    cdef int add_text(self, str text) except -1
    cdef int add_tokens(self, str text, sentences) except -1
    cdef Token* token(self, Py_ssize_t number) except NULL
    cdef const int32_t* bounds(self, Py_ssize_t document) except NULL
