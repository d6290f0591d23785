from libc.stdint cimport int32_t, uint32_t

from eustime_fst.core.analyser.words cimport Reading, Word
from eustime_fst.core.base.memory cimport Arena, Text
from eustime_fst.core.tagger.constraints cimport Constraints
from eustime_fst.core.tagger.tagging_state cimport Cell, Profile
from eustime_fst.core.tagger.weights cimport pair, salted

cdef enum:
    MAX_WORD_FEATURES = 64
    # How many contexts go with each label of tagging_state.pxd.
    COARSE_CONTEXTS = 14
    FINE_CONTEXTS = 8
    LEXICAL_CONTEXTS = 4
    EDGE_FEATURES = 4


cdef struct Contexts:
    uint32_t coarse[COARSE_CONTEXTS]
    uint32_t fine[FINE_CONTEXTS]
    uint32_t lexical[LEXICAL_CONTEXTS]


cdef uint32_t ending_of(Text text, uint32_t size) noexcept nogil
cdef Profile* shared_profile(Constraints constraints, const Word* word, Arena* arena) except NULL nogil
cdef Profile* own_profile(const Word* word, Arena* arena) except NULL nogil
cdef int shared_features(Constraints constraints, const Word* word, int reading, uint32_t* out) noexcept nogil
cdef int own_features(const Word* word, int reading, uint32_t* out) noexcept nogil
cdef int word_features(Constraints constraints, const Word* word, int reading, uint32_t* out) noexcept nogil
cdef void look_afar(Cell* cells, int32_t count) noexcept nogil


cdef inline uint32_t columns_of(const Reading* reading) noexcept nogil:
    return pair(reading.kind.upos_hash, reading.kind.feats_hash)


cdef inline void contexts_of(const Cell* cell, Contexts* out) noexcept nogil:
    """What stands round a token, whatever is chosen there."""
    cdef const Profile* own = cell.profile
    cdef const Profile* left = (cell - 1).profile
    cdef const Profile* right = cell[1].profile
    out.coarse[0] = salted(left.form, 1)
    out.coarse[1] = salted(right.form, 2)
    out.coarse[2] = salted(left.fine, 3)
    out.coarse[3] = salted(right.fine, 4)
    out.coarse[4] = salted((cell - 2).profile.coarse, 5)
    out.coarse[5] = salted(cell[2].profile.coarse, 6)
    out.coarse[6] = salted(left.ending, 7)
    out.coarse[7] = salted(right.ending, 8)
    out.coarse[8] = salted(left.shape | own.shape << 8 | right.shape << 16 | cell.initial << 24, 9)
    out.coarse[9] = salted(cell.verb_after, 10)
    out.coarse[10] = salted(cell.verb_before, 11)
    out.coarse[11] = salted(cell.finite_before, 12)
    out.coarse[12] = salted(cell[2].profile.form, 13)
    out.coarse[13] = salted(pair(cell.verb_after, left.stem), 14)
    out.fine[0] = salted(right.coarse, 20)
    out.fine[1] = salted(right.stem, 21)
    out.fine[2] = salted(left.stem, 22)
    out.fine[3] = salted(cell.finite_after, 23)
    out.fine[4] = salted(cell.finite_after + cell.subjects, 24)
    out.fine[5] = salted(cell.finite_before + (cell.finite_after != 0), 25)
    out.fine[6] = salted(pair(right.form, cell[2].profile.fine), 26)
    out.fine[7] = salted(cell.verb_lemma, 27)
    out.lexical[0] = salted(right.stem, 30)
    out.lexical[1] = salted(left.stem, 31)
    out.lexical[2] = salted(right.coarse, 32)
    out.lexical[3] = salted(cell.initial, 33)


cdef inline uint32_t name_feature(const Cell* cell, int reading) noexcept nogil:
    """What the document says of a reading of a word that could be a name."""
    cdef uint32_t state = (cell.named >> reading & 1) | (cell.varied >> reading & 1) << 1
    state |= (cell.named != 0) << 2 | (cell.varied != 0) << 3 | (cell.profile.names >> reading & 1) << 4
    return salted(pair(state | cell.initial << 5, cell.profile.options[reading].layer), 40)


cdef inline void edge_features(const uint32_t* left, const uint32_t* right, uint32_t* out) noexcept nogil:
    """Of two neighbouring readings, given their labels."""
    out[0] = salted(left[0], 50) + right[0]
    out[1] = salted(left[1], 51) + right[1]
    out[2] = salted(left[2], 52) + right[1]
    out[3] = salted(left[1], 53) + right[2]
