# Words that wait to be analysed. In alphabetical order, each finds much of its way through a net in the processor's cache.

from libc.stdint cimport uint32_t
from libc.string cimport memset

from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.memory cimport Buffer, extend, reserve

cdef enum:
    SORTED_LETTERS = 6  # of five bits each
    FEW = 64            # too few to be worth sorting


cdef struct Queued:
    Word* word
    uint32_t key


cdef inline int enqueue(Buffer* queue, Word* word) except -1 nogil:
    cdef uint32_t key = 0, at
    for at in range(SORTED_LETTERS):
        key = key << 5 | (word.form.data[at] & 31 if at < word.form.size else 0)
    (<Queued*>extend(queue, sizeof(Queued)))[0] = Queued(word, key)
    return 0


cdef inline Py_ssize_t sort_queue(Buffer* queue) except -1 nogil:
    """A radix sort, in an even number of passes. Returns the number of words."""
    cdef size_t count = queue.size // sizeof(Queued), at, total, turn
    cdef size_t[256] places
    if count <= FEW:
        return count
    cdef Queued* spare = <Queued*>reserve(queue, queue.size)
    cdef Queued* items = <Queued*>queue.data
    for turn in range(4):
        memset(places, 0, sizeof(places))
        for at in range(count):
            places[items[at].key >> 8 * turn & 255] += 1
        total = 0
        for at in range(256):
            places[at], total = total, total + places[at]
        for at in range(count):
            spare[places[items[at].key >> 8 * turn & 255]] = items[at]
            places[items[at].key >> 8 * turn & 255] += 1
        items, spare = spare, items
    return count
