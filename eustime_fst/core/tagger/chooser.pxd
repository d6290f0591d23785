from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t

from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.tagger.constraints cimport Constraints, Scope
from eustime_fst.core.tagger.name_evidence cimport Names
from eustime_fst.core.tagger.narrowing cimport Narrower
from eustime_fst.core.tagger.tagging_state cimport Cell, Option, Profile
from eustime_fst.core.text.batch cimport Batch


cdef struct State:  # a reading in the lattice
    const Option* option
    int32_t score
    uint8_t reading
    uint8_t back


cdef class Chooser:
    cdef readonly WordCache word_cache
    cdef Constraints constraints
    cdef Narrower narrower
    cdef object weights
    cdef const int8_t* table  # NULL when the rules alone decide
    cdef uint32_t serial
    cdef int32_t beam
    cdef Buffer profiles, cells, states, scratch
    cdef Names names
    cdef Profile edge
    cdef Option edge_option

    cdef int prepare(self, Word* word) except -1 nogil
    cdef void weigh_word(self, const Word* word, bint afresh) noexcept nogil
    cdef int begin_batch(self, Batch batch) except -1 nogil
    cdef int begin_document(self, Batch batch, int32_t document) except -1 nogil
    cdef int begin_sentence(self, Batch batch, int32_t sentence, Scope* scope) except -1 nogil
    cdef int apply_units(self, Batch batch, Scope* scope) except -1 nogil
    cdef int decode(self, Cell* cells, int32_t count, int32_t margin) except -1 nogil
    cdef int finish_sentence(self, Batch batch, Scope* scope) except -1 nogil
    cdef int run(self, Batch batch, Buffer* trace) except -1 nogil
    cdef int check(self, Batch batch) except -1
