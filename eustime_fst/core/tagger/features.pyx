"""The chooser's features. All are hashes of strings, so weights outlive changes to the grammar.

Changing a feature here or in features.pxd needs a new VERSION in tagger/weights.py.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from eustime_fst.core.analyser.reading_kinds cimport ACRONYM, COMPOUND, DERIVED, NAME, RARE, TagSet
from eustime_fst.core.analyser.words cimport MAX_READINGS, Reading, Word
from eustime_fst.core.base.int_tables cimport row_size
from eustime_fst.core.base.memory cimport Arena, Text, allocate, has_bit, keep, lowest_bit
from eustime_fst.core.tagger.constraints cimport Constraints
from eustime_fst.core.tagger.tagging_state cimport (
    AGREEMENT_VIEW, BOUNDARY_VIEW, CLASS_VIEW, CLAUSE_VIEW, COARSE, FINE, INFLECTION_VIEW, LEXICAL, SUBJECT_VIEW,
    VERB_VIEW, VIEW_COUNT, Cell, Option, Profile,
)
from eustime_fst.core.tagger.weights cimport pair, salted


cdef uint32_t ending_of(Text text, uint32_t size) noexcept nogil:
    """The last bytes, at most four, without their ASCII letter case."""
    cdef uint32_t at, value = 0
    for at in range(text.size - min(size, text.size), text.size):
        value = value << 8 | <uint8_t>text.data[at] | 32
    return pair(value, size)


cdef uint32_t set_hash(const uint32_t* values, int count) noexcept nogil:
    """The same for any order, and with any repeats."""
    cdef uint32_t total = 0
    cdef int at, earlier
    for at in range(count):
        for earlier in range(at):
            if values[earlier] == values[at]:
                break
        else:
            total += values[at]
    return pair(total, 1)


cdef Profile* shared_profile(Constraints constraints, const Word* word, Arena* arena) except NULL nogil:
    """What follows from the kinds of a word's readings. Its twins and lexical labels lack the lemmas."""
    cdef Profile* profile = <Profile*>allocate(arena, sizeof(Profile) + word.count * sizeof(Option))
    cdef uint32_t[VIEW_COUNT] views
    cdef uint32_t[MAX_READINGS] columns, coarse, fine
    cdef const Reading* reading
    cdef const TagSet* tags
    cdef Option* option
    cdef int at, index, common = 0
    cdef uint32_t upos, held, bits
    profile.options, profile.sure_views, profile.count = <Option*>(profile + 1), 0xFF, word.count
    for at in range(word.count):
        reading, option, held = &word.readings[at], &profile.options[at], 0
        tags = reading.kind.tags
        memset(views, 0, sizeof(views))
        for index in range(tags.kept_count):
            bits = constraints.views.values[tags.kept[index]]
            held |= bits
            while bits:
                views[lowest_bit(bits)] += <uint32_t>constraints.tag_hashes[tags.kept[index]]
                bits &= bits - 1
        upos, columns[at] = reading.kind.upos_hash, columns_of(reading)
        option.labels[COARSE] = pair(upos, views[CLASS_VIEW] + (held >> INFLECTION_VIEW & 1))
        option.labels[FINE] = pair(option.labels[COARSE], views[INFLECTION_VIEW])
        option.labels[LEXICAL], option.layer = upos, reading.layer
        for index in range(at + 1):
            if columns[index] == columns[at]:
                option.twins |= <uint64_t>1 << index
                profile.options[index].twins |= <uint64_t>1 << at
        profile.readings |= <uint64_t>1 << at
        if tags.roles & (NAME | ACRONYM):
            profile.names |= <uint64_t>1 << at
            for index in range(row_size(&constraints.evidence, 0)):
                option.evidence |= <uint32_t>has_bit(reading.kind.passes, constraints.evidence.values[index]) << index
        # Rare readings would split the classes of words that behave alike.
        if at == 0 or not tags.roles & RARE:
            coarse[common], fine[common] = option.labels[COARSE], pair(option.labels[FINE], views[CLAUSE_VIEW])
            common += 1
            profile.views |= held
            profile.sure_views &= held
            if not profile.agreement:
                profile.agreement = views[AGREEMENT_VIEW]
    profile.coarse, profile.fine, profile.shape = set_hash(coarse, common), set_hash(fine, common), word.shape
    return profile


cdef Profile* own_profile(const Word* word, Arena* arena) except NULL nogil:
    cdef Profile* profile = <Profile*>keep(arena, word.kinds.profile, sizeof(Profile) + word.count * sizeof(Option))
    cdef Option* option
    cdef uint64_t left
    cdef int at
    profile.options, profile.serial = <Option*>(profile + 1), 0
    for at in range(word.count):
        option = &profile.options[at]
        option.lemma, left = <uint32_t>word.readings[at].lemma.hash | 1, option.twins
        option.labels[LEXICAL] = pair(option.labels[LEXICAL], option.lemma)
        while left:
            option.twins ^= <uint64_t>(word.readings[lowest_bit(left)].lemma != word.readings[at].lemma) << lowest_bit(left)
            left &= left - 1
    profile.form, profile.stem, profile.ending = word.hash, profile.options[0].lemma, ending_of(word.form, 3)
    return profile


cdef inline uint32_t source_of(const Word* word, const Reading* reading) noexcept nogil:
    return pair(reading.layer | word.readings[0].layer << 2 | reading.rare << 4, word.shape)


cdef int shared_features(Constraints constraints, const Word* word, int number, uint32_t* out) noexcept nogil:
    """Write what the kinds of a word's readings say of one of them, and return how many features that is."""
    cdef const Profile* profile = <const Profile*>word.kinds.profile
    cdef const Reading* reading = &word.readings[number]
    cdef const TagSet* tags = reading.kind.tags
    cdef uint32_t coarse = profile.options[number].labels[COARSE], fine = profile.options[number].labels[FINE]
    cdef int count = min(tags.kept_count, MAX_WORD_FEATURES - (23 if reading.layer else 17)), at
    out[0] = salted(fine, 100)
    out[1] = salted(tags.hash, 101)
    out[2] = salted(profile.fine, 106) + fine
    out[3] = salted(profile.coarse, 107) + coarse
    out[4] = salted(source_of(word, reading), 111) + coarse
    out[5] = salted(pair(tags.written_count - tags.kept_count, tags.roles & (RARE | NAME | ACRONYM | DERIVED | COMPOUND)), 116)
    for at in range(count):
        out[6 + at] = salted(constraints.tag_hashes[tags.kept[at]], 130)
    return 6 + count


cdef int own_features(const Word* word, int number, uint32_t* out) noexcept nogil:
    """The same for what its spelling and its lemma say."""
    cdef const Profile* profile = <const Profile*>word.profile
    cdef const Reading* reading = &word.readings[number]
    cdef const uint32_t* labels = profile.options[number].labels
    cdef Text lemma = reading.lemma.text
    cdef uint32_t coarse = labels[COARSE], fine = labels[FINE], lexical = labels[LEXICAL]
    cdef uint32_t cut = word.form.size - lemma.size, capital = lemma.size and 65 <= lemma.data[0] <= 90
    out[0] = salted(lexical, 102)
    out[1] = salted(lexical, 103) + coarse
    out[2] = salted(lexical, 104) + fine
    out[3] = salted(profile.form, 105) + pair(lexical, fine)
    out[4] = salted(ending_of(word.form, 2), 108) + fine
    out[5] = salted(profile.ending, 109) + fine
    out[6] = salted(ending_of(word.form, 4), 110) + fine
    out[7] = salted(pair(source_of(word, reading), reading.cost + 1024 * capital), 112)
    out[8] = salted(pair(reading.layer, cut), 113) + fine
    out[9] = salted(pair(ending_of(lemma, 3), reading.layer), 114) + coarse
    out[10] = salted(pair(word.shape, capital), 115) + lexical
    if not reading.layer:
        return 11
    # The lemma is not in the lexicon as it is written.
    out[11] = salted(pair(ending_of(lemma, 1), capital), 117)
    out[12] = salted(pair(ending_of(lemma, 2), capital), 118)
    out[13] = salted(pair(ending_of(lemma, 3), capital), 119)
    out[14] = salted(pair(ending_of(lemma, 4), capital), 120)
    out[15] = salted(pair(min(lemma.size, 12u), capital), 121)
    out[16] = salted(pair(ending_of(word.form, min(cut + 1, 4u)), cut), 122)
    return 17


cdef int word_features(Constraints constraints, const Word* word, int number, uint32_t* out) noexcept nogil:
    """Both: all that the word alone says."""
    cdef int count = own_features(word, number, out)
    return count + shared_features(constraints, word, number, out + count)


cdef void look_afar(Cell* cells, int32_t count) noexcept nogil:
    """Tell each token of the nearest verbs on both sides, and whether its clause has a sure subject."""
    cdef uint32_t verb = 0, finite = 0, lemma = 0, subject = 0
    cdef const Profile* profile
    cdef int32_t at
    for at in range(count):
        profile = cells[at].profile
        cells[at].verb_before, cells[at].finite_before, cells[at].subjects = verb, finite, subject
        if profile.sure_views >> BOUNDARY_VIEW & 1:
            verb = finite = subject = 0
        elif profile.agreement:
            # The word before a finite verb tells whether its main verb is still to come.
            verb, finite, subject = profile.coarse, pair(profile.agreement, cells[at - 1].profile.coarse), 0
            verb = pair(verb, cells[at - 1].profile.coarse)
        elif profile.views >> VERB_VIEW & 1:
            verb = profile.coarse
        subject |= profile.sure_views >> SUBJECT_VIEW & 1
    verb = finite = subject = 0
    for at in range(count - 1, -1, -1):
        profile = cells[at].profile
        cells[at].verb_after, cells[at].finite_after, cells[at].verb_lemma = verb, finite, lemma
        cells[at].subjects |= subject << 1
        if profile.sure_views >> BOUNDARY_VIEW & 1:
            verb, lemma, subject = 0, 0, subject | 2
        elif profile.agreement:
            verb, finite, lemma, subject = profile.coarse, profile.agreement, profile.stem, 0
        elif profile.views >> VERB_VIEW & 1:
            verb, lemma = pair(profile.coarse, cells[at + 1].profile.agreement != 0), profile.stem
        subject |= profile.sure_views >> SUBJECT_VIEW & 1
