cimport cython
from libc.stdint cimport int32_t, uint8_t

from eustime_fst.core.base.memory cimport Buffer, extend
from eustime_fst.events.nodes cimport Bond, Node
from eustime_fst.events.rules.search cimport Search
from eustime_fst.events.rules.word_tests cimport WordTests


@cython.final
@cython.no_gc
cdef class Clauses:
    cdef int32_t number
    cdef Node* start
    cdef Node* end
    cdef Node** events
    cdef Node** verbs
    cdef int32_t event_count, verb_count, main_count
    cdef list times     # or None
    cdef Buffer* bonds  # while it is the sentence at hand
    cdef Search search
    cdef WordTests words

    cdef int parse(self) except -1
    cdef void govern(self, Node* verb) noexcept
    cdef int place(self, Node* noun) except -1
    cdef bint is_coordinated(self, Node* first, Node* second) noexcept

    cdef inline Node* ask(self, int question, Node* first, Node* last, Node* given) noexcept:
        self.search.start, self.search.end = self.start, self.end
        return self.search.ask(question, first, last, given)

    cdef inline Node* about(self, int question, Node* word) noexcept:
        return self.ask(question, word, word, NULL)

    cdef inline int link(self, uint8_t kind, Node* source, uint8_t relation, Node* target) except -1:
        (<Bond*>extend(self.bonds, sizeof(Bond)))[0] = Bond(kind, relation, source, target, NULL)
        return 0


cdef inline Node* as_event(Node* answer) noexcept:
    """A rule may answer with any word."""
    return answer if answer and answer.pos else NULL
