# Tokens whose words are yet to be found. Most of a probe's time is a wait for memory, so many are made together.

from libc.stdint cimport uint32_t, uint64_t

from eustime_fst.core.analyser.layers cimport EVERY_LAYER
from eustime_fst.core.analyser.word_cache cimport WordCache, find_word
from eustime_fst.core.analyser.word_queue cimport enqueue
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.memory cimport Buffer, Map, Text, hash_bytes, prefetch, reserve, value_of
from eustime_fst.core.text.tokens cimport Token

cdef enum:
    MAX_WAITING = 64


cdef struct Request:
    uint32_t token
    uint32_t start  # of its spelling in `Waiting.spellings`
    uint32_t size
    uint64_t hash


cdef struct Waiting:
    Buffer spellings
    int count
    Request requests[MAX_WAITING]


cdef inline char* room_for(Waiting* waiting, size_t length) except NULL nogil:
    """Where to write the next spelling, of this many letters."""
    return <char*>reserve(&waiting.spellings, 4 * length)


cdef inline int ask(Waiting* waiting, WordCache word_cache, Buffer* tokens, Text form) except -1 nogil:
    """Ask for the word of the last token. Its spelling is in the room that `room_for` gave."""
    cdef uint64_t hash = hash_bytes(form.data, form.size)
    waiting.requests[waiting.count] = Request(tokens.size // sizeof(Token) - 1, waiting.spellings.size, form.size, hash)
    waiting.spellings.size += form.size
    waiting.count += 1
    if word_cache.words.count:
        prefetch(&word_cache.words.cubbies[hash & (word_cache.words.capacity - 1)])
    return answer(waiting, word_cache, tokens) if waiting.count == MAX_WAITING else 0


cdef inline int answer(Waiting* waiting, WordCache word_cache, Buffer* tokens) except -1 nogil:
    """Give every waiting token its word, which may have no readings yet."""
    cdef const Map* words = &word_cache.words
    cdef const Request* request
    cdef Word* word
    cdef Text form
    cdef int at
    for at in range(waiting.count):
        word = <Word*>value_of(words, waiting.requests[at].hash)
        if word != NULL:
            prefetch(&word.kinds)
            prefetch(<char*>(word + 1) + waiting.requests[at].size - 1)
    for at in range(waiting.count):
        request = &waiting.requests[at]
        form = Text(waiting.spellings.data + request.start, request.size)
        word = find_word(words, form, request.hash, EVERY_LAYER)
        if word == NULL:
            word = word_cache.add(form, request.hash, EVERY_LAYER)
            enqueue(&word_cache.new_words, word)
        (<Token*>tokens.data)[request.token].word = word
    word_cache.lookups += waiting.count
    waiting.count = waiting.spellings.size = 0
    return 0


cdef inline int read_last(Waiting* waiting, WordCache word_cache, Buffer* tokens) except -1 nogil:
    """Give the last token its word and all its readings."""
    answer(waiting, word_cache, tokens)
    return word_cache.finish((<Token*>(tokens.data + tokens.size) - 1).word) if tokens.size else 0
