from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t

from eustime_fst.core.analyser.candidates cimport Candidate, Pool
from eustime_fst.core.analyser.layers cimport Analyser
from eustime_fst.core.analyser.reading_kinds cimport Kind, KindCache, Lemma
from eustime_fst.core.base.memory cimport Arena, Buffer, Table, Text

cdef enum:
    MAX_READINGS = 64  # so that a set of a word's readings is one 64-bit number
    EVERY_LAYER = -1
    PROBES = 512
    PROBE_LETTERS = 14


cdef struct Spelt:  # the sizes of the three strings that follow it
    uint32_t analysis
    uint32_t morphs    # separated by tabs
    uint32_t standard  # of a variant


cdef struct Reading:
    const Kind* kind
    const Lemma* lemma
    const Spelt* spelt
    uint16_t cost
    uint8_t layer


cdef inline Text analysis_of(const Reading* reading) noexcept nogil:
    return Text(<const char*>(reading.spelt + 1), reading.spelt.analysis)


cdef inline Text standard_of(const Reading* reading) noexcept nogil:
    return Text(<const char*>(reading.spelt + 1) + reading.spelt.analysis + reading.spelt.morphs, reading.spelt.standard)


cdef struct Word:
    uint64_t levels  # the cascade levels that one of its readings can start
    Reading* readings
    uint16_t count
    uint16_t shape   # its properties
    uint32_t roles   # those that some reading has
    uint64_t hash    # of its spelling in lower case
    Text form
    void* profile    # what the chooser knows of it (its Profile), once it has met it
    uint16_t keys[4]  # its keys in the index of units, once they have been looked up


cdef struct Probe:  # a recent question of the scan's. Most sentences end in the same few words.
    uint32_t letters[PROBE_LETTERS]
    uint32_t length
    int32_t roles


cdef class Readings:
    cdef tuple fields  # of each Reading

    cdef object make(self, Py_ssize_t number)


cdef class WordCache:
    cdef Analyser layers
    cdef KindCache kinds
    cdef Arena arena
    cdef Arena spellings  # tagging never reads them, so they are kept apart from what it does
    cdef Table words
    cdef Buffer spelling, letters, strings
    cdef Pool pool
    cdef Probe probes[PROBES]
    cdef dict objects  # each word's Readings, once Python has asked for them
    cdef size_t object_bytes
    cdef readonly size_t lookups, misses

    cdef Word* word(self, const uint32_t* letters, size_t length, bint address) except NULL nogil
    cdef Word* word_spelt(self, Text key, uint32_t check, bint address) except NULL nogil
    cdef int begin(self, const uint32_t* letters, size_t length) except -1 nogil
    cdef int standard_roles(self, const uint32_t* letters, size_t length) except -2 nogil
    cdef Word* new_word(self, Text form, const uint32_t* letters, size_t length, bint address, int layer) except NULL nogil
    cdef const Lemma* lemma(self, Text text, const Word* word, const Reading* reading) except NULL nogil
    cdef int fill(self, Reading* reading, const Candidate* candidate, const Word* word, int32_t form) except -1 nogil
    cdef tuple fields_of(self, const Reading* reading)
    cdef Readings readings_of(self, const Word* word)
    cdef Word* word_of(self, str form, int layer) except NULL
