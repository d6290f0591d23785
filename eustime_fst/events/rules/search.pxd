cimport cython
from libc.stdint cimport int32_t, uint32_t

from eustime_fst.events.nodes cimport Node
from eustime_fst.events.rules.word_tests cimport WordTests

cpdef enum Operation:  # of a Check
    PASSES, MARKED, VALUED, SCALED, STRETCH, SAME_AS, AGREES, ALIKE, EARLIER, IN_PHRASE


cpdef enum Hop:  # of a path
    TO_FOCUS = 1
    TO_FOUND, TO_GIVEN, TO_TIME, TO_PHRASE, TO_ROOT, TO_GOVERNOR, TO_PARTNER, TO_CONTENT, TO_PREDICATE, TO_AUXILIARY
    TO_SUBJECT, TO_LAST, TO_END, TO_START, TO_NEXT, TO_PREVIOUS


cdef struct Check:  # a test is a chain of these, which ends in PASS or FAIL
    int32_t passed, failed, operation, path, argument
    uint32_t values[4]  # a bit for each


cdef struct Step:
    int32_t test, least, most, finds


cdef struct Way:  # an alternative of a pattern. A question is a chain of these, which ends in an Answer
    int32_t passed, failed, anchor, test
    int32_t left, right, end  # its steps


cdef struct Answer:
    int32_t rule, path, label


@cython.final
cdef class Search:
    cdef object tables
    cdef const Check* checks
    cdef const Step* steps
    cdef const Way* ways
    cdef const Answer* answers
    cdef const int32_t* questions
    cdef WordTests words
    cdef list trace
    # The sentence, and the time or the noun phrase that is being read in it.
    cdef Node* start
    cdef Node* end
    cdef Node* time
    cdef Node* phrase
    # The question at hand, and the label of the last answer.
    cdef Node* first
    cdef Node* last
    cdef Node* given
    cdef Node* found
    cdef int32_t label

    cdef Node* ask(self, int question, Node* first, Node* last, Node* given) noexcept
    cdef inline bint fits(self, const Way* way) noexcept
    cdef bint walk(self, const Step* first, const Step* beyond, Node* node, int direction) noexcept
    cdef inline bint holds(self, int32_t test, Node* node) noexcept
    cdef bint relates(self, const Check* check, Node* node) noexcept
    cdef Node* follow(self, int32_t path, Node* node) noexcept
    cdef void note(self, int32_t rule, Node* answer) noexcept
