"""A batch of texts as native arrays, and Python's view of them. No object is made until it is asked for."""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from eustime_fst.core.analyser.layers cimport AS_FOREIGN, EVERY_LAYER
from eustime_fst.core.analyser.reading_kinds cimport WORD
from eustime_fst.core.analyser.respelling cimport word_at
from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.analyser.word_queue cimport enqueue
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.base.memory cimport append, extend, prefetch, release, reserve
from eustime_fst.core.text.languages cimport end_of_language, find_foreign
from eustime_fst.core.text.sentences cimport sentence_end
from eustime_fst.core.text.tokeniser cimport LOOKAHEAD, scan
from eustime_fst.core.text.tokens cimport GLUED, SPACE, Sentence, Token, chosen_reading
from eustime_fst.core.text.waiting_words cimport answer

cdef extern from "Python.h":
    int PyUnicode_KIND(object)
    void* PyUnicode_DATA(object)

#: Offsets and token numbers have 32 bits.
LONGEST_BATCH = 1 << 30

cdef enum:
    #: Sentences are found after this many tokens, when their new words have been looked up together.
    STRETCH = 1 << 17
    #: How many tokens ahead a word is fetched.
    AHEAD = 32


cdef class Batch:
    def __init__(self, WordCache word_cache not None, list texts not None, list given=None, bint finds_foreign=False):
        """`given` holds, for each text, None or its sentences as lists of (start, end)."""
        cdef int32_t count = 0
        if self.texts is not None:
            raise ValueError("a batch is made once")
        if sum(map(len, texts)) > LONGEST_BATCH or (given is not None and len(given) != len(texts)):
            raise ValueError("too much text for one batch, or tokens for other texts")
        self.word_cache, self.texts, self.finds_foreign = word_cache, texts, finds_foreign
        append(&self.document_list, &count, sizeof(int32_t))
        for text in texts:
            if not isinstance(text, str):
                raise TypeError(f"a text is a str, not {type(text).__name__}")
            if given is None or given[self.document_count] is None:
                self.add_text(text if type(text) is str else str.__str__(text))
            else:
                self.divide()
                self.add_tokens(str.__str__(text), given[self.document_count])
            count = self.token_list.size // sizeof(Token)
            append(&self.document_list, &count, sizeof(int32_t))
            self.document_count += 1
            if count - (<int32_t*>self.document_list.data)[self.divided] > STRETCH:
                self.divide()
        with nogil:
            self.divide()
            self.finish_words()
        release(&self.letters)
        self.token_count, self.sentence_count = count, self.sentence_list.size // sizeof(Sentence)
        self.tokens, self.sentences = <Token*>self.token_list.data, <Sentence*>self.sentence_list.data
        self.documents = <int32_t*>self.document_list.data

    def __dealloc__(self):
        release(&self.token_list)
        release(&self.sentence_list)
        release(&self.document_list)
        release(&self.waiting.spellings)
        release(&self.unread)
        release(&self.queue)
        release(&self.letters)

    cdef const uint32_t* widen(self, int kind, const void* data, size_t length) except NULL nogil:
        """A Python string's characters as 32-bit numbers, with the zeros that the scan needs after them."""
        cdef uint32_t* letters = <uint32_t*>reserve(&self.letters, (length + LOOKAHEAD) * sizeof(uint32_t))
        cdef size_t at
        if kind == 1:
            for at in range(length):
                letters[at] = (<const uint8_t*>data)[at]
        elif kind == 2:
            for at in range(length):
                letters[at] = (<const uint16_t*>data)[at]
        else:
            memcpy(letters, data, length * sizeof(uint32_t))
        memset(letters + length, 0, LOOKAHEAD * sizeof(uint32_t))
        return letters

    cdef int add_sentence(self, int32_t start, int32_t end) except -1 nogil:
        cdef Token* tokens = <Token*>self.token_list.data
        cdef int32_t at, number = self.sentence_list.size // sizeof(Sentence)
        cdef int32_t last = self.token_list.size // sizeof(Token) - 1
        cdef uint64_t levels = 0
        for at in range(start, end):
            prefetch(&tokens[min(at + AHEAD, last)].word.levels)
            prefetch(&tokens[min(at + AHEAD, last)].word.form)
            tokens[at].sentence, tokens[at].levels = number, tokens[at].word.levels
            levels |= tokens[at].word.levels
            if not tokens[at].word.count:
                append(&self.unread, &at, sizeof(int32_t))
        (<Sentence*>extend(&self.sentence_list, sizeof(Sentence)))[0] = Sentence(start, end, self.divided, False, False, levels, 0, 0)
        return 0

    cdef int end_document(self, int32_t first) except -1 nogil:
        """Set its foreign sentences apart: their words get one reading, and no rule runs there."""
        cdef Token* tokens = <Token*>self.token_list.data
        cdef Sentence* sentences = <Sentence*>self.sentence_list.data
        cdef int32_t end = self.sentence_list.size // sizeof(Sentence), number, at
        cdef const Word* word
        self.divided += 1
        if self.finds_foreign:
            find_foreign(tokens, sentences + first, end - first)
        for number in range(first, end):
            if sentences[number].foreign:
                sentences[number].levels, sentences[number].done = 0, ~(<uint64_t>0)
                for at in range(sentences[number].start, sentences[number].end):
                    word = tokens[at].word
                    if word.way == EVERY_LAYER and word.shape & WORD:
                        tokens[at].word = self.word_cache.word_spelt(word.form, AS_FOREIGN)
        return 0

    cdef int finish_words(self) except -1 nogil:
        """All in one go, so that the nets of the variant layer and the guesser stay in the processor's cache."""
        cdef const int32_t* unread = <const int32_t*>self.unread.data
        cdef size_t at, count = self.unread.size // sizeof(int32_t)
        cdef Token* token
        for at in range(count):
            token = <Token*>self.token_list.data + unread[at]
            if token.word.kinds == NULL:
                enqueue(&self.queue, token.word)
        self.word_cache.work_off(&self.queue, True)
        for at in range(count):
            token = <Token*>self.token_list.data + unread[at]
            token.levels = token.word.levels
            (<Sentence*>self.sentence_list.data)[token.sentence].levels |= token.word.levels
        return 0

    cdef int add_text(self, str text) except -1:
        cdef int kind = PyUnicode_KIND(text)
        cdef const void* data = PyUnicode_DATA(text)
        cdef size_t length = len(text)
        with nogil:
            scan(self.word_cache, self.widen(kind, data, length), length, &self.token_list, &self.waiting)
        return 0

    cdef int divide(self) except -1 nogil:
        """Find the sentences of the documents that have none yet."""
        cdef const int32_t* bounds = <const int32_t*>self.document_list.data
        cdef int32_t start, end, first
        answer(&self.waiting, self.word_cache, &self.token_list)
        self.word_cache.work_off(&self.word_cache.new_words, False)
        while self.divided < self.document_count:
            start, first = bounds[self.divided], self.sentence_list.size // sizeof(Sentence)
            while start < bounds[self.divided + 1]:
                end = sentence_end(<Token*>self.token_list.data, start, bounds[self.divided + 1])
                if self.finds_foreign:
                    end = end_of_language(<Token*>self.token_list.data, start, end)
                self.add_sentence(start, end)
                start = end
            self.end_document(first)
        return 0

    cdef int add_tokens(self, str text, sentences) except -1:
        cdef const uint32_t* letters = self.widen(PyUnicode_KIND(text), PyUnicode_DATA(text), len(text))
        cdef Py_ssize_t start, end, reached = 0
        cdef int32_t first, first_sentence = self.sentence_list.size // sizeof(Sentence)
        cdef Token token
        for sentence in sentences:
            first = self.token_list.size // sizeof(Token)
            for start, end in sentence:
                if not reached <= start < end <= len(text):
                    raise ValueError(f"the token at {start}:{end} is empty, out of order or outside its text")
                token = Token(word_at(self.word_cache, letters, start, end), start, end, 0, 0, 0, 0, SPACE, 0)
                if start == reached > 0:
                    token.gap = GLUED
                append(&self.token_list, &token, sizeof(Token))
                reached = end
            if self.token_list.size // sizeof(Token) > <size_t>first:
                self.add_sentence(first, self.token_list.size // sizeof(Token))
        return self.end_document(first_sentence)

    cdef Token* token(self, Py_ssize_t number) except NULL:
        if not 0 <= number < self.token_count:
            raise IndexError("no such token")
        return &self.tokens[number]

    def __len__(self):
        return self.token_count

    cdef const int32_t* bounds(self, Py_ssize_t document) except NULL:
        """A document's first token, then the one after its last."""
        if self.documents == NULL or not 0 <= document < self.document_count:
            raise IndexError("no such document")
        return self.documents + document

    def document_range(self, Py_ssize_t document):
        cdef const int32_t* bounds = self.bounds(document)
        return bounds[0], bounds[1]

    def sentence_range(self, Py_ssize_t sentence):
        if not 0 <= sentence < self.sentence_count:
            raise IndexError("no such sentence")
        return self.sentences[sentence].start, self.sentences[sentence].end

    def document(self, Py_ssize_t token):
        return self.sentences[self.token(token).sentence].document

    def sentence(self, Py_ssize_t token):
        return self.token(token).sentence

    def start(self, Py_ssize_t token):
        return self.token(token).start

    def end(self, Py_ssize_t token):
        return self.token(token).end

    def form(self, Py_ssize_t token):
        return decode(self.token(token).word.form)

    def lemma(self, Py_ssize_t token):
        return decode(chosen_reading(self.token(token)).lemma.text)

    def lemmas(self, Py_ssize_t token):
        cdef const Word* word = self.token(token).word
        return [decode(word.readings[at].lemma.text) for at in range(word.count)]

    def foreign_spans(self):
        cdef dict found = {}
        cdef const Sentence* sentence
        cdef int32_t at
        for at in range(self.sentence_count):
            sentence = &self.sentences[at]
            if sentence.foreign:
                spans, start = found.setdefault(sentence.document, []), self.tokens[sentence.start].start
                if spans and self.sentences[at - 1].foreign:
                    start = spans.pop()[0]
                spans.append((start, self.tokens[sentence.end - 1].end))
        return found

    def reading(self, Py_ssize_t token):
        return self.word_cache.objects.of(self.token(token).word).make(self.token(token).chosen)

    def readings(self, Py_ssize_t token):
        return self.word_cache.objects.of(self.token(token).word)()
