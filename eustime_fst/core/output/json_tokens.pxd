cimport cython

from eustime_fst.core.analyser.words cimport Reading
from eustime_fst.core.base.memory cimport Arena, Buffer, Map, Text
from eustime_fst.core.output.token_columns cimport TokenColumns
from eustime_fst.core.tagger.adjuster cimport Outcome


@cython.final
cdef class TokenLayout:
    cdef object spell_objects
    cdef Map middles  # the JSON between a lemma and an analysis, as a Text
    cdef Arena arena

    cdef const Text* new_middle(self, const Reading* reading, const Outcome* outcome) except NULL
    cdef int put_columns(self, Buffer* out, TokenColumns columns, Py_ssize_t offset, sentence_number) except -1
    cdef int put_tokens(self, Buffer* out, doc) except -1
