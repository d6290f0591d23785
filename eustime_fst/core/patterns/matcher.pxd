cimport cython
from libc.stdint cimport int32_t, uint64_t

from eustime_fst.core.base.int_tables cimport Rows
from eustime_fst.core.base.memory cimport Arena, Buffer, has_bit
from eustime_fst.core.patterns.token_tests cimport TokenTests
from eustime_fst.core.text.tokens cimport Sentence, Token

cdef enum:
    # What an arc does, as in grammar/compiler/syntax/patterns.py.
    CHOSEN = 0
    ANY = 1
    ALL = 2
    CHUNK = 3
    OPEN = 4
    CLOSE = 5
    START = 6
    END = 7
    TOUCHING = 8

    # Contexts: bit 0 negates, bit 1 looks left.
    NEGATED = 1
    LEFTWARD = 2

    REACH = 63  # tokens in a match, so that the places seen in a state fit in 64 bits
    MAX_MARKS = 256
    MAX_VISITS = 512  # states on one path: room for its tokens, marks and anchors


cdef struct Mark:
    int32_t action  # OPEN, CLOSE or CHUNK
    int32_t what    # a capture's name, or a chunk
    int32_t place


cdef struct Chunk:
    int32_t rule
    int32_t start
    int32_t end
    int32_t next_opening  # as Token.opens
    int32_t next_closing
    int32_t first_mark
    int32_t mark_count


cdef struct Capture:
    int32_t start
    int32_t end
    int32_t chunk  # if it is exactly one, else -1


cdef struct Seen:
    uint64_t run
    uint64_t places


cdef struct Visit:  # to a state on the present path. The search does not call itself, to spare the stack.
    const int32_t* arc  # the next to try
    const int32_t* last
    int32_t place
    int32_t depth       # the marks so far
    int32_t link        # the next chunk to try for that arc, or -1 before the first


cdef struct Run:
    uint64_t number
    int32_t rule     # -1 in a context, where the first end will do
    int32_t origin
    int32_t step     # 1, or -1 for a left context
    int32_t limit
    int32_t best


cdef class Patterns:
    cdef object sections
    cdef Arena arena
    cdef TokenTests tests
    cdef readonly list captures
    cdef Rows states, rules, levels, chunk_tests, followers
    cdef uint64_t* accepts    # for each chunk test, a bit for each rule whose chunks have its labels
    cdef uint64_t* starts     # for each rule, a bit for each rule that its chunks can start
    cdef uint64_t* by_any     # the rules that ask any reading of their first two tokens, not the chosen one
    cdef uint64_t* before_chunks  # those in which a chunk can follow the first token or chunk
    cdef uint64_t* lone_chunks    # those that one chunk can match
    cdef uint64_t* unindexed      # those that are tried at every chunk that can start them
    cdef uint64_t* feeds      # for each rule, the levels of those rules


@cython.final
cdef class Matcher:
    cdef Patterns patterns
    cdef Arena arena
    cdef Token* tokens
    cdef Sentence* sentences
    cdef int32_t sentence_count
    cdef Sentence* sentence
    cdef Buffer chunks, marks
    cdef Seen* seen
    cdef Visit* visits  # a rule's, then its context's
    cdef uint64_t runs
    cdef int32_t best_count
    cdef int32_t muted, unbound  # for trials: a rule that never matches, and one that needs no context
    cdef Mark trail[MAX_MARKS]
    cdef Mark best[MAX_MARKS]

    cdef int run_level(self, int32_t level, int32_t sentence) except -1 nogil
    cdef inline uint64_t seconds(self, int32_t place, int32_t word) noexcept nogil
    cdef inline uint64_t openings(self, int32_t place, int32_t word) noexcept nogil
    cdef int32_t match_at(self, int32_t level, int32_t place) except -1 nogil
    cdef int add_chunk(self, int32_t rule, int32_t start, int32_t end, const Mark* marks, int32_t count) except -1 nogil
    cdef bint contexts_hold(self, int32_t rule, int32_t place, int32_t side) noexcept nogil
    cdef inline bint enter(self, Run* run, Visit* visit, int32_t state, int32_t place, int32_t depth) noexcept nogil
    cdef void walk(self, Run* run, int32_t state) noexcept nogil


cdef inline bint passes(const Token* token, int32_t mode, int32_t test) noexcept nogil:
    cdef int at
    if mode == CHOSEN:
        return has_bit(token.word.readings[token.chosen].kind.passes, test)
    if mode == ANY:
        return has_bit(token.word.kinds.passes, test)
    for at in range(token.word.count):
        if not has_bit(token.word.readings[at].kind.passes, test):
            return False
    return True


cdef inline Capture capture_at(const Mark* marks, int32_t count, const Chunk* chunks) noexcept nogil:
    """What the first of some marks opens."""
    cdef Capture capture = Capture(marks.place, marks.place, -1)
    cdef int32_t at, depth = 0
    for at in range(count):
        capture.end = marks[at].place
        if marks[at].action != CHUNK:
            depth += 1 if marks[at].action == OPEN else -1
        elif capture.end == capture.start:
            capture.chunk = marks[at].what
        if depth == 0:
            break
    if capture.chunk >= 0 and chunks[capture.chunk].end != capture.end:
        capture.chunk = -1
    return capture
