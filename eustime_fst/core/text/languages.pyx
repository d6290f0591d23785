"""Finds a document's foreign sentences, from what each word weighs. In doubt, a sentence is not foreign."""

from libc.stdint cimport int32_t

from eustime_fst.core.analyser.layers cimport AS_ADDRESS
from eustime_fst.core.analyser.reading_kinds cimport CAPITAL, UPPER, WORD
from eustime_fst.core.text.tokens cimport GLUED, LINE_BREAK, Sentence, Token

cdef enum:
    #: A word that weighs this much, either way, tells the language: it is more than an unknown word or a loan.
    TELLING = 4
    #: What the words against have to weigh: with a telling one among them, and with none.
    ENOUGH = 7
    ENOUGH_UNTOLD = 14
    #: And how many times as much as the words for, since a sentence may quote a long title.
    TIMES = 2
    #: What each side has to weigh for the language to change within a line, and times what speaks otherwise there.
    ENOUGH_TO_CUT = 12
    TIMES_TO_CUT = 5


cdef struct Weights:
    int32_t own
    int32_t against
    int32_t telling  # how many words against are


cdef inline int case_of(const Token* tokens, int32_t start, int32_t end, int32_t at) noexcept nogil:
    return tokens[at].word.shape & (CAPITAL | UPPER) if start <= at < end else 0


cdef bint is_in_name(const Token* tokens, int32_t start, int32_t end, int32_t at) noexcept nogil:
    """Whether a word has capitals of its own, or is one of one or two foreign words between two that have."""
    cdef int before = case_of(tokens, start, end, at - 1), after = case_of(tokens, start, end, at + 1)
    if tokens[at].word.shape & UPPER and tokens[at].word.form.size > 1:
        return not (before | after) & UPPER
    if tokens[at].word.shape & CAPITAL:
        return after == CAPITAL or (at > start and tokens[at - 1].word.shape & WORD != 0)
    if before == CAPITAL and not after and at + 1 < end and tokens[at + 1].word.clue <= -TELLING:
        after = case_of(tokens, start, end, at + 2)
    elif after == CAPITAL and not before and at > start and tokens[at - 1].word.clue <= -TELLING:
        before = case_of(tokens, start, end, at - 2)
    return before == after == CAPITAL


cdef inline void add_word(Weights* weights, const Token* tokens, int32_t start, int32_t end, int32_t at) noexcept nogil:
    cdef int32_t clue = tokens[at].word.clue
    weights.own += max(clue, 0)
    if clue < 0:
        clue = -1 if is_in_name(tokens, start, end, at) else clue
        weights.against -= clue
        weights.telling += clue <= -TELLING


cdef Weights weigh(const Token* tokens, int32_t start, int32_t end) noexcept nogil:
    cdef Weights weights = Weights(0, 0, 0)
    cdef int32_t at
    for at in range(start, end):
        add_word(&weights, tokens, start, end, at)
    return weights


cdef inline bint is_foreign(Weights weights) noexcept nogil:
    return weights.against >= (ENOUGH if weights.telling else ENOUGH_UNTOLD) and weights.against > TIMES * weights.own


cdef int32_t end_by_lines(const Token* tokens, int32_t start, int32_t end) noexcept nogil:
    """The start of the first line that is plainly in another language than those before it."""
    cdef int32_t line = start, at, side, known = 0
    cdef Weights weights
    for at in range(start + 1, end + 1):
        if at == end or tokens[at].gap >= LINE_BREAK:
            weights = weigh(tokens, line, at)
            side = -1 if is_foreign(weights) else weights.own >= TELLING + weights.against
            if side * known < 0:
                return line
            line, known = at, side or known
    return end


cdef inline int32_t plainness(int32_t own, int32_t other) noexcept nogil:
    return own - TIMES_TO_CUT * other if own >= ENOUGH_TO_CUT else -1


cdef int32_t end_by_capital(const Token* tokens, int32_t start, int32_t end) noexcept nogil:
    """The capital or address, if any, that best divides a plainly foreign stretch from one that plainly is not."""
    cdef Weights whole = weigh(tokens, start, end), left = Weights(0, 0, 0)
    cdef int32_t at, own, against, score, best = -1, cut = end
    for at in range(start + 1, end if min(whole.own, whole.against) >= ENOUGH_TO_CUT else start):
        add_word(&left, tokens, start, end, at - 1)
        if tokens[at].gap != GLUED and (tokens[at].word.shape & CAPITAL or tokens[at].word.way == AS_ADDRESS):
            own, against = whole.own - left.own, whole.against - left.against
            score = max(
                min(plainness(left.own, left.against), plainness(against, own)),
                min(plainness(left.against, left.own), plainness(own, against)),
            )
            if score > best:
                best, cut = score, at
    return cut


cdef int32_t end_of_language(const Token* tokens, int32_t start, int32_t end) noexcept nogil:
    """Where a sentence ends if the language changes within it: headings and posts often have no final stop."""
    cdef int32_t at, against = 0
    for at in range(start, end):
        against -= min(tokens[at].word.clue, 0)
    return end if against < ENOUGH else end_by_capital(tokens, start, end_by_lines(tokens, start, end))


cdef void find_foreign(const Token* tokens, Sentence* sentences, int32_t count) noexcept nogil:
    """A sentence that only leans against the language is foreign beside one that is."""
    cdef int32_t at
    cdef Weights weights
    for at in range(count):
        weights = weigh(tokens, sentences[at].start, sentences[at].end)
        sentences[at].leans = weights.against > 1 + TIMES_TO_CUT * weights.own
        sentences[at].foreign = is_foreign(weights) or (at > 0 and sentences[at].leans and sentences[at - 1].foreign)
    for at in range(count - 2, -1, -1):
        if sentences[at].leans and sentences[at + 1].foreign:
            sentences[at].foreign = True
