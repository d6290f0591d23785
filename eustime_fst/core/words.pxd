from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t

from .candidates cimport Candidate, Pool
from .kinds cimport Kind, Kinds, Lemma
from .layers cimport Layers
from .memory cimport Arena, Buffer, Table, Text

cdef enum:
    MAX_READINGS = 64  # so that a set of a word's readings is one 64-bit number
    EVERY_LAYER = -1


cdef struct Reading:
    const Kind* kind
    const Lemma* lemma
    Text analysis
    Text morphs    # separated by tabs
    Text standard  # of a variant
    uint16_t cost
    uint8_t layer


cdef struct Word:
    uint64_t levels  # the cascade levels that one of its readings can start
    Reading* readings
    uint16_t count
    uint16_t shape   # its properties
    uint32_t roles   # those that some reading has
    uint64_t hash    # of its spelling in lower case
    Text form
    void* profile    # what the chooser knows of it (cells.pxd), once it has met it
    uint16_t keys[4]  # its keys in the index of units (units.pyx), once they have been looked up


cdef class Vocabulary:
    cdef Layers layers
    cdef Kinds kinds
    cdef Arena arena
    cdef Table words
    cdef Buffer spelling, strings
    cdef Pool pool
    cdef dict objects
    cdef readonly size_t lookups, misses

    cdef Word* word(self, const uint32_t* letters, size_t length, bint address) except NULL nogil
    cdef int begin(self, const uint32_t* letters, size_t length) except -1 nogil
    cdef int standard_roles(self, const uint32_t* letters, size_t length) except -2 nogil
    cdef Word* new_word(self, Text form, const uint32_t* letters, size_t length, bint address, int layer) except NULL nogil
    cdef int fill(self, Reading* reading, const Candidate* candidate, const Word* word, int32_t form) except -1 nogil
    cdef int keep_string(self, Text* text) except -1 nogil
    cdef object reading_object(self, const Reading* reading)
    cdef tuple reading_objects(self, const Word* word)
    cdef Word* word_of(self, str form, int layer) except NULL
