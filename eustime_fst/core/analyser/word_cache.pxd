cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

from eustime_fst.core.analyser.candidates cimport Candidate, Pool
from eustime_fst.core.analyser.layers cimport Analyser
from eustime_fst.core.analyser.reading_kinds cimport KindCache, KindKey, Lemma
from eustime_fst.core.analyser.reading_objects cimport ReadingObjects
from eustime_fst.core.analyser.words cimport Reading, Word
from eustime_fst.core.base.memory cimport Arena, Buffer, Map, Text, same_bytes

cdef enum:
    PROBES = 512
    PROBE_LETTERS = 14


cdef struct Probe:  # a recent question of the scan's. Most sentences end in the same few words.
    uint32_t letters[PROBE_LETTERS]
    uint32_t length
    int32_t roles


cdef inline Word* find_word(const Map* words, Text form, uint64_t hash, int way) noexcept nogil:
    cdef size_t at = hash
    cdef Word* word
    while words.count:
        word = <Word*>words.cubbies[at & (words.capacity - 1)].value
        if word == NULL or (
            words.cubbies[at & (words.capacity - 1)].hash == hash and word.way == way and word.form.size == form.size
            and same_bytes(word + 1, form.data, form.size)
        ):
            return word
        at += 1
    return NULL


@cython.final
cdef class WordCache:
    cdef Analyser layers
    cdef KindCache kinds
    cdef ReadingObjects objects
    cdef Arena arena
    cdef Map words
    cdef WordCache elder   # an earlier cache, whose words it also lists
    cdef Buffer new_words  # a queue
    cdef Buffer spelling, strings, keys
    cdef Pool pool
    cdef Probe probes[PROBES]
    cdef readonly size_t lookups, misses

    cdef Word* word(self, const uint32_t* letters, size_t length, bint address) except NULL nogil
    cdef Word* word_spelt(self, Text form, int way) except NULL nogil
    cdef int standard_roles(self, const uint32_t* letters, size_t length) except -2 nogil
    cdef Word* add(self, Text form, uint64_t hash, int way) except NULL nogil
    cdef int look_up(self, Word* word) except -1 nogil
    cdef int work_off(self, Buffer* queue, bint wholly) except -1 nogil
    cdef Word* new_word(self, Text form, int way) except NULL nogil
    cdef int finish(self, Word* word) except -1 nogil
    cdef int fill(self, Word* word) except -1 nogil
    cdef const Lemma* lemma(self, Text text, const Word* word, int32_t* atoms) except NULL nogil
    cdef int spell(self, Reading* reading, const Candidate* candidate, KindKey* key) except -1 nogil
    cdef Word* word_of(self, str form, int way) except NULL
