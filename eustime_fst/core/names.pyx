"""What a whole document says about its names: which lemmas it capitalises inside sentences, and how."""

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memset

from .cells cimport Cell, Profile
from .kinds cimport CAPITAL, MARK, WORD
from .memory cimport append, has_bit, lowest_bit, reserve
from .tokens cimport GLUED, Token
from .words cimport Word


cdef inline Name* slot_of(const Names* names, uint64_t hashed) noexcept nogil:
    cdef Name* slots = <Name*>names.slots.data
    cdef size_t at = hashed >> 32
    while slots[at & names.mask].lemma and slots[at & names.mask].lemma != <uint32_t>hashed | 1:
        at += 1
    return &slots[at & names.mask]


cdef bint is_initial(const Token* tokens, int32_t first, int32_t at) noexcept nogil:
    """Whether the token opens a sentence or a quotation. `first` is its document's first token."""
    if at == first or tokens[at - 1].sentence != tokens[at].sentence:
        return True
    if not tokens[at - 1].word.shape & MARK:
        return False
    return tokens[at].gap == GLUED or at - 1 == first or tokens[at - 2].sentence != tokens[at].sentence


cdef int count_names(
    Names* names, const Token* tokens, int32_t first, int32_t last, const int32_t* tests, int32_t test_count
) except -1 nogil:
    """Fill the table from one document, whose words all have profiles."""
    cdef size_t count = 0, size = 4, place
    cdef int32_t at, reading, test
    cdef uint64_t left
    cdef const Word* word
    cdef const Profile* profile
    cdef Name* name
    names.places.size = 0
    for at in range(first, last):
        word = tokens[at].word
        if word.shape & CAPITAL and (<Profile*>word.profile).names and not is_initial(tokens, first, at):
            append(&names.places, &at, sizeof(int32_t))
            count += word.count
    while 2 * size < 3 * count:
        size *= 2
    names.mask = size - 1
    memset(reserve(&names.slots, size * sizeof(Name)), 0, size * sizeof(Name))
    if not count:
        return 0
    for place in range(names.places.size // sizeof(int32_t)):
        word = tokens[(<int32_t*>names.places.data)[place]].word
        profile = <Profile*>word.profile
        left = profile.names
        while left:
            reading = lowest_bit(left)
            left &= left - 1
            name = slot_of(names, word.readings[reading].lemma.hash)
            if not name.lemma:
                name.lemma, name.spelling = <uint32_t>word.readings[reading].lemma.hash | 1, profile.form
            name.varied |= name.spelling != profile.form
            name.capitals += is_last_of_lemma(word, reading, left)
            for test in range(test_count):
                name.seen |= <uint32_t>has_bit(word.readings[reading].kind.passes, tests[test]) << test
    for at in range(first, last):
        word = tokens[at].word
        if word.shape & (WORD | CAPITAL) == WORD:
            name = slot_of(names, (<Profile*>word.profile).stem_hash)
            name.plain += name.lemma != 0
    return 0


cdef inline bint is_last_of_lemma(const Word* word, int32_t reading, uint64_t later) noexcept nogil:
    while later:
        if word.readings[lowest_bit(later)].lemma.hash == word.readings[reading].lemma.hash:
            return False
        later &= later - 1
    return True


cdef void mark_names(const Names* names, Cell* cell) noexcept nogil:
    """A lemma is a name if another token has it as one, and it is capitalised more often than not."""
    cdef uint64_t left = cell.profile.names, bit
    cdef const Name* name
    while left:
        bit = left & (~left + 1)
        name = slot_of(names, cell.word.readings[lowest_bit(left)].lemma.hash)
        left ^= bit
        if name.capitals > name.plain and name.capitals > (not cell.initial):
            cell.named |= bit
            if name.varied or name.spelling != cell.profile.form:
                cell.varied |= bit


cdef uint64_t seen_as(const Names* names, const Cell* cell, uint64_t readings, int32_t evidence) noexcept nogil:
    """Those of the readings whose lemma has passed an evidence test."""
    cdef uint64_t found = 0
    while readings:
        if slot_of(names, cell.word.readings[lowest_bit(readings)].lemma.hash).seen >> evidence & 1:
            found |= readings & (~readings + 1)
        readings &= readings - 1
    return found
