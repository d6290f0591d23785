from libc.stdint cimport int16_t, uint16_t

from eustime_fst.core.analyser.candidates cimport Candidate, Pool, Spelling
from eustime_fst.core.analyser.guess_pruning cimport GuessPruner
from eustime_fst.core.analyser.language_clues cimport LanguageClues
from eustime_fst.core.analyser.reading_kinds cimport KindCache, KindTester
from eustime_fst.core.analyser.variant_search cimport VariantSearch
from eustime_fst.core.base.memory cimport Arena, Buffer, Text
from eustime_fst.core.fst.net cimport Net

cdef enum:
    # Ways to read a spelling, besides by one layer alone.
    EVERY_LAYER = 3
    AS_ADDRESS = 4
    AS_FOREIGN = 5


cdef class Analyser:
    cdef readonly Net standard, guesser, user
    cdef readonly VariantSearch variants
    cdef readonly KindTester tests
    cdef GuessPruner pruner
    cdef LanguageClues clues
    cdef list nets
    cdef Arena arena
    cdef void* sources[4]     # the nets, by source
    cdef int16_t* tags_of[4]  # for each net, each symbol's tag, or -1
    cdef uint16_t* in_standard  # each variant symbol in the standard net

    cdef int collect(self, KindCache kinds, Pool* pool, int source, const Spelling* spelling, int limit) except -1 nogil
    cdef int collect_any_case(self, KindCache kinds, Pool* pool, int source, int limit) except -1 nogil
    cdef int collect_standard(self, KindCache kinds, Pool* pool) except -1 nogil
    cdef int collect_variants(self, KindCache kinds, Pool* pool) except -1 nogil
    cdef int collect_guesses(self, KindCache kinds, Pool* pool, bint names_only) except -1 nogil
    cdef int collect_rest(self, KindCache kinds, Pool* pool) except -1 nogil
    cdef int settle(self, KindCache kinds, Pool* pool, int way) except -1 nogil
    cdef int analyse(self, KindCache kinds, Pool* pool, Text form, int way) except -1 nogil
    cdef int standard_form(self, Pool* pool, const Candidate* candidate, Buffer* out) except -1 nogil
