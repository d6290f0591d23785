from eustime_fst.core.analyser.candidates cimport Pool
from eustime_fst.core.analyser.layers cimport Analyser
from eustime_fst.core.analyser.reading_kinds cimport KindCache
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.memory cimport Buffer


cdef class Readings:
    cdef tuple fields  # of each Reading

    cdef object make(self, Py_ssize_t number)


cdef class ReadingObjects:
    cdef Analyser layers
    cdef KindCache kinds
    cdef Pool pool
    cdef Buffer text
    cdef dict known  # by the address of their word
    cdef size_t size

    cdef list morphs_of(self, const Word* word)
    cdef Readings of(self, const Word* word)
