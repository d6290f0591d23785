cimport cython
from libc.stdint cimport int32_t, uint32_t

from eustime_fst.core.base.memory cimport Buffer, Text
from eustime_fst.core.patterns.chunks cimport ChunkedBatch
from eustime_fst.core.patterns.unit_finder cimport Found, Place, UnitFinder, Units
from eustime_fst.core.text.tokens cimport Token


cdef struct Offsets:
    uint32_t start
    uint32_t end


cdef struct Unit:
    uint32_t lemma  # its place in `FoundUnits.lemmas`
    uint32_t lemma_size
    int32_t listed  # its number, if its lemma is the table's as it stands; else -1
    int32_t label
    int32_t first   # of its words in `FoundUnits.spans`
    int32_t count
    int32_t head
    bint sure


@cython.final
cdef class FoundUnits:
    cdef Units units
    cdef Buffer found, spans, lemmas
    cdef Buffer bounds  # each document's first unit, and the end of the last

    cdef int collect(self, UnitFinder finder, ChunkedBatch batch, int32_t sentence) except -1 nogil
    cdef int add(self, const Token* tokens, const Found* found, const Place* places) except -1 nogil


@cython.final
@cython.no_gc
cdef class UnitColumns:
    cdef FoundUnits found
    cdef const Unit* first
    cdef const Unit* last

    cdef void turn_to(self, Py_ssize_t document) noexcept
    cdef list objects(self)


cdef inline Text lemma_of(FoundUnits found, const Unit* unit) noexcept:
    return Text(found.lemmas.data + unit.lemma, unit.lemma_size)


cdef inline const Offsets* spans_of(FoundUnits found, const Unit* unit) noexcept:
    return <const Offsets*>found.spans.data + unit.first
