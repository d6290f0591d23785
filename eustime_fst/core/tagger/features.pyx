"""The chooser's features. All are hashes of strings, so weights outlive changes to the grammar.

Changing a feature here or in features.pxd needs a new VERSION in tagger/weights.py.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from eustime_fst.core.analyser.reading_kinds cimport ACRONYM, COMPOUND, DERIVED, NAME, RARE, TagSet
from eustime_fst.core.analyser.word_cache cimport MAX_READINGS, Reading, Word
from eustime_fst.core.base.int_tables cimport row_size
from eustime_fst.core.base.memory cimport Arena, Text, allocate, has_bit, lowest_bit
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


cdef Profile* new_profile(Constraints constraints, const Word* word, Arena* arena) except NULL nogil:
    cdef Profile* profile = <Profile*>allocate(arena, sizeof(Profile) + word.count * sizeof(Option))
    cdef uint32_t[VIEW_COUNT] views
    cdef uint32_t[MAX_READINGS] columns, coarse, fine
    cdef const Reading* reading
    cdef const TagSet* tags
    cdef Option* option
    cdef int at, index, common = 0
    cdef uint32_t upos, held, bits
    profile.options, profile.sure_views = <Option*>(profile + 1), 0xFF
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
        option.lemma = <uint32_t>reading.lemma.hash | 1
        option.labels[LEXICAL] = pair(upos, option.lemma)
        for index in range(at + 1):
            if columns[index] == columns[at] and word.readings[index].lemma == reading.lemma:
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
    profile.form, profile.stem = word.hash, profile.options[0].lemma
    profile.ending, profile.shape = ending_of(word.form, 3), word.shape
    profile.coarse, profile.fine = set_hash(coarse, common), set_hash(fine, common)
    return profile


cdef int word_features(Constraints constraints, const Word* word, int number, uint32_t* out) noexcept nogil:
    """Write what the word alone says of one of its readings, and return how many features that is."""
    cdef const Profile* profile = <const Profile*>word.profile
    cdef const Reading* reading = &word.readings[number]
    cdef const TagSet* tags = reading.kind.tags
    cdef const uint32_t* labels = profile.options[number].labels
    cdef Text lemma = reading.lemma.text
    cdef uint32_t coarse = labels[COARSE], fine = labels[FINE], lexical = labels[LEXICAL]
    cdef uint32_t source = pair(reading.layer | word.readings[0].layer << 2 | (tags.roles & RARE) << 4, word.shape)
    cdef uint32_t cut = word.form.size - lemma.size, capital = lemma.size and 65 <= lemma.data[0] <= 90
    cdef int count = 17, at
    out[0] = salted(fine, 100)
    out[1] = salted(tags.hash, 101)
    out[2] = salted(lexical, 102)
    out[3] = salted(lexical, 103) + coarse
    out[4] = salted(lexical, 104) + fine
    out[5] = salted(profile.form, 105) + pair(lexical, fine)
    out[6] = salted(profile.fine, 106) + fine
    out[7] = salted(profile.coarse, 107) + coarse
    out[8] = salted(ending_of(word.form, 2), 108) + fine
    out[9] = salted(profile.ending, 109) + fine
    out[10] = salted(ending_of(word.form, 4), 110) + fine
    out[11] = salted(source, 111) + coarse
    out[12] = salted(pair(source, reading.cost + 1024 * capital), 112)
    out[13] = salted(pair(reading.layer, cut), 113) + fine
    out[14] = salted(pair(ending_of(lemma, 3), reading.layer), 114) + coarse
    out[15] = salted(pair(word.shape, capital), 115) + lexical
    out[16] = salted(pair(tags.written_count - tags.kept_count, tags.roles & (RARE | NAME | ACRONYM | DERIVED | COMPOUND)), 116)
    if reading.layer:  # the lemma is not in the lexicon as it is written
        out[17] = salted(pair(ending_of(lemma, 1), capital), 117)
        out[18] = salted(pair(ending_of(lemma, 2), capital), 118)
        out[19] = salted(pair(ending_of(lemma, 3), capital), 119)
        out[20] = salted(pair(ending_of(lemma, 4), capital), 120)
        out[21] = salted(pair(min(lemma.size, 12u), capital), 121)
        out[22] = salted(pair(ending_of(word.form, min(cut + 1, 4u)), cut), 122)
        count = 23
    for at in range(min(tags.kept_count, MAX_WORD_FEATURES - count)):
        out[count + at] = salted(constraints.tag_hashes[tags.kept[at]], 130)
    return min(count + tags.kept_count, MAX_WORD_FEATURES)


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
