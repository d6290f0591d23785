"""A batch of texts as native arrays, and Python's view of them. No object is made until it is asked for."""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from eustime_fst import model

from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.patterns.matcher cimport ALL, CHUNK, OPEN, Chunk, Mark, Matcher, Patterns, passes
from eustime_fst.core.base.memory cimport append, extend, release, reserve
from eustime_fst.core.text.tokeniser cimport LOOKAHEAD, scan, word_at
from eustime_fst.core.text.sentences cimport sentence_end
from eustime_fst.core.text.tokens cimport GLUED, SPACE, Sentence, Token, chosen_reading
from eustime_fst.core.analyser.word_cache cimport Readings, Vocabulary

cdef extern from "Python.h":
    int PyUnicode_KIND(object)
    void* PyUnicode_DATA(object)

#: Offsets and token numbers have 32 bits.
LONGEST_BATCH = 1 << 30


cdef class Match:
    cdef readonly int32_t rule, start, end
    cdef Batch batch
    cdef int32_t first_mark, mark_count

    @property
    def captures(self):
        cdef const Mark* marks = <const Mark*>self.batch.matcher.marks.data + self.first_mark
        cdef const Chunk* chunks = <const Chunk*>self.batch.matcher.chunks.data
        cdef int32_t at, ahead, depth, only
        found = []
        for at in range(self.mark_count):
            if marks[at].action != OPEN:
                continue
            depth, only = 0, -1
            for ahead in range(at, self.mark_count):
                if marks[ahead].action != CHUNK:
                    depth += 1 if marks[ahead].action == OPEN else -1
                elif marks[ahead].place == marks[at].place:
                    only = marks[ahead].what
                if depth == 0:
                    break
            if marks[ahead].place > marks[at].place:
                chunk = self.batch.match(only) if only >= 0 and chunks[only].end == marks[ahead].place else None
                found.append((self.batch.matcher.patterns.captures[marks[at].what], marks[at].place, marks[ahead].place, chunk))
        return found

    @property
    def parts(self):
        cdef const Mark* marks = <const Mark*>self.batch.matcher.marks.data + self.first_mark
        return [self.batch.match(marks[at].what) for at in range(self.mark_count) if marks[at].action == CHUNK]

    def rules(self):
        cdef list found = []
        self.batch.list_rules(self.rule, self.first_mark, self.mark_count, found)
        return tuple(found)

    def __repr__(self):
        return f"Match(rule={self.rule}, start={self.start}, end={self.end})"


cdef class Batch:
    def __init__(self, Vocabulary vocabulary not None, Patterns patterns not None, list texts not None, list given=None):
        """`given` holds, for each text, None or its sentences as lists of (start, end)."""
        cdef int32_t count = 0
        if self.texts is not None or patterns.tests is not vocabulary.layers.tests:
            raise ValueError("a batch is made once, from the parts of one grammar")
        if sum(map(len, texts)) > LONGEST_BATCH or (given is not None and len(given) != len(texts)):
            raise ValueError("too much text for one batch, or tokens for other texts")
        self.vocabulary, self.matcher, self.texts = vocabulary, Matcher(patterns), texts
        append(&self.document_list, &count, sizeof(int32_t))
        for text in texts:
            if not isinstance(text, str):
                raise TypeError(f"a text is a str, not {type(text).__name__}")
            if given is None or given[self.document_count] is None:
                self.add_text(text if type(text) is str else str.__str__(text))
            else:
                self.add_tokens(str.__str__(text), given[self.document_count])
            count = self.token_list.size // sizeof(Token)
            append(&self.document_list, &count, sizeof(int32_t))
            self.document_count += 1
        release(&self.letters)
        self.token_count, self.sentence_count = count, self.sentence_list.size // sizeof(Sentence)
        self.tokens = self.matcher.tokens = <Token*>self.token_list.data
        self.sentences = self.matcher.sentences = <Sentence*>self.sentence_list.data
        self.documents, self.matcher.sentence_count = <int32_t*>self.document_list.data, self.sentence_count

    def __dealloc__(self):
        release(&self.token_list)
        release(&self.sentence_list)
        release(&self.document_list)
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
        cdef uint64_t levels = 0
        for at in range(start, end):
            tokens[at].sentence = number
            levels |= tokens[at].word.levels
        (<Sentence*>extend(&self.sentence_list, sizeof(Sentence)))[0] = Sentence(start, end, self.document_count, levels, 0, 0)
        return 0

    cdef int add_text(self, str text) except -1:
        cdef int kind = PyUnicode_KIND(text)
        cdef const void* data = PyUnicode_DATA(text)
        cdef size_t length = len(text)
        cdef int32_t start = self.token_list.size // sizeof(Token), end, limit
        with nogil:
            scan(self.vocabulary, self.widen(kind, data, length), length, &self.token_list)
            limit = self.token_list.size // sizeof(Token)
            while start < limit:
                end = sentence_end(<Token*>self.token_list.data, start, limit)
                self.add_sentence(start, end)
                start = end
        return 0

    cdef int add_tokens(self, str text, sentences) except -1:
        cdef const uint32_t* letters = self.widen(PyUnicode_KIND(text), PyUnicode_DATA(text), len(text))
        cdef Py_ssize_t start, end, reached = 0
        cdef int32_t first
        cdef Token token
        for sentence in sentences:
            first = self.token_list.size // sizeof(Token)
            for start, end in sentence:
                if not reached <= start < end <= len(text):
                    raise ValueError(f"the token at {start}:{end} is empty, out of order or outside its text")
                token = Token(word_at(self.vocabulary, letters, start, end), start, end, 0, 0, 0, 0, SPACE)
                if start == reached > 0:
                    token.gap = GLUED
                append(&self.token_list, &token, sizeof(Token))
                reached = end
            if self.token_list.size // sizeof(Token) > <size_t>first:
                self.add_sentence(first, self.token_list.size // sizeof(Token))
        return 0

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

    def reading(self, Py_ssize_t token):
        return self.vocabulary.readings_of(self.token(token).word).make(self.token(token).chosen)

    def readings(self, Py_ssize_t token):
        return self.vocabulary.readings_of(self.token(token).word)()

    def passes(self, Py_ssize_t token, Py_ssize_t test):
        if not 0 <= test >> 2 < self.vocabulary.layers.tests.test_count:
            raise IndexError("no such test")
        return passes(self.token(token), min(test & 3, ALL), test >> 2)

    def make_tokens(self, Py_ssize_t document):
        first, last = self.document_range(document)
        cdef const Token* token
        cdef Readings readings
        cdef int32_t at
        text, tokens = self.texts[document], []
        for at in range(first, last):
            token = &self.tokens[at]
            readings = self.vocabulary.readings_of(token.word)
            lemma, layer, upos, feats, _, _, analysis, _ = <tuple>readings.fields[token.chosen]
            tokens.append(model.Token(
                token.start, token.end, text[token.start:token.end], token.sentence - self.tokens[first].sentence,
                lemma, upos, (<dict>feats).copy(), layer, analysis, readings,
            ))
        return tokens

    cdef int list_rules(self, int32_t rule, int32_t first_mark, int32_t mark_count, list found) except -1:
        cdef const Mark* marks = <const Mark*>self.matcher.marks.data + first_mark
        cdef const Chunk* chunk
        cdef int32_t at
        found.append(rule)
        for at in range(mark_count):
            if marks[at].action == CHUNK:
                chunk = <const Chunk*>self.matcher.chunks.data + marks[at].what
                self.list_rules(chunk.rule, chunk.first_mark, chunk.mark_count, found)
        return 0

    cdef object match(self, int32_t number):
        cdef const Chunk* chunk = <const Chunk*>self.matcher.chunks.data + number
        cdef Match match = Match.__new__(Match)
        match.rule, match.start, match.end = chunk.rule, chunk.start, chunk.end
        match.batch, match.first_mark, match.mark_count = self, chunk.first_mark, chunk.mark_count
        return match

    def matches(self, int32_t level, int32_t sentence=-1):
        if not 0 <= level < self.matcher.patterns.levels.count or sentence >= self.sentence_count:
            raise IndexError("no such level or sentence")
        cdef int32_t first = max(sentence, 0), last = self.sentence_count if sentence < 0 else sentence + 1
        cdef const int32_t* levels = self.matcher.patterns.tests.rule_levels.values
        cdef int32_t number, at, link
        cdef Py_ssize_t place
        cdef const Chunk* chunk
        with nogil:
            for number in range(first, last):
                self.matcher.run_level(level, number)
        found = []
        for number in range(first, last):
            if self.sentences[number].found >> level & 1:
                for at in range(self.sentences[number].start, self.sentences[number].end):
                    link, place = self.tokens[at].opens, len(found)
                    while link:
                        chunk = <const Chunk*>self.matcher.chunks.data + link - 1
                        if levels[chunk.rule] == level:
                            found.insert(place, self.match(link - 1))
                        link = chunk.next_opening
        return found
