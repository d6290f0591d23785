cimport cython
from libc.stdint cimport int32_t, uint8_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.document_nodes cimport DocumentNodes
from eustime_fst.events.nodes cimport Name, Node
from eustime_fst.events.reading.noun_phrases cimport PhraseReader
from eustime_fst.events.rules.word_tests cimport WordTests


cdef struct Topics:  # what a dropped subject may stand for: in the narration, or in one quotation
    Name* one      # the last named subjects, unless another being has taken their place
    Name* many
    Name* agent    # the last person or body among them
    Name* voice    # the subject of the last act of speech
    bint is_fresh  # no thing has been a subject since `one`


@cython.final
cdef class SubjectFinder:
    cdef WordTests words
    cdef DocumentNodes nodes
    cdef PhraseReader reader
    cdef Topics narration, quoted
    cdef Node* quote        # the last quotation
    cdef Node* heard_quote  # the last that has found its verb of saying
    cdef Name* speaker
    cdef Name* hero  # the person whose life the text tells
    cdef bint has_begun
    cdef bint is_life   # the hero is the first subject, and not just the first name
    cdef bint is_stale  # a new paragraph or date has come since the last named subject
    cdef int32_t passed, sourced  # entities: those before the last phrase, and those before this sentence
    # The last subject in this sentence.
    cdef Name* local
    cdef Node* local_quote
    cdef uint8_t local_forms
    cdef bint is_local_thing
    cdef Buffer unheard  # verbs in the first person, whose speaker is still to be named

    cdef int find(self, list sentences) except -1
    cdef void hear(self, Name* speaker) noexcept
    cdef int read(self, Clauses sentence) except -1
    cdef Name* source(self, Clauses sentence) noexcept
    cdef bint is_handed_on(self, Clauses sentence, Node* verb) noexcept
    cdef Topics* topics(self, Node* verb) noexcept
    cdef void set_local(self, Node* verb, uint8_t forms) noexcept
    cdef int main(self, Clauses sentence, Node* verb) except -1
    cdef Name* first_person(self, Clauses sentence) noexcept
    cdef Name* dropped(self, Node* verb, bint speaks) noexcept
    cdef int subordinate(self, Clauses sentence, Node* verb) except -1
    cdef Name* referent(self, Clauses sentence, Node* verb) except? NULL
    cdef Name* described(self, Node* phrase, Topics* topics, int type) except? NULL
    cdef Name* last(self, Node* phrase, int type, Name* unlike) except? NULL
