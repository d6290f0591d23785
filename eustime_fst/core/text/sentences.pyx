"""Finds where sentences end."""

from libc.stdint cimport int32_t, uint32_t

from eustime_fst.core.analyser.reading_kinds cimport ABBREVIATION, CAPITAL, MARK, NUMBER, SENTENCE_FINAL, WORD
from eustime_fst.core.text.tokens cimport GLUED, PARAGRAPH, Token, mark_of

cdef enum:
    #: A text without punctuation is cut at this many tokens, which bounds the work on one sentence.
    LONGEST_SENTENCE = 1000
    ELLIPSIS = 0x2026


cdef uint32_t terminal(const Token* token) noexcept nogil:
    """The mark by which a token could end a sentence, or 0."""
    cdef uint32_t mark
    if not token.word.shape & MARK:
        return ELLIPSIS if token.word.roles & SENTENCE_FINAL and token.word.roles & ABBREVIATION else 0
    mark = mark_of(token)
    if not mark and token.word.form.data[0] == c".":
        return ELLIPSIS
    return mark if mark in (c".", c"?", c"!", c":", ELLIPSIS) else 0


cdef bint closes(const Token* token) noexcept nogil:
    return mark_of(token) in (c")", c"]", c'"', c"'", 0xBB, 0x2019, 0x201D)


cdef int32_t sentence_end(const Token* tokens, int32_t start, int32_t limit) noexcept nogil:
    """The end of the sentence that starts at `start`, in a document that ends at `limit`."""
    cdef int32_t at = start, ahead
    cdef uint32_t mark
    limit = min(limit, start + LONGEST_SENTENCE)
    while at < limit:
        if at > start and tokens[at].gap == PARAGRAPH:
            return at
        mark = terminal(&tokens[at])
        at += 1
        if not mark:
            continue
        while mark != c":" and at < limit and tokens[at].gap == GLUED:
            if terminal(&tokens[at]) and tokens[at].word.shape & MARK:
                mark = terminal(&tokens[at])
            elif not closes(&tokens[at]):
                break
            at += 1
        if at == limit or mark_of(&tokens[at]) in (c",", c";", c":", c"."):
            continue
        # A colon set off by spaces between two numbers belongs to a clock time or a ratio.
        if mark == c":" and at - 2 >= start and tokens[at - 1].gap != GLUED:
            if tokens[at - 2].word.shape & tokens[at].word.shape & NUMBER:
                continue
        ahead = at
        while ahead + 1 < min(limit, at + 3) and tokens[ahead].word.shape & MARK:
            ahead += 1
        # Lower case goes on with the sentence after any mark but a plain full stop.
        if tokens[ahead].word.shape & (WORD | CAPITAL) != WORD or mark_of(&tokens[at - 1]) == c".":
            return at
    return limit
