"""How much a word says for the grammar's language or against it, by the standard layer and a table of clues."""

from libc.stdint cimport uint32_t, uint64_t

from eustime_fst.errors import NetError

from eustime_fst.core.analyser.candidates cimport Candidate, Pool
from eustime_fst.core.analyser.reading_kinds cimport ABBREVIATION, ACRONYM, CAPITAL, CLOSED, NAME, RARE, WORD
from eustime_fst.core.base.letters cimport put_utf8, to_lower
from eustime_fst.core.base.memory cimport add_value, admit, admits, clear_map, hash_bytes, value_of

cdef enum:
    # What a word with a standard reading weighs.
    CLOSED_WORD = 6
    INFLECTED = 4
    BARE = 1  # many are loans
    # And one in lower case with none, before its parts are weighed.
    UNKNOWN = -1

    LONGEST_PART = 5  # as in grammar/compiler/morphology/language_clues.py
    OFFSET = 128      # so that no weight is kept as NULL


cdef inline int weight_of(const Pool* pool, const Candidate* candidate) noexcept nogil:
    cdef uint32_t roles = candidate.tags.roles
    if roles & (RARE | ABBREVIATION) or pool.word.length < 2:
        return 0
    if roles & CLOSED:
        return CLOSED_WORD
    if pool.word.length >= 5 and pool.word.length - candidate.lemma_letters >= 2:
        return INFLECTED
    return 0 if roles & (NAME | ACRONYM) else BARE


cdef class LanguageClues:
    """It does not change, so threads share it."""

    def __init__(self, dict notes not None):
        cdef uint64_t hash
        try:
            for form, weight in notes.get("clues", {}).items():
                data = form.encode()
                hash = hash_bytes(<char*>data, len(data))
                add_value(&self.weights, hash, <void*><size_t>(OFFSET + max(-OFFSET + 1, min(weight, OFFSET - 1))))
                admit(&self.listed, hash)
        except (AttributeError, OverflowError, TypeError, ValueError):
            raise NetError("a net's table of clues is corrupt") from None

    def __dealloc__(self):
        clear_map(&self.weights)

    cdef int weight(self, uint64_t hash) noexcept nogil:
        """With OFFSET added, or 0 if it is not listed."""
        return <size_t>value_of(&self.weights, hash) if admits(&self.listed, hash) else 0

    cdef int weigh_parts(self, const Pool* pool) noexcept nogil:
        """Its listed beginnings and endings. A star stands for the rest of the word."""
        cdef char[4 * LONGEST_PART + 1] part
        cdef int total = 0, length, at, size, found, side
        for length in range(1, min(LONGEST_PART + 1, pool.word.length)):
            for side in range(2):
                part[0], size = c"*", side
                for at in range(length):
                    size += put_utf8(part + size, to_lower(pool.word.letters[at + side * (pool.word.length - length)]))
                part[size] = c"*"
                found = self.weight(hash_bytes(part, size + 1 - side))
                total += found - OFFSET if found else 0
        return total

    cdef int weigh(self, const Pool* pool, uint64_t hash) noexcept nogil:
        """The pool holds the word's standard readings, and `hash` is of its spelling in lower case."""
        cdef int at, best = self.weight(hash)
        if not pool.shape & WORD:
            return 0
        if best:
            return best - OFFSET
        for at in range(pool.count):
            best = max(best, weight_of(pool, &pool.items[at]))
        if pool.count:
            return best
        best = max(-CLOSED_WORD, min(self.weigh_parts(pool), INFLECTED))
        return best if pool.shape & CAPITAL else best + UNKNOWN
