"""The cascade's chunks in a batch, as Python sees them. A level runs when its chunks are first asked for."""

from libc.stdint cimport int32_t, uint64_t

from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.memory cimport Buffer, append, lowest_bit, prefetch, release
from eustime_fst.core.patterns.matcher cimport ALL, CHUNK, OPEN, Capture, Chunk, Mark, Matcher, Patterns, capture_at, passes
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport Sentence, Token, chosen_reading

cdef enum:
    STEP = 16  # tokens between two steps of a fetch


cdef int put_structure(Buffer* out, Matcher matcher, int32_t rule, int32_t first_mark, int32_t count, int32_t origin) except -1:
    """A chunk's rule and marks, and those of the chunks under it."""
    cdef const Mark* marks = <const Mark*>matcher.marks.data + first_mark
    cdef const Chunk* chunk
    cdef int32_t at
    cdef int32_t[2] fields = [rule, count]
    append(out, fields, sizeof(fields))
    for at in range(count):
        fields = [marks[at].action | (marks[at].place - origin) << 8, marks[at].what]
        if marks[at].action == CHUNK:
            chunk = <const Chunk*>matcher.chunks.data + marks[at].what
            fields[1] = chunk.end - origin
        append(out, fields, sizeof(fields))
        if marks[at].action == CHUNK:
            put_structure(out, matcher, chunk.rule, chunk.first_mark, chunk.mark_count, origin)
    return 0


cdef void fetch_tests(const Token* tokens, const Sentence* sentence, int32_t count) noexcept nogil:
    """Start to fetch what rules ask of the tokens after a sentence. Each step reads what the one before it fetched."""
    cdef int32_t at
    cdef size_t line
    cdef const Token* token
    cdef const Word* word
    for at in range(sentence.start, min(sentence.end, count - 4 * STEP)):
        token = tokens + at
        prefetch(token[4 * STEP].word)
        prefetch(&token[4 * STEP].word.hash)
        prefetch(chosen_reading(token + 3 * STEP))
        prefetch(token[3 * STEP].word.kinds)
        prefetch(&chosen_reading(token + 2 * STEP).kind.starts)
        word = token[3 * STEP].word
        if not word.keys[0]:  # the index of units will ask for its lemmas, which lie after its readings
            for line in range(word.count):
                prefetch(<const char*>word.readings + 64 * line)


cdef class Match:
    cdef readonly int32_t rule, start, end
    cdef ChunkedBatch batch
    cdef int32_t first_mark, mark_count

    @property
    def captures(self):
        cdef const Mark* marks = <const Mark*>self.batch.matcher.marks.data + self.first_mark
        cdef const Chunk* chunks = <const Chunk*>self.batch.matcher.chunks.data
        cdef Capture capture
        cdef int32_t at
        found = []
        for at in range(self.mark_count):
            if marks[at].action != OPEN:
                continue
            capture = capture_at(marks + at, self.mark_count - at, chunks)
            if capture.end > capture.start:
                chunk = self.batch.match(capture.chunk) if capture.chunk >= 0 else None
                found.append((self.batch.matcher.patterns.captures[marks[at].what], capture.start, capture.end, chunk))
        return found

    @property
    def parts(self):
        cdef const Mark* marks = <const Mark*>self.batch.matcher.marks.data + self.first_mark
        return [self.batch.match(marks[at].what) for at in range(self.mark_count) if marks[at].action == CHUNK]

    def rules(self):
        cdef list found = []
        self.batch.list_rules(self.rule, self.first_mark, self.mark_count, found)
        return tuple(found)

    def wording(self):
        cdef Buffer out = Buffer(NULL, 0, 0)
        cdef const Token* token
        cdef int32_t at
        try:
            put_structure(&out, self.batch.matcher, self.rule, self.first_mark, self.mark_count, self.start)
            for at in range(self.start, self.end):
                token = &self.batch.tokens[at]
                append(&out, b"\xff", 1)
                append(&out, token.word.form.data, token.word.form.size)
            return out.data[: out.size]
        finally:
            release(&out)

    def __repr__(self):
        return f"Match(rule={self.rule}, start={self.start}, end={self.end})"


cdef class ChunkedBatch(Batch):
    def __init__(
        self, WordCache word_cache not None, Patterns patterns not None, list texts not None, list given=None,
        bint finds_foreign=False,
    ):
        if self.matcher is not None or patterns.tests is not word_cache.layers.tests:
            raise ValueError("a batch is made once, from the parts of one grammar")
        self.matcher = Matcher(patterns)
        Batch.__init__(self, word_cache, texts, given, finds_foreign)
        self.matcher.tokens, self.matcher.sentences = self.tokens, self.sentences
        self.matcher.sentence_count = self.sentence_count

    def try_without(self, int32_t rule=-1, int32_t contexts_of=-1):
        self.matcher.muted, self.matcher.unbound = rule, contexts_of

    def passes(self, Py_ssize_t token, Py_ssize_t test):
        if not 0 <= test >> 2 < self.word_cache.layers.tests.test_count:
            raise IndexError("no such test")
        return passes(self.token(token), min(test & 3, ALL), test >> 2)

    def first_passed(self, tuple tokens not None, list rows not None):
        cdef Py_ssize_t place, test
        for tests, value in rows:
            for place, test in <list?>tests:
                if not (0 <= place < len(tokens) and 0 <= test >> 2 < self.word_cache.layers.tests.test_count):
                    raise IndexError("no such token or test")
                if not passes(self.token(tokens[place]), min(test & 3, ALL), test >> 2):
                    break
            else:
                return value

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

    cdef uint64_t level_bits(self, levels) except? 1:
        cdef uint64_t bits = 0
        cdef int32_t number
        for number in levels:
            if not 0 <= number < self.matcher.patterns.levels.count:
                raise IndexError("no such level")
            bits |= <uint64_t>1 << number
        return bits

    cdef int run_sentence(self, int32_t number, uint64_t levels) except -1 nogil:
        fetch_tests(self.tokens, &self.sentences[number], self.token_count)
        while levels:
            self.matcher.run_level(lowest_bit(levels), number)
            levels &= levels - 1
        return 0

    def run_levels(self, levels):
        cdef uint64_t wanted = self.level_bits(levels)
        cdef int32_t number
        with nogil:
            for number in range(self.sentence_count):
                self.run_sentence(number, wanted)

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
