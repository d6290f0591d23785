cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.int_tables cimport Rows
from eustime_fst.core.base.memory cimport Arena, Buffer, Sieve
from eustime_fst.core.patterns.token_tests cimport TokenTests
from eustime_fst.core.tagger.narrowing cimport Narrower
from eustime_fst.core.text.tokens cimport Token

cdef enum:
    # Limits, as in grammar/compiler/syntax/unit_schemes.py.
    MAX_WORDS = 8
    MAX_STEPS = 16
    MAX_GAP = 16


cdef struct Step:  # of an order
    int32_t action
    int32_t least   # of a component: its word
    int32_t most
    int32_t choice  # a row of `choices`; row 0 is empty, and passes everything


cdef struct Part:  # a word of a unit
    int32_t key     # 0 if any word will do
    int32_t action  # SPELT or INFLECTED, or AS_SCHEME
    int32_t choice


cdef struct Entry:  # a unit; its parts follow it
    int32_t label
    int32_t first_order
    int32_t last_order
    int32_t anchor  # the word under which the index lists it


cdef struct Found:
    int32_t unit   # or -1 for a chunk
    int32_t label
    int32_t order
    int32_t start
    int32_t end
    int32_t count  # of its words
    int32_t first  # the first of them in `UnitFinder.places`
    bint sure


cdef struct Place:
    int32_t token
    int32_t found    # once it is kept: its unit,
    int32_t earlier  # and one more than the last place kept on the same token
    uint64_t readings


@cython.final
cdef class Units:
    cdef object sections
    cdef Arena arena
    cdef list lemmas  # of each unit, once it has been found
    cdef readonly TokenTests tests
    cdef readonly list labels  # each a kind and a category
    cdef uint8_t* capitals     # for each label, whether its lemmas keep theirs
    cdef const char* strings
    cdef Rows texts, index, entries, orders, choices, chunk_labels
    cdef int32_t* partners  # beside each unit in the index: another of its keys, or else the same
    cdef uint64_t* hashes  # of each key
    cdef int32_t* slots    # keys by hash, with 0 in a free slot
    cdef size_t mask
    cdef Sieve listed
    cdef uint64_t chunk_levels

    cdef int check_orders(self) except -1
    cdef int check_entries(self) except -1
    cdef int find_partners(self) except -1
    cdef int32_t key(self, uint64_t hash) noexcept nogil
    cdef int32_t look_up(self, Word* word, int32_t* keys) noexcept nogil


@cython.final
cdef class UnitFinder(Narrower):
    cdef Units units
    cdef const Token* tokens
    cdef int32_t start, end
    cdef uint32_t round
    cdef uint32_t* seen  # for each key, the last round in which a token had it
    cdef Buffer hits, found, places, owners
    cdef Place trail[MAX_WORDS]

    cdef int search(self, const Token* tokens, int32_t start, int32_t end, bint sure_only) except -1 nogil
    cdef inline int note(self, int32_t token, int32_t key) except -1 nogil
    cdef int try_unit(self, int32_t unit, int32_t token, bint sure_only) except -1 nogil
    cdef bint walk(self, const Part* parts, const Step* step, int32_t left, int32_t way, int32_t token, bint sure) noexcept nogil
    cdef bint fits(self, const Part* parts, const Step* step, int32_t token, bint sure) noexcept nogil
    cdef uint64_t passing(self, const Token* token, int32_t choice, bint sure) noexcept nogil
    cdef int add_chunk(self, int32_t label, int32_t start, int32_t end) except -1 nogil
    cdef int32_t settle(self) except -1 nogil
    cdef bint loses(self, const Found* found) noexcept nogil
