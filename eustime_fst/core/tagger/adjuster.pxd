from libc.stdint cimport int8_t, int32_t, uint32_t

from eustime_fst.core.base.memory cimport Arena, Buffer, Table, Text
from eustime_fst.core.tagger.perceptron cimport Perceptron
from eustime_fst.core.text.tokens cimport Token

cdef enum:
    CONTEXT_COUNT = 28  # a multiple of four


cdef struct Change:  # to one feature
    Text name
    Text text  # "Case=Ine", or empty to remove the feature
    uint32_t gained  # hashes of the new value and the old, so that what one edit learns serves its opposite
    uint32_t lost


cdef struct Edit:
    Text upos  # or empty
    const Change* changes  # in the order of their names
    int32_t count
    uint32_t hash
    uint32_t upos_hash


cdef struct Choice:  # the edits that are open to some readings
    const int32_t* numbers    # ending with 0
    const uint32_t* labels    # all that they weigh, once each, as edits share many
    const int32_t* terms      # for each edit, the places of its labels, negative to subtract, then 0
    int32_t label_count


cdef struct Outcome:  # a token's columns; the texts last until the next token is adjusted
    const Edit* edit
    Text lemma
    Text upos
    Text feats


cdef struct Lesson:  # in training, what a token should come out as
    int32_t edit  # or -1 if no edit gives it
    Text lemma    # or empty if it is not to be learnt


cdef class Adjuster:
    cdef object weights
    cdef const int8_t* table
    cdef Arena arena
    cdef Edit* edits  # the first changes nothing
    cdef Table choices, replacements
    cdef Perceptron perceptron
    cdef int margin

    cdef Text text(self, str text) except *
    cdef int adjust(self, const Token* token, int32_t before, int32_t after, Outcome* outcome, Buffer* strings, const Lesson* lesson) except -1 nogil
    cdef Choice* new_choice(self, listed) except NULL
    cdef const Choice* choice_of(self, const Token* token) noexcept nogil
    cdef const Edit* choose_edit(self, const Choice* choice, const uint32_t* contexts, const Lesson* lesson) noexcept nogil
    cdef int choose_lemma(self, const Token* token, const Text* listed, uint32_t* contexts, Outcome* outcome, Buffer* strings, const Lesson* lesson) except -1 nogil
    cdef void reward(self, const Edit* edit, const uint32_t* contexts, int change) noexcept nogil
