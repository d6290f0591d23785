"""What a whole document says about its names: which lemmas it capitalises inside sentences, and how."""

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memset

from eustime_fst.core.analyser.reading_kinds cimport CAPITAL, WORD
from eustime_fst.core.base.memory cimport lowest_bit, reserve
from eustime_fst.core.tagger.tagging_state cimport Cell, Option, Profile
from eustime_fst.core.text.tokens cimport Token


cdef inline Name* slot_of(const Names* names, uint32_t lemma) noexcept nogil:
    cdef Name* slots = <Name*>names.slots.data
    cdef size_t at = lemma >> 1
    while slots[at & names.mask].lemma and slots[at & names.mask].lemma != lemma:
        at += 1
    return &slots[at & names.mask]


cdef inline bint is_last_of_lemma(const Profile* profile, uint32_t lemma, uint64_t later) noexcept nogil:
    while later and profile.options[lowest_bit(later)].lemma != lemma:
        later &= later - 1
    return not later


cdef int count_names(Names* names, const Token* tokens, Profile** profiles, int32_t count) except -1 nogil:
    """Fill the table from the tokens of one document, and their words' profiles."""
    cdef size_t most = 0, bearers = 0, size = 4
    cdef int32_t at
    cdef uint64_t left
    cdef const Profile* profile
    cdef const Option* option
    cdef Name* name
    for at in range(count):
        left = profiles[at].names if profiles[at].shape & CAPITAL else 0
        bearers += left != 0
        while left:
            most, left = most + 1, left & (left - 1)
    if bearers < 2:  # a name needs another token to vouch for it
        most = 0
    while 2 * size < 3 * most:
        size *= 2
    names.mask = size - 1
    memset(reserve(&names.slots, size * sizeof(Name)), 0, size * sizeof(Name))
    for at in range(count if most else 0):
        profile = profiles[at]
        left = profile.names
        if not left or not profile.shape & CAPITAL or is_initial(tokens, 0, at):
            continue
        while left:
            option = &profile.options[lowest_bit(left)]
            left &= left - 1
            name = slot_of(names, option.lemma)
            if not name.lemma:
                name.lemma, name.spelling = option.lemma, profile.form
            name.varied |= name.spelling != profile.form
            name.capitals += is_last_of_lemma(profile, option.lemma, left)
            name.seen |= option.evidence
    for at in range(count if most else 0):
        name = slot_of(names, profiles[at].stem)
        name.plain += profiles[at].shape & (WORD | CAPITAL) == WORD
    return 0


cdef void mark_names(const Names* names, Cell* cell) noexcept nogil:
    """A lemma is a name if another token has it as one, and it is capitalised more often than not."""
    cdef uint64_t left = cell.profile.names, bit
    cdef const Name* name
    while left:
        bit = left & (~left + 1)
        name = slot_of(names, cell.profile.options[lowest_bit(left)].lemma)
        left ^= bit
        if name.capitals > name.plain and name.capitals > (not cell.initial):
            cell.named |= bit
            if name.varied or name.spelling != cell.profile.form:
                cell.varied |= bit


cdef uint64_t seen_as(const Names* names, const Cell* cell, uint64_t readings, int32_t evidence) noexcept nogil:
    """Those of the readings whose lemma has passed an evidence test."""
    cdef uint64_t found = 0
    while readings:
        if slot_of(names, cell.profile.options[lowest_bit(readings)].lemma).seen >> evidence & 1:
            found |= readings & (~readings + 1)
        readings &= readings - 1
    return found
