from libc.stdint cimport int32_t, uint64_t

from eustime_fst.core.analyser.reading_kinds cimport PROPERTY_COUNT, Kind, KindTester
from eustime_fst.core.base.bit_rows cimport BitRows
from eustime_fst.core.base.int_tables cimport Rows
from eustime_fst.core.base.memory cimport Arena, Sieve, Table, Text


cdef struct Value:  # of a UD feature; feature 0 is the part of speech
    Text text       # "Case=Ine" or "NOUN"; empty removes the feature
    int32_t feature
    int32_t atom


cdef class TokenTests(KindTester):
    cdef object sections
    cdef Arena arena
    cdef readonly int32_t rule_count
    cdef size_t planes
    cdef Value* values
    cdef int32_t feature_count
    cdef size_t longest_feats
    cdef Table lemmas, forms
    cdef Sieve listed  # the keys of both
    cdef int32_t properties[PROPERTY_COUNT]
    cdef Rows mapping, ranges, shapes, columns, rule_levels
    cdef BitRows atoms, starts  # for each atom, its clauses; for each test, what it adds to Starts
    cdef uint64_t* test_levels  # and the levels that it can start
    cdef uint64_t* blank
    cdef uint64_t* opening

    cdef int read_atoms(self, section) except -1
    cdef int read_starts(self, sections) except -1
    cdef Text text(self, str text) except *
    cdef int32_t atom(self, int32_t atom) except -1
    cdef int list_word(self, Table* table, bytes key, int32_t atom) except -1
    cdef int32_t shape_atom(self, Text lemma) noexcept nogil
    cdef int32_t number_atom(self, Text lemma) noexcept nogil
    cdef void add_atom(self, uint64_t* planes, int32_t atom) noexcept nogil
    cdef void evaluate(self, const uint64_t* planes, uint64_t* passes) noexcept nogil
    cdef int map_to_ud(self, Kind* kind, uint64_t* planes, char* feats) except -1 nogil
