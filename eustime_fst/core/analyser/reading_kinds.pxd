from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t

from eustime_fst.core.base.memory cimport Arena, Buffer, Map, Text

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
    FOREIGN = 128  # no rule tests it, as none runs in a foreign sentence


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
    const TagSet* plain      # the set that writes only the kept tags
    Text text                # the written tags joined by plus signs, or an underscore


cdef struct Lemma:
    Text text
    uint64_t hash  # of the text in lower case


cdef struct Starts:  # rules, by where in their matches a reading can stand
    uint64_t first
    uint64_t alone
    uint64_t second  # after a first token or chunk
    uint64_t last    # at the end of a first chunk


cdef struct Verdict:  # a set of passed tests, which follows it. Many kinds have the same.
    uint64_t levels  # the cascade levels with a rule that can start here
    const Starts* starts


cdef struct Kind:  # all that tests can see of a reading; many readings share one
    const TagSet* tags
    Text upos
    Text feats          # as in CoNLL-U, or empty
    uint32_t upos_hash, feats_hash
    const Starts* starts    # for each 64 rules
    const uint64_t* passes  # the tests that it passes


cdef struct KindKey:
    const TagSet* tags
    int32_t atoms[5]  # for its lemma's name and classes, shape and number; its spelling; its standard form
    uint32_t properties


cdef struct KindSet:  # the kinds of a word's readings, which follow it. Words that behave alike share one.
    uint64_t levels         # those of any of them
    const Starts* starts
    const uint64_t* passes  # the tests that any of them passes
    void* profile           # what the chooser makes of them (a Profile), once it has met them


cdef inline const Kind** kinds_in(const KindSet* kinds) noexcept nogil:
    return <const Kind**>(kinds + 1)


cdef class KindTester:
    cdef readonly list tag_names
    cdef readonly int32_t test_count
    cdef size_t tag_count, test_words, rule_words
    cdef Tag* tags

    cdef void find_atoms(self, const Lemma* lemma, Text folded, int32_t* atoms) noexcept nogil
    cdef int32_t form_atom(self, Text folded, uint64_t hash) noexcept nogil
    cdef int decide(self, const KindKey* key, Kind* kind, Buffer* scratch) except -1 nogil
    cdef uint64_t find_starts(self, const uint64_t* passes, Starts* starts) noexcept nogil


cdef class KindCache:
    cdef KindTester tests
    cdef Arena arena
    cdef Map tag_sets, kinds, kind_sets, verdicts, copies
    cdef Buffer folded, scratch, starts

    cdef size_t size(self) noexcept
    cdef int fold(self, Text text, Text* folded) except -1 nogil
    cdef const TagSet* tag_set(self, const uint16_t* tags, size_t count) except NULL nogil
    cdef const TagSet* role_tags(self, uint32_t role) except NULL nogil
    cdef const void* shared(self, const void* data, size_t size) except NULL nogil
    cdef const Verdict* verdict(self, const uint64_t* passes) except NULL nogil
    cdef const Kind* kind(self, const KindKey* key) except NULL nogil
    cdef KindSet* kind_set(self, const KindKey* keys, int count) except NULL nogil
