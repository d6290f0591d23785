from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t

from eustime_fst.core.base.memory cimport Arena, Buffer, Table, Text
from eustime_fst.core.base.int_tables cimport Rows

cdef enum:
    # Roles of tags, in the order of ROLES in grammar/compiler/symbols.py.
    RARE = 1
    NAME = 2
    ACRONYM = 4
    DERIVED = 8
    COMPOUND = 16
    CLOSED = 32
    ABBREVIATION = 64
    SENTENCE_FINAL = 128
    UNKNOWN_WORD = 256
    UNKNOWN_MARK = 512
    ADDRESS = 1024
    ATTRIBUTIVE = 2048

cdef enum:
    # Properties of a token and a reading, in the order of PROPERTIES in grammar/compiler/syntax/token_tests.py.
    CAPITAL = 1
    UPPER = 2
    WORD = 4
    NUMBER = 8
    MARK = 16
    VARIANT = 32
    GUESSED = 64
    PROPERTY_COUNT = 7

    MAX_FEATURES = 64


cdef struct Tag:
    Text name
    uint64_t group    # its group's bit
    uint64_t removes  # the groups of the earlier tags that it replaces
    uint32_t roles
    int32_t atom


cdef struct TagSet:
    const uint16_t* written  # every tag of the analysis, in order
    const uint16_t* kept     # those that no later tag replaces
    uint16_t written_count
    uint16_t kept_count
    uint32_t roles           # of the kept tags
    uint64_t hash            # of the kept tags' names: the same in every build
    Text text                # the written tags joined by plus signs, or an underscore


cdef struct Lemma:
    Text text
    uint64_t hash  # of the text in lower case
    int32_t atoms[3]  # for its name and classes, its shape, and its number


cdef struct Value:  # of a UD feature; feature 0 is the part of speech
    Text text       # "Case=Ine" or "NOUN"; empty removes the feature
    int32_t feature
    int32_t atom


cdef struct Kind:  # all that tests can see of a reading; many readings share one
    const TagSet* tags
    Text upos
    Text feats          # as in CoNLL-U, or empty
    uint32_t upos_hash, feats_hash
    uint64_t levels     # the cascade levels with a rule that can start here
    const uint64_t* rules   # those rules
    const uint64_t* passes  # the tests that it passes


cdef class Tests:
    cdef object sections
    cdef Arena arena
    cdef readonly list tag_names
    cdef readonly int32_t test_count, rule_count
    cdef size_t tag_count, test_words, rule_words, planes
    cdef Tag* tags
    cdef Value* values
    cdef int32_t feature_count
    cdef Table lemmas, forms
    cdef int32_t properties[PROPERTY_COUNT]
    cdef Rows atoms, mapping, ranges, shapes, columns, openers, rule_levels
    cdef uint64_t* blank
    cdef uint64_t* opening

    cdef Text text(self, str text) except *
    cdef int32_t atom(self, int32_t atom) except -1
    cdef int32_t shape_atom(self, Text lemma) noexcept nogil
    cdef int32_t number_atom(self, Text lemma) noexcept nogil
    cdef void add_atom(self, uint64_t* planes, int32_t atom) noexcept nogil
    cdef void evaluate(self, const uint64_t* planes, uint64_t* passes) noexcept nogil


cdef class Kinds:
    cdef Tests tests
    cdef Arena arena
    cdef Table tag_sets, lemmas, kinds
    cdef Buffer folded, scratch

    cdef int fold(self, Text text, Text* folded) except -1 nogil
    cdef const TagSet* tag_set(self, const uint16_t* tags, size_t count) except NULL nogil
    cdef const TagSet* role_tags(self, uint32_t role) except NULL nogil
    cdef const Lemma* lemma(self, Text text) except NULL nogil
    cdef int32_t form_atom(self, Text folded) noexcept nogil
    cdef const Kind* kind(self, const TagSet* tags, const Lemma* lemma, int32_t form, int32_t standard, uint32_t properties) except NULL nogil
    cdef int map_to_ud(self, Kind* kind, uint64_t* planes) except -1 nogil
