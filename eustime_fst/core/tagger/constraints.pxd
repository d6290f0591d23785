from libc.stdint cimport int32_t, uint32_t, uint64_t

from eustime_fst.core.analyser.reading_kinds cimport KindCache, KindTester
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.int_tables cimport Rows
from eustime_fst.core.base.memory cimport Arena, Buffer
from eustime_fst.core.tagger.name_evidence cimport Names
from eustime_fst.core.tagger.tagging_state cimport Cell, Profile

cdef enum:
    # Who removed a reading, when no rule did.
    BY_MODEL = -1
    BY_UNIT = -2


cdef struct Step:  # one place that a condition looks at
    const int32_t* tests  # each a test's number and a mode; the barriers follow
    int32_t count
    int32_t barrier_count
    int32_t offset
    # A search has a bit for its tests and one for its barriers. A word without that sign cannot pass them.
    uint32_t sign
    uint32_t barrier_sign
    bint edge     # whether the sentence's edge passes
    bint scans
    bint negated  # of its whole condition
    bint final    # in its condition


cdef struct Constraint:
    const Step* steps
    const int32_t* targets
    int32_t step_count
    int32_t target_count
    int32_t tier
    int32_t evidence  # one more than its evidence test, or 0
    bint varied
    bint selects


cdef struct Removal:
    uint64_t readings
    int32_t token
    int32_t rule


cdef struct Scope:  # a sentence
    Cell* cells
    int32_t count
    int32_t first_token
    uint32_t signs  # those of all its words
    const Names* names
    Buffer* trace  # of removals, or NULL


cdef class Constraints:
    cdef KindTester tests
    cdef object sections
    cdef Arena arena
    cdef Constraint* rules
    cdef Rows evidence, views, signs
    cdef uint64_t* tag_hashes
    cdef int32_t test_words  # that hold the tests of all steps
    cdef readonly int32_t rule_count, tier_count, early_count

    cdef int find_cuts(self, const Word* word, Profile* profile, KindCache kinds, Buffer* scratch) except -1 nogil
    cdef int run(self, const Scope* scope, int32_t first_tier, int32_t last_tier) except -1 nogil


cdef int narrow(const Scope* scope, int32_t at, uint64_t kept, int32_t rule) except -1 nogil
