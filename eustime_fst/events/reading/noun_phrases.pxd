cimport cython
from libc.stdint cimport int32_t

from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.mentions cimport Mention, WordTests
from eustime_fst.events.reading.notes cimport Notes

cdef enum:  # what a phrase may be, and what a verb agrees with
    ERGATIVE_ONE = 1
    ERGATIVE_MANY = 2
    ABSOLUTIVE_ONE = 4
    ABSOLUTIVE_MANY = 8
    SPEAKER = 16
    OTHER_PERSON = 32
    MISREAD = 64  # an absolutive plural that may be an ergative singular
    ERGATIVE = 3
    ABSOLUTIVE = 12
    ONE = 5
    MANY = 10


@cython.final
@cython.no_gc
cdef class Phrase:
    cdef int32_t start, head, last, forms
    cdef object entity   # the name in it, if it is that of the whole
    cdef str referent    # its head's value on that scale
    cdef bint is_predicate


@cython.final
cdef class PhraseReader:
    cdef WordTests words
    cdef Notes notes
    cdef list entities
    cdef list loose   # the bare names in the last phrase that are no part of it
    cdef dict titles  # by a noun's lemma, the last entity that the text called so

    cdef begin(self, list entities, int32_t start, int32_t end)
    cdef dict subjects(self, Clauses sentence)
    cdef bint is_member(self, Clauses sentence, Phrase phrase) except -1
    cdef bint is_bare(self, int32_t token) except -1
    cdef Phrase phrase(self, Clauses sentence, int32_t start, int32_t last)
    cdef name(self, Phrase phrase)
    cdef bint is_apposed(self, Phrase phrase, int32_t name, entity) except -1
    cdef Mention verb_of(self, Clauses sentence, Phrase phrase, dict taken)
    cdef int32_t agreement(self, Mention verb) except -1
    cdef bint is_free(self, Mention verb, Phrase phrase, dict taken) except -1
    cdef object lemma(self, int32_t token)


cdef inline bint is_thing(Phrase phrase) except -1:
    return phrase.referent in ("", "THING")


cdef inline bint is_a(entity, str type) except -1:
    return entity is not None and <str>entity.type == type
