"""Cuts a text into tokens.

The scan knows shapes only. Whether a dot or an ending belongs to a word, it asks the standard net.
"""

from libc.stdint cimport uint8_t, uint32_t

from eustime_fst.core.analyser.reading_kinds cimport ABBREVIATION, ATTRIBUTIVE
from eustime_fst.core.analyser.respelling cimport is_typeset, word_at
from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.letters cimport (
    SOFT_HYPHEN, as_utf8, is_alphanumeric, is_attached, is_digit, is_hyphen, is_letter, is_lower, is_space, is_upper,
)
from eustime_fst.core.base.memory cimport Buffer, Text, extend
from eustime_fst.core.text.tokens cimport GLUED, LINE_BREAK, PARAGRAPH, SPACE, Token, mark_of
from eustime_fst.core.text.waiting_words cimport Waiting, ask, read_last, room_for

cdef enum:
    #: No abbreviation, and no name before an @, is longer: it bounds the lookahead.
    LONGEST_PREFIX = 64


cdef inline bint is_roman(uint32_t c) noexcept nogil:
    return c == c"I" or c == c"V" or c == c"X" or c == c"L" or c == c"C" or c == c"M" or c == c"D"


cdef inline bint is_break(uint32_t c) noexcept nogil:
    return c == c"\n" or c == c"\r" or c == 0x85 or c == 0x2028


cdef uint32_t skip_blanks(const uint32_t* text, uint32_t at) noexcept nogil:
    while text[at] == c" " or text[at] == c"\t" or text[at] == 0xA0 or text[at] == 0x202F:
        at += 1
    return at


cdef uint32_t across_line(const uint32_t* text, uint32_t hyphen) noexcept nogil:
    """Where a word goes on after a hyphen at the end of a line, or 0."""
    cdef uint32_t at = skip_blanks(text, hyphen + 1)
    if not is_break(text[at]):
        return 0
    at = skip_blanks(text, at + 1 + (text[at] == c"\r" and text[at + 1] == c"\n"))
    return at if is_letter(text[at]) and (is_lower(text[at]) or is_upper(text[hyphen - 1])) else 0


cdef uint32_t end_of_run(const uint32_t* text, uint32_t start) noexcept nogil:
    """The end of the letters and digits from `start`, with the marks that join them."""
    cdef uint32_t at = start, c, before, ahead
    while True:
        while is_alphanumeric(text[at]) or is_attached(text[at]):
            at += 1
        c, before = text[at], text[at - 1]
        if c == c" ":
            return at
        if is_hyphen(c) and is_alphanumeric(text[at + 1]):
            at += 1
        elif is_digit(before) and is_digit(text[at + 1]) and c in (c".", c",", c":", c"/", c"'", 0x2019):
            at += 1
        elif c in (c"'", 0x2019, 0x92) and is_letter(text[at + 1]):
            at += 1
        elif c == c"/" and is_digit(before) and is_roman(text[at + 1]):  # 1983/III/07
            ahead = at + 1
            while is_roman(text[ahead]) and ahead < at + 5:
                ahead += 1
            if text[ahead] != c"/" or not is_digit(text[ahead + 1]):
                return at
            at = ahead + 1
        elif (is_hyphen(c) or is_break(c)) and is_letter(text[start]):
            ahead = across_line(text, at) if is_hyphen(c) else across_line(text, at - 1) if before == SOFT_HYPHEN else 0
            if not ahead:
                return at
            at = ahead
        else:
            return at


cdef inline bint is_closing(uint32_t c) noexcept nogil:
    return c == c")" or c == c"]" or c == c'"' or c == 0xBB or c == 0x201D


cdef int with_ending(WordCache word_cache, const uint32_t* text, uint32_t mark) except -1 nogil:
    """Where a word that is followed by a mark ends: at the mark, or after an ending that follows it."""
    cdef uint32_t first = mark + 1 + (text[mark + 1] == c"-"), at = first
    while is_lower(text[at]) and at < mark + LONGEST_PREFIX:
        at += 1
    if at == first or is_alphanumeric(text[at]) or word_cache.standard_roles(text + mark, at - mark) < 0:
        return mark
    return at


cdef int is_declined(WordCache word_cache, const uint32_t* text, uint32_t start, uint32_t end) except -1 nogil:
    """Whether an address without a path has an ending, and so is analysed like a word."""
    cdef uint32_t at, mark = 0
    for at in range(start, end):
        if text[at] == c"/":
            return False
        if text[at] == c"-" or is_closing(text[at]):
            mark = at
    return mark > 0 and with_ending(word_cache, text, mark) == <int>end


cdef uint32_t end_of_address(const uint32_t* text, uint32_t at) noexcept nogil:
    while not is_space(text[at]) and text[at] not in (c"<", c">", c'"', 0xAB, 0xBB, 0x201C, 0x201D):
        at += 1
    while not is_alphanumeric(text[at - 1]) and text[at - 1] != c"/":
        at -= 1
    return at


cdef int address(WordCache word_cache, const uint32_t* text, uint32_t start, uint32_t end) except -1 nogil:
    """The end of the web or e-mail address that starts with the run from `start` to `end`, or 0."""
    cdef uint32_t at = end, last = end
    if text[end] == c":" and text[end + 1] == c"/" and text[end + 2] == c"/" and is_alphanumeric(text[end + 3]):
        return end_of_address(text, end)
    while at < start + LONGEST_PREFIX and (is_alphanumeric(text[at]) or text[at] in (c".", c"_", c"+", c"-")):
        if text[at] == c"." and is_letter(text[at + 1]):
            last = at + 1
        at += 1
    if text[at] == c"@" and is_alphanumeric(text[at + 1]):
        return end_of_address(text, at)
    if last == end or text[end] != c"." or end - start < 3 or not is_letter(text[start]):
        return 0
    if end - start == 3 and (text[start] | 32) == (text[start + 1] | 32) == (text[start + 2] | 32) == c"w":
        return end_of_address(text, end)
    at = last
    while is_lower(text[at]):
        at += 1
    # A bare domain has an ending after a hyphen, or ends in two or three letters that are no word and no ending.
    if at - last >= 2 and text[at] == c"-" and with_ending(word_cache, text, at) > <int>at:
        return end_of_address(text, at)
    if 2 <= at - last <= 3 and not is_alphanumeric(text[at]) and word_cache.standard_roles(text + last, at - last) < 0:
        if word_cache.standard_roles(text + start, at - start) < 0:
            return end_of_address(text, at)
    return 0


cdef bint expects_ordinal(const Buffer* tokens, uint8_t gap) noexcept nogil:
    """Whether a short number and a dot here are an ordinal even before a capital."""
    if gap >= LINE_BREAK:
        return True
    cdef const Token* before = <const Token*>(tokens.data + tokens.size) - 1
    return gap == SPACE and (before.word.roles & ATTRIBUTIVE != 0 or mark_of(before) == c".")


cdef int with_dot(WordCache word_cache, const uint32_t* text, uint32_t start, uint32_t dot, bint ordinal) except -1 nogil:
    """Where a run that is followed by a dot ends: at the dot, or after it and any ending."""
    cdef uint32_t at = dot, last = dot, following = skip_blanks(text, dot + 1), after = text[following]
    cdef bint digits = True, roman = True
    cdef int roles
    if text[dot + 1] == c"." and text[dot + 2] == c".":
        return dot
    if is_break(after):
        after = text[skip_blanks(text, following + 1 + (after == c"\r" and text[following + 1] == c"\n"))]
    # Abbreviations, dotted acronyms and ordinals with endings: the longest that the net knows.
    while text[at] == c"." and at < start + LONGEST_PREFIX:
        at += 1
        if is_letter(text[start]):
            roles = word_cache.standard_roles(text + start, at - start)
            if roles >= 0 and roles & ABBREVIATION:
                last = at
        if not is_letter(text[at + is_hyphen(text[at])]):
            break
        at += is_hyphen(text[at])
        while is_letter(text[at]) and at < start + LONGEST_PREFIX:
            at += 1
        if not is_letter(text[at]) and word_cache.standard_roles(text + start, at - start) >= 0:
            last = at
    if last > dot + 1 and not (is_upper(text[last]) and text[last + 1] == c"."):
        return last
    for at in range(start, dot):
        # 2.000. and 2000-2001. are ordinals only before lower case: a score often ends a sentence.
        digits &= is_digit(text[at]) or (at > start and text[at] in (c".", c"-") and is_lower(after))
        roman &= is_roman(text[at]) or (at > start and text[at] == c"-" and is_lower(after))
    if dot - start == 1 and is_upper(text[start]):  # an initial, or letters with dots
        at = dot + 1
        while is_upper(text[at]) and text[at + 1] == c".":
            at += 2
        if at > dot + 1 or is_letter(after) or after == c",":
            return at
    if digits or roman:
        if is_lower(after) or after in (c",", c"-") or (digits and ordinal and after):
            return dot + 1
        if roman and is_upper(after) and word_cache.standard_roles(text + start, dot + 1 - start) >= 0:
            return dot + 1
    # Before a capital, an abbreviation that is also a word is the word, and the end of a sentence.
    if last > dot and (is_lower(after) or is_digit(after) or word_cache.standard_roles(text + start, dot - start) < 0):
        return last
    return dot


cdef int scan(WordCache word_cache, const uint32_t* text, uint32_t length, Buffer* tokens, Waiting* waiting) except -1 nogil:
    """Add the text's tokens, some still waiting for their words. LOOKAHEAD zeros follow the text."""
    cdef uint32_t at = 0, end, c, found
    cdef uint8_t gap = PARAGRAPH
    cdef Word* word
    cdef bint ordinal
    cdef char* spelling
    while at < length:
        c = text[at]
        # Most tokens are a few plain letters before a space, which one pass can cut and spell.
        spelling, end = room_for(waiting, LONGEST_PREFIX), at
        while (text[end] | 32u) - 97u < 26u and end < at + LONGEST_PREFIX:
            spelling[end - at] = text[end]
            end += 1
        if end > at and text[end] == c" ":
            (<Token*>extend(tokens, sizeof(Token)))[0] = Token(NULL, at, end, 0, 0, 0, 0, gap, 0)
            ask(waiting, word_cache, tokens, Text(spelling, end - at))
            at, gap = end + 1, SPACE
            continue
        if is_space(c) or (gap and is_attached(c)):
            if c == 0x2029 or c == 12:
                gap = PARAGRAPH
            elif is_break(c) and not (c == c"\r" and text[at + 1] == c"\n"):
                gap = PARAGRAPH if gap >= LINE_BREAK else LINE_BREAK
            elif gap == GLUED:
                gap = SPACE
            at += 1
            continue
        end, found = at + 1, 0
        if is_alphanumeric(c) or (c == c"%" and is_digit(text[end])) or (c in (c"@", c"#") and gap and is_letter(text[end])):
            end = end_of_run(text, end)
            if text[end] != c" ":
                if text[end] in (c".", c":", c"@", c"_", c"+") and not is_space(text[end + 1]):
                    found = address(word_cache, text, at, end)
                if found:
                    end = with_ending(word_cache, text, found) if is_closing(text[found]) else found
                    found = not is_declined(word_cache, text, at, end)
                elif text[end] == c".":
                    ordinal = is_digit(c) and end - at <= 2
                    if ordinal:
                        read_last(waiting, word_cache, tokens)
                    end = with_dot(word_cache, text, at, end, ordinal and expects_ordinal(tokens, gap))
                elif text[end] == c"%" and is_digit(text[end - 1]) and c != c"%":
                    end = end_of_run(text, end + 1)
                elif is_closing(text[end]) and c not in (c"@", c"#") and (end - at > 2 or not is_lower(c)):
                    end = with_ending(word_cache, text, end)  # a letter or two in brackets are optional ones
            if c in (c"@", c"#"):
                found = end
        else:
            if c == c"." and text[end] == c"." and text[end + 1] == c".":
                while text[end] == c".":
                    end += 1
            while is_attached(text[end]):
                end += 1
        word = NULL
        if found or is_typeset(text, at, end):
            word = word_cache.word(text + at, end - at, True) if found else word_at(word_cache, text, at, end)
        (<Token*>extend(tokens, sizeof(Token)))[0] = Token(word, at, end, 0, 0, 0, 0, gap, 0)
        if word == NULL:
            ask(waiting, word_cache, tokens, as_utf8(text + at, end - at, room_for(waiting, end - at)))
        at, gap = end, GLUED
    return 0
