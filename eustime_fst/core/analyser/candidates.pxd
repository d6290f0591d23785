# The analyses of one word, between lookup and the cache.

from libc.stdint cimport uint8_t, uint16_t, uint32_t

from eustime_fst.core.analyser.reading_kinds cimport CAPITAL, MARK, NUMBER, UPPER, WORD, TagSet
from eustime_fst.core.base.letters cimport is_digit, is_letter, is_lower, is_upper, take_utf8
from eustime_fst.core.base.memory cimport Buffer, Text, release, same_bytes
from eustime_fst.core.fst.net cimport MAX_WORD

cdef enum:
    # The nets. The first three are also the layers that a reading reports.
    STANDARD = 0
    VARIANTS = 1
    GUESSER = 2
    USER = 3
    NO_NET = 4
    FOREIGN_LAYER = 3  # what a reading reports in a foreign sentence

    MAX_CANDIDATES = 512


cdef struct Spelling:
    uint32_t letters[MAX_WORD]
    int length


cdef struct Candidate:
    const TagSet* tags
    uint32_t path          # its place in Pool.paths
    uint32_t lemma         # its place in Pool.lemmas
    uint16_t lemma_size
    uint16_t lemma_letters
    uint16_t cost
    uint8_t source
    uint8_t irregular      # whether its analysis is more than its lemma and then its tags
    bint dropped


cdef struct Pool:
    Spelling word      # as it is written
    uint32_t shape     # its properties, from reading_kinds.pxd
    Buffer paths
    Buffer lemmas
    Buffer scratch     # for the variant search
    int count
    Candidate items[MAX_CANDIDATES]


cdef inline void clear_pool(Pool* pool) noexcept nogil:
    release(&pool.paths)
    release(&pool.lemmas)
    release(&pool.scratch)


cdef inline bint begin(Pool* pool, Text form) noexcept nogil:
    """Empty the pool for a word, and say whether the word can be looked up."""
    cdef bint lower = False, upper = False, digit = False
    cdef uint32_t at = 0, letter, length = 0
    while at < form.size:
        letter = take_utf8(form.data, &at)
        lower |= is_lower(letter)
        upper |= is_upper(letter)
        digit |= is_digit(letter)
        if length < MAX_WORD:
            pool.word.letters[length] = letter
        length += 1
    pool.count = pool.paths.size = pool.lemmas.size = 0
    pool.word.length, pool.shape = min(length, <uint32_t>MAX_WORD), UPPER if upper and not lower else 0
    if length and is_letter(pool.word.letters[0]):
        pool.shape |= WORD | (CAPITAL if is_upper(pool.word.letters[0]) else 0)
    else:
        pool.shape |= NUMBER if digit else MARK
    return 0 < length <= MAX_WORD


cdef inline Text lemma_of(const Pool* pool, const Candidate* candidate) noexcept nogil:
    return Text(pool.lemmas.data + candidate.lemma, candidate.lemma_size)


cdef inline bint same_lemma(const Pool* pool, const Candidate* a, const Candidate* b) noexcept nogil:
    return a.lemma_size == b.lemma_size and same_bytes(lemma_of(pool, a).data, lemma_of(pool, b).data, a.lemma_size)


cdef inline uint32_t any_roles(const Pool* pool, int start) noexcept nogil:
    """The roles that some candidate from `start` on has."""
    cdef uint32_t roles = 0
    cdef int at
    for at in range(start, pool.count):
        roles |= pool.items[at].tags.roles
    return roles


cdef inline uint32_t all_roles(const Pool* pool, int start) noexcept nogil:
    cdef uint32_t roles = 0xFFFFFFFFu
    cdef int at
    for at in range(start, pool.count):
        roles &= pool.items[at].tags.roles
    return roles


cdef inline void sweep(Pool* pool) noexcept nogil:
    """Remove the dropped candidates."""
    cdef int at, kept = 0
    for at in range(pool.count):
        if not pool.items[at].dropped:
            pool.items[kept] = pool.items[at]
            kept += 1
    pool.count = kept
