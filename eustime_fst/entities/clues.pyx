"""What a grammar knows of names: its scales of words, what its rules propose, and its list."""

cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.memory cimport (
    Map, add_value, admit, admits, append, clear_map, hash_bytes, mix, release, value_of,
)
from eustime_fst.core.patterns.chunks cimport ChunkedBatch
from eustime_fst.core.patterns.matcher cimport passes
from eustime_fst.core.text.tokens cimport Token, chosen_reading
from eustime_fst.entities.group_scores cimport TYPES

SCALES = ("kind", "ending", "cue", "listed", "opens", "opens-sentence", "inside", "closes", "declined", "heads", "verb", "joiner")


cdef struct Step:  # of a scale
    int32_t test
    uint32_t value


cdef inline uint32_t hashed(str text):
    cdef bytes data = text.encode()
    return hash_bytes(<char*>data, len(data)) | 1


cdef inline bint holds(const Token* token, int32_t test) noexcept nogil:
    return passes(token, test & 3, test >> 2)


@cython.final
cdef class Clues:
    """It does not change once the names are listed, so threads share it."""

    def __cinit__(self, dict scales not None, list rules not None):
        cdef Step step
        cdef Proposal proposal
        for number, name in enumerate(SCALES):
            for test, value in scales.get(name, ()):
                step = Step(test, hashed(value))
                append(&self.scales[<int>number], &step, sizeof(Step))
                self.test_count = max(self.test_count, <int32_t>((<uint32_t>step.test >> 2) + 1))
        for name, type, bonus in rules:
            proposal = Proposal(type if 0 <= type < TYPES else -1, bonus, hashed(name))
            append(&self.rules, &proposal, sizeof(Proposal))

    def __dealloc__(self):
        for number in range(<int>SCALE_COUNT):
            release(&self.scales[number])
        release(&self.rules)
        release(&self.names)
        clear_map(&self.whole)
        clear_map(&self.beginnings)

    def list_names(self, ChunkedBatch batch not None, list types not None):
        cdef const int32_t* bounds
        cdef const Word* last
        cdef Proposal proposal
        cdef uint64_t key, whole
        cdef int32_t at
        for number, (type, bonus) in enumerate(types):
            bounds, key = batch.bounds(number), 0
            proposal = Proposal(type % TYPES, bonus, 1)
            append(&self.names, &proposal, sizeof(Proposal))
            if bounds[0] == bounds[1]:
                continue
            for at in range(bounds[0], bounds[1] - 1):
                key = mix(key + 1, batch.tokens[at].word.hash)
                if value_of(&self.beginnings, key) == NULL:
                    add_value(&self.beginnings, key, <void*>1)
                    admit(&self.sieve, key)
            last = batch.tokens[bounds[1] - 1].word
            for whole in (last.hash, chosen_reading(&batch.tokens[bounds[1] - 1]).lemma.hash):
                if value_of(&self.whole, mix(key + 1, whole)) == NULL:
                    add_value(&self.whole, mix(key + 1, whole), <void*>(self.names.size // sizeof(Proposal)))
                    admit(&self.sieve, mix(key + 1, whole))

    cdef uint32_t read(self, int scale, const Token* token) noexcept nogil:
        """The value of the first test that the token passes; on LISTED, the sum of all such."""
        cdef const Step* steps = <const Step*>self.scales[scale].data
        cdef uint32_t total = 0
        cdef size_t at
        for at in range(self.scales[scale].size // sizeof(Step)):
            if holds(token, steps[at].test):
                total += steps[at].value
                if scale != LISTED:
                    break
        return total

    cdef Traits traits(self, const Token* token) noexcept nogil:
        cdef Traits found = Traits(self.read(KIND, token), self.read(ENDING, token), self.read(CUE, token), self.read(LISTED, token), 0)
        cdef int scale
        for scale in range(<int>OPENS, <int>SCALE_COUNT):
            found.scales |= (self.read(scale, token) != 0) << scale
        return found

    cdef void* look_up(self, const Map* map, uint64_t key) noexcept nogil:
        return value_of(map, key) if admits(&self.sieve, key) else NULL

    cdef int32_t listed_name(self, uint64_t key, const Word* last) noexcept nogil:
        """The number of the name that `last` ends after the words of `key`, or -1."""
        cdef size_t found = <size_t>self.look_up(&self.whole, mix(key + 1, last.hash))
        cdef int at = 0
        while not found and at < last.count:
            found, at = <size_t>self.look_up(&self.whole, mix(key + 1, last.readings[at].lemma.hash)), at + 1
        return <int32_t>found - 1
