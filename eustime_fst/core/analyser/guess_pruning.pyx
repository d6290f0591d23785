"""Local pruning of the guesser's readings: what the word alone can rule out.

Typography goes first, then statistics, then derivation. The aim is few lemmas for each tag, since the
context that later chooses a tag says little about the lemma.
"""

import unicodedata

from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcmp

from eustime_fst.errors import NetError

from eustime_fst.core.analyser.candidates cimport (
    MAX_CANDIDATES, Candidate, Pool, Spelling, any_roles, lemma_of, same_lemma, sweep,
)
from eustime_fst.core.analyser.reading_kinds cimport ACRONYM, CLOSED, DERIVED, NAME, UPPER, WORD
from eustime_fst.core.base.letters cimport is_alphanumeric, is_lower, is_upper, put_utf8, take_utf8, to_lower
from eustime_fst.core.base.memory cimport Text, allocate, clear_arena, clear_table, find, intern
from eustime_fst.core.fst.net cimport MAX_WORD

cdef enum:
    LONGEST_ENDING = 3  # as in grammar/compiler/morphology/lemma_endings.py

    # Costs, in bits.
    LETTER = 3    # each letter of a lemma, so that an ending is cheaper read as an ending
    BACK_OFF = 6  # each of the last letters that no listed lemma shares
    UNSEEN = 12   # a last letter that none has
    STACKED = 4   # each tag that a later one replaces
    #: How much dearer than the best of its category a lemma may be; and than one with the very same tags.
    BEAM = 7
    SAME_TAGS_BEAM = 3
    #: The same for the names that are offered beside a word's listed readings.
    EXTRA_BEAM = 3

    #: Capitals up to this length are an acronym, not a name in a headline.
    LONGEST_ACRONYM = 4

    #: The letters of the Latin script lie below this.
    LATIN_END = 0x2000

cdef uint8_t[LATIN_END] plain_letters


cdef uint8_t named_letter(uint32_t c) noexcept with gil:
    name = unicodedata.name(chr(c), "").partition(" WITH ")[0]
    return ord(name[len(name) - 1].lower()) if name.startswith("LATIN") else 0xFF


cdef inline uint8_t plain_letter(uint32_t c) noexcept nogil:
    """The small ASCII letter that a Latin one is made from; 0xFF for any other script."""
    if c < 128 or c >= LATIN_END:
        return to_lower(c) if c < 128 else 0xFF
    if not plain_letters[c]:
        plain_letters[c] = named_letter(c)
    return plain_letters[c]


cdef inline uint64_t ending_key(uint64_t tag, uint64_t letters) noexcept nogil:
    """`letters` has a byte for each, the last one lowest."""
    return (tag + 1) << 32 | <uint32_t>letters


cdef int capital_part(const Spelling* word) noexcept nogil:
    """How long the capitals are that a lower-case ending follows, with any hyphen between; else 0."""
    cdef int at = 0, capitals = 0, part
    while at < word.length and not is_lower(word.letters[at]):
        capitals += is_upper(word.letters[at])
        at += 1
    if capitals < 2 or at == word.length:
        return 0
    part = at - (word.letters[at - 1] == c"-")
    while at < word.length and is_lower(word.letters[at]):
        at += 1
    return part if at == word.length else 0


cdef int marked_part(const Spelling* word) noexcept nogil:
    """How long the part is that a last digit, or a mark other than a dot, sets off from a lower-case end; else 0."""
    cdef int at = word.length
    while at and is_lower(word.letters[at - 1]):
        at -= 1
    if at == 0 or at == word.length or is_upper(word.letters[at - 1]) or word.letters[at - 1] == c".":
        return 0
    while at and not is_alphanumeric(word.letters[at - 1]):
        at -= 1
    return at


cdef void by_marks(Pool* pool, int start) noexcept nogil:
    """If what follows the mark can be an ending, it is one."""
    cdef int at, part = marked_part(&pool.word)
    cdef bint fits = False
    for at in range(start, pool.count if part else start):
        fits |= pool.items[at].lemma_letters == part
    if fits:
        for at in range(start, pool.count):
            pool.items[at].dropped = pool.items[at].lemma_letters != part
        sweep(pool)


cdef void keep_only(Pool* pool, int start, uint32_t roles) noexcept nogil:
    cdef int at
    for at in range(start, pool.count):
        pool.items[at].dropped = not pool.items[at].tags.roles & roles
    sweep(pool)


cdef void by_typography(Pool* pool, int start) noexcept nogil:
    """Digits are a number if they can be. Capitals before a lower-case ending are the whole lemma."""
    cdef int at, part = capital_part(&pool.word)
    cdef bint fits = False
    if not pool.shape & WORD and any_roles(pool, start) & CLOSED:
        keep_only(pool, start, CLOSED)
        return
    for at in range(start, pool.count):
        fits |= pool.items[at].lemma_letters == part and pool.items[at].tags.roles & (NAME | ACRONYM) != 0
    if fits:
        for at in range(start, pool.count):
            pool.items[at].dropped = pool.items[at].lemma_letters != part
        sweep(pool)
        keep_only(pool, start, NAME | ACRONYM)
    if (fits or pool.shape & UPPER) and (part or pool.word.length) <= LONGEST_ACRONYM:
        if any_roles(pool, start) & ACRONYM:
            keep_only(pool, start, ACRONYM)


cdef void by_derivation(Pool* pool, int start) noexcept nogil:
    """A derivational suffix shows where the lemma ends, and which category it has."""
    cdef int at, other
    cdef Candidate* derived
    cdef Candidate* rival
    for at in range(start, pool.count):
        derived = &pool.items[at]
        if derived.tags.roles & DERIVED and not derived.dropped:
            for other in range(start, pool.count):
                rival = &pool.items[other]
                if not rival.tags.roles & (DERIVED | NAME | ACRONYM):
                    rival.dropped |= rival.lemma_size != derived.lemma_size or same_inflection(rival, derived)
                elif other > at and rival.tags.roles & DERIVED:
                    rival.dropped |= rival.lemma_size == derived.lemma_size and rival.tags.hash == derived.tags.hash
    sweep(pool)


cdef bint same_inflection(const Candidate* plain, const Candidate* derived) noexcept nogil:
    """Whether the derived reading's tags end in those of the plain one."""
    cdef int extra = derived.tags.kept_count - plain.tags.kept_count
    return extra >= 0 and not memcmp(derived.tags.kept + extra, plain.tags.kept, plain.tags.kept_count * sizeof(uint16_t))


cdef class GuessPruner:
    """What a grammar knows of unlisted words: how lemmas end, and which words are too common to be names."""

    def __init__(self, list tag_names not None, dict notes not None):
        cdef uint64_t key
        cdef size_t number, categories = 0
        self.weighed = <uint8_t*>allocate(&self.arena, len(tag_names) + 1)
        try:
            self.ending_mask = (1 << (2 * sum(map(len, notes.get("endings", {}).values()))).bit_length()) - 1
            self.endings = <uint64_t*>allocate(&self.arena, (self.ending_mask + 1) * sizeof(uint64_t))
            for tag, costs in notes.get("endings", {}).items():
                if tag not in tag_names:
                    continue
                number = tag_names.index(tag)
                self.weighed[number] = categories = min(categories + 1, 255)
                for ending, cost in costs.items():
                    key = 0
                    for letter in <str?>ending:
                        key = key << 8 | <uint8_t>ord(letter)
                    key = ending_key(number, key)
                    self.ending_slot(key)[0] = key << 8 | <uint8_t>cost
            for word in notes.get("frequent", ()):
                data = word.encode()
                intern(&self.frequent, &self.arena, <char*>data, len(data)).value = <void*>1
        except (AttributeError, OverflowError, TypeError, ValueError):
            raise NetError("a net's tables for the guesser are corrupt") from None

    def __dealloc__(self):
        clear_table(&self.frequent)
        clear_arena(&self.arena)

    cdef bint is_frequent(self, const Spelling* word) noexcept nogil:
        cdef char[4 * MAX_WORD] folded
        cdef int at, size = 0
        for at in range(word.length):
            size += put_utf8(folded + size, to_lower(word.letters[at]))
        return find(&self.frequent, folded, size) != NULL

    cdef int category(self, const Candidate* candidate) noexcept nogil:
        """The tag whose endings judge this lemma, or -1."""
        cdef int at
        for at in range(candidate.tags.kept_count):
            if self.weighed[candidate.tags.kept[at]]:
                return candidate.tags.kept[at]
        return -1

    cdef inline uint64_t* ending_slot(self, uint64_t key) noexcept nogil:
        """An ending's categories lie side by side, as a word asks for them all."""
        cdef size_t at = ((<uint32_t>key * 0x9E3779B97F4A7C15ULL) >> 40) + self.weighed[(key >> 32) - 1]
        while self.endings[at & self.ending_mask] and self.endings[at & self.ending_mask] >> 8 != key:
            at += 1
        return &self.endings[at & self.ending_mask]

    cdef int ending_cost(self, Text lemma, int tag) noexcept nogil:
        """By the longest ending that the category's listed lemmas have."""
        cdef uint64_t letters = 0, found
        cdef uint32_t at = lemma.size
        cdef int size = 0
        if tag < 0:
            return 0
        while at and size < LONGEST_ENDING:
            at -= 1
            size += lemma.data[at] & 0xC0 != 0x80
        while at < lemma.size:
            letters = letters << 8 | plain_letter(take_utf8(lemma.data, &at))
        while size:
            found = self.ending_slot(ending_key(tag, letters & ((<uint64_t>1 << 8 * size) - 1)))[0]
            if found:
                return <uint8_t>found + BACK_OFF * (LONGEST_ENDING - size)
            size -= 1
        return UNSEEN + BACK_OFF * LONGEST_ENDING

    cdef void by_statistics(self, Pool* pool, int start, int beam) noexcept nogil:
        """Keep the likeliest lemmas of each category. A survivor's cost says how far it is behind the best."""
        cdef int[MAX_CANDIDATES] costs, categories
        cdef const Candidate* candidate
        cdef int at, other, behind, spelling = 0
        for at in range(start, pool.count):
            candidate = &pool.items[at]
            categories[at] = self.category(candidate)
            if at == start or categories[at] != categories[at - 1] or not same_lemma(pool, candidate, candidate - 1):
                spelling = self.ending_cost(lemma_of(pool, candidate), categories[at]) + LETTER * candidate.lemma_letters
            costs[at] = spelling
            if not candidate.tags.roles & DERIVED:  # a suffix replaces tags without being unusual
                costs[at] += STACKED * (candidate.tags.written_count - candidate.tags.kept_count)
        for at in range(start, pool.count):
            behind = 0
            for other in range(start, pool.count):
                if categories[other] == categories[at]:
                    behind = max(behind, costs[at] - costs[other])
                    if pool.items[other].tags == pool.items[at].tags and costs[at] - costs[other] > SAME_TAGS_BEAM:
                        pool.items[at].dropped = True
            pool.items[at].dropped |= behind > beam
            pool.items[at].cost = min(behind, beam)
        sweep(pool)

    cdef void prune(self, Pool* pool, int start, bint names_only) noexcept nogil:
        """Prune the candidates from `start` on."""
        if names_only:
            keep_only(pool, start, NAME | ACRONYM if pool.word.length <= LONGEST_ACRONYM else NAME)
        by_marks(pool, start)
        by_typography(pool, start)
        self.by_statistics(pool, start, EXTRA_BEAM if names_only else BEAM)
        by_derivation(pool, start)
