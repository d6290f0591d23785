cimport cython

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.nodes cimport Name, Node
from eustime_fst.events.rules.word_tests cimport WordTests

cdef enum:  # what a phrase may be, and what a verb agrees with
    ERGATIVE_ONE = 1
    ERGATIVE_MANY = 2
    ABSOLUTIVE_ONE = 4
    ABSOLUTIVE_MANY = 8
    FIRST_PERSON = 16
    OTHER_PERSON = 32
    MISREAD = 64  # an absolutive plural that may be an ergative singular
    ERGATIVES = 3
    ABSOLUTIVES = 12
    ONE = 5
    MANY = 10


@cython.final
cdef class PhraseReader:
    cdef WordTests words
    cdef Buffer apart  # the names in the last phrase that are no part of it
    cdef dict titles   # by a noun's lemma, the last name that the text called so

    cdef int find_subjects(self, Clauses sentence) except -1
    cdef bint read(self, Clauses sentence, Node* phrase) except -1
    cdef int read_name(self, Clauses sentence, Node* phrase, Name* name) except -1
    cdef Name* titled(self, const Node* noun) except? NULL


cdef inline bint is_a(const Name* name, int type) noexcept:
    return name != NULL and name.type == type
