cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.memory cimport Buffer, Map, Sieve
from eustime_fst.core.text.tokens cimport Token

cdef enum:
    # As in SCALES. From OPENS on, only whether a word is on the scale counts.
    KIND, ENDING, CUE, LISTED, OPENS, OPENS_SENTENCE, INSIDE, CLOSES, DECLINED, HEADS, VERB, JOINER, SCALE_COUNT


cdef struct Proposal:  # of a rule or of the list of names
    int32_t type  # or -1
    int32_t bonus
    uint32_t source


cdef struct Traits:  # what the scales say of a token
    uint32_t kind, ending, cue, listed
    uint32_t scales  # a bit for each of the others


@cython.final
cdef class Clues:
    cdef Buffer scales[<int>SCALE_COUNT]
    cdef Buffer rules, names
    cdef Map whole, beginnings  # the hashes of the listed names, and of their first words
    cdef Sieve sieve            # of both
    cdef int32_t test_count

    cdef uint32_t read(self, int scale, const Token* token) noexcept nogil
    cdef Traits traits(self, const Token* token) noexcept nogil
    cdef int32_t listed_name(self, uint64_t key, const Word* last) noexcept nogil
    cdef void* look_up(self, const Map* map, uint64_t key) noexcept nogil
