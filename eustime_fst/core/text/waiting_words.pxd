# Tokens whose words are yet to be found. Most of a probe's time is a wait for memory, so many are made together.

from libc.stdint cimport uint32_t

from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.base.letters cimport put_utf8
from eustime_fst.core.base.memory cimport Buffer, Slot, Text, hash_bytes, prefetch, reserve
from eustime_fst.core.text.tokens cimport Token

cdef enum:
    MAX_WAITING = 64


cdef struct Request:
    uint32_t token
    uint32_t start  # of its spelling in `Waiting.spellings`
    uint32_t size
    uint32_t check


cdef struct Waiting:
    Buffer spellings
    int count
    Request requests[MAX_WAITING]


cdef inline int ask(Waiting* waiting, WordCache word_cache, Buffer* tokens, const uint32_t* letters, size_t length) except -1 nogil:
    """Ask for the word of the last token."""
    cdef char* form = <char*>reserve(&waiting.spellings, 4 * length)
    cdef size_t size = 0, at
    for at in range(length):
        size += put_utf8(form + size, letters[at])
    cdef uint32_t check = hash_bytes(form, size)
    waiting.requests[waiting.count] = Request(tokens.size // sizeof(Token) - 1, waiting.spellings.size, size, check)
    waiting.spellings.size += size
    waiting.count += 1
    if word_cache.words.count:
        prefetch(&word_cache.words.slots[check & (word_cache.words.capacity - 1)])
    return answer(waiting, word_cache, tokens) if waiting.count == MAX_WAITING else 0


cdef inline int answer(Waiting* waiting, WordCache word_cache, Buffer* tokens) except -1 nogil:
    """Give every waiting token its word."""
    cdef const Request* request
    cdef const Slot* slot
    cdef int at
    for at in range(waiting.count if word_cache.words.count else 0):
        slot = &word_cache.words.slots[waiting.requests[at].check & (word_cache.words.capacity - 1)]
        prefetch(slot.key)
        prefetch(slot.value)
    for at in range(waiting.count):
        request = &waiting.requests[at]
        (<Token*>tokens.data)[request.token].word = word_cache.word_spelt(
            Text(waiting.spellings.data + request.start, request.size), request.check, False
        )
    waiting.count = waiting.spellings.size = 0
    return 0
