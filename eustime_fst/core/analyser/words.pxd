# A word in the cache, and its readings.

from libc.stdint cimport int8_t, uint8_t, uint16_t, uint32_t, uint64_t

from eustime_fst.core.analyser.reading_kinds cimport Kind, KindSet, Lemma
from eustime_fst.core.base.memory cimport Buffer, Text, append

cdef enum:
    MAX_READINGS = 64  # so that a set of a word's readings is one 64-bit number


cdef struct Spelt:  # the sizes of the two strings that follow it
    uint32_t analysis
    uint32_t standard  # of a variant


cdef struct Reading:
    const Kind* kind
    const Lemma* lemma
    const Spelt* spelt  # NULL for most: those that are no variant, and whose analysis is their lemma and tags
    uint16_t cost
    uint8_t layer
    uint8_t rare


cdef struct Word:  # its spelling follows it
    Reading* readings
    KindSet* kinds    # NULL while it waits for the variant layer and the guesser
    void* profile     # what the chooser knows of it (its Profile), once it has met it
    uint16_t keys[4]  # its keys in the index of units, once they have been looked up
    uint64_t levels   # the cascade levels that one of its readings can start
    uint16_t count
    uint16_t roles    # those that some reading has
    uint8_t shape     # its properties
    uint8_t way       # how it was read
    int8_t clue       # for the grammar's language if positive, against it if negative
    uint8_t is_new    # whether it has yet to be looked up
    uint64_t hash     # of its spelling in lower case
    Text form


cdef inline Text spelt_analysis(const Spelt* spelt) noexcept nogil:
    return Text(<const char*>(spelt + 1), spelt.analysis)


cdef inline Text standard_of(const Reading* reading) noexcept nogil:
    return Text(<const char*>(reading.spelt + 1) + reading.spelt.analysis, reading.spelt.standard)


cdef inline int put_analysis(Buffer* out, const Reading* reading) except -1 nogil:
    if reading.spelt != NULL:
        return append(out, reading.spelt + 1, reading.spelt.analysis)
    append(out, reading.lemma.text.data, reading.lemma.text.size)
    if reading.kind.tags.written_count:
        append(out, b"+", 1)
        append(out, reading.kind.tags.text.data, reading.kind.tags.text.size)
    return 0
