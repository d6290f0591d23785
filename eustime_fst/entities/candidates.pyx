"""The stretches of a batch that could be names, each weighed by what speaks for or against it.

The result is two lists of 32-bit numbers, which segmenter.pyx reads:

    groups   for each: how many features it keeps, a score for each type, and in training its features
    spans    for each: start, end, proposed type, its bonus, listed name or -1, how many groups, their places

Spans that share a first word, a later word or a last word share that word's group, so it is weighed once.
"""

cimport cython
from cpython.bytearray cimport PyByteArray_FromStringAndSize
from libc.stdint cimport int8_t, int32_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memset

from eustime_fst.core.analyser.reading_kinds cimport CAPITAL, MARK, NUMBER, UPPER, Kind, KindCache, kinds_in
from eustime_fst.core.base.memory cimport Buffer, Text, extend, hash_bytes, mix, prefetch, release
from eustime_fst.core.patterns.chunks cimport ChunkedBatch
from eustime_fst.core.patterns.matcher cimport Chunk
from eustime_fst.core.tagger.name_evidence cimport is_initial
from eustime_fst.core.tagger.weights cimport TABLE_SIZE, pair, salted
from eustime_fst.core.text.tokens cimport GLUED, Sentence, Token, chosen_reading
from eustime_fst.entities.clues cimport CLOSES, DECLINED, HEADS, INSIDE, JOINER, OPENS, OPENS_SENTENCE, VERB, Clues, Proposal, Traits
from eustime_fst.entities.group_scores cimport TYPES, Sums, add_weights, put_scores

cdef enum:
    LONGEST = 9  # tokens in a name that no rule or list proposes
    MARGIN = 3   # cells of no word on each side of a sentence
    MEMO_BITS = 16
    STEP = 8     # tokens between two steps of a fetch

cdef enum:
    # Bits of a cell's shape, above its word's.
    INITIAL = 256
    AFTER_MARK = 512
    PRESENT = 1024


cdef struct Cell:  # a token
    uint32_t kind, ending, cue, listed, scales
    uint32_t form, lemma, shape
    int32_t later, last  # the places of its groups, plus one


cdef struct Memo:  # Tests see only the kinds of a word's readings, and which is chosen.
    const Kind** chosen
    Traits traits


cdef inline bint is_on(const Cell* cell, int scale) noexcept nogil:
    return cell.scales >> scale & 1


cdef inline uint32_t head(Text text, uint32_t size) noexcept nogil:
    return hash_bytes(text.data, min(size, text.size))


cdef inline uint32_t tail(Text text, uint32_t size) noexcept nogil:
    return hash_bytes(text.data + text.size - size, size) if text.size > size else 0


@cython.final
cdef class Finder:
    cdef Clues clues
    cdef KindCache kinds  # what the memos point into
    cdef Memo* memos
    cdef const Token* tokens
    cdef const Chunk* chunks
    cdef const Sentence* sentence
    cdef Buffer cells, groups, spans
    cdef const int8_t* table  # or NULL, and the groups keep their features
    cdef bint weighed

    def __cinit__(self, Clues clues not None):
        self.clues = clues

    def __dealloc__(self):
        free(self.memos)
        release(&self.cells)
        release(&self.groups)
        release(&self.spans)

    cdef inline Cell* cell(self, int32_t at) noexcept nogil:
        return <Cell*>self.cells.data + MARGIN + at - self.sentence.start

    cdef inline Memo* memo_for(self, const Token* token) noexcept nogil:
        return &self.memos[<uint64_t>(kinds_in(token.word.kinds) + token.chosen) * 0x9E3779B97F4A7C15ULL >> (64 - MEMO_BITS)]

    cdef inline void fetch_after(self, const Token* token) noexcept nogil:
        """Each step reads what the one before it fetched."""
        prefetch(token[3 * STEP].word)
        prefetch(&token[3 * STEP].word.hash)
        prefetch(chosen_reading(token + 2 * STEP))
        prefetch(self.memo_for(token + 2 * STEP))
        prefetch(&chosen_reading(token + STEP).lemma.hash)

    cdef int fill_cells(self, int32_t token_count) except -1 nogil:
        cdef const Token* token
        cdef Memo* memo
        cdef int32_t at
        self.cells.size = 0
        extend(&self.cells, (self.sentence.end - self.sentence.start + 2 * MARGIN) * sizeof(Cell))
        memset(self.cells.data, 0, MARGIN * sizeof(Cell))
        memset(self.cell(self.sentence.end), 0, MARGIN * sizeof(Cell))
        for at in range(self.sentence.start, self.sentence.end):
            token = &self.tokens[at]
            if at + 3 * STEP < token_count:
                self.fetch_after(token)
            memo = self.memo_for(token)
            if memo.chosen != kinds_in(token.word.kinds) + token.chosen:
                memo[0] = Memo(kinds_in(token.word.kinds) + token.chosen, self.clues.traits(token))
            self.cell(at)[0] = Cell(
                memo.traits.kind, memo.traits.ending, memo.traits.cue, memo.traits.listed, memo.traits.scales,
                token.word.hash, chosen_reading(token).lemma.hash,
                PRESENT | token.word.shape & (CAPITAL | UPPER | NUMBER | MARK), 0, 0,
            )
            if token.word.shape & CAPITAL:
                if is_initial(self.tokens, self.sentence.start, at):
                    self.cell(at).shape |= INITIAL
                elif self.cell(at - 1).shape & MARK:
                    self.cell(at).shape |= AFTER_MARK
        return 0

    cdef inline int32_t group(self, const uint32_t* values, int count, uint32_t template) except -1 nogil:
        cdef int32_t place = self.groups.size // 4, at
        cdef int kept = count if self.table == NULL else 0
        cdef int32_t* group = <int32_t*>extend(&self.groups, 4 * (1 + TYPES + kept))
        cdef Sums sums = Sums(0, 0, 0)
        if kept:
            for at in range(count):
                group[1 + TYPES + at] = salted(values[at], template + at)
        else:
            for at in range(count):
                add_weights(&sums, self.table, salted(values[at], template + at))
        group[0] = kept
        put_scores(group + 1, sums)
        return place

    cdef int32_t first_word(self, int32_t at) except -1 nogil:
        cdef const Cell* word = self.cell(at)
        cdef const Cell* left = self.cell(at - 1)
        cdef const Cell* far = self.cell(at - 2)
        cdef uint32_t sort = pair(word.listed, word.shape), side = pair(left.kind, left.ending)
        cdef Text form = self.tokens[at].word.form
        cdef uint32_t[19] values = [
            word.lemma, 0, sort, word.lemma, pair(word.kind, word.shape), word.cue, left.form, left.lemma, side,
            pair(left.cue, left.ending), pair(left.cue, word.listed), pair(left.shape, word.shape),
            pair(pair(left.shape, left.ending), left.listed), pair(far.cue, left.kind), pair(far.lemma, left.kind),
            pair(far.listed, left.form) if is_on(left, JOINER) else 0,
            head(form, 3), head(form, 5), pair(pair(left.listed, left.shape), word.listed),
        ]
        return self.group(values, 19, 100)

    cdef int32_t later_word(self, int32_t at) except -1 nogil:
        """Its first feature is the first word's too: a lemma anywhere in the name."""
        cdef const Cell* word = self.cell(at)
        cdef const Cell* left = self.cell(at - 1)
        cdef uint32_t side = pair(left.kind, left.ending)
        cdef uint32_t[10] values = [
            word.lemma, 1, ~pair(word.listed, word.shape), ~side, ~pair(side, word.kind), ~pair(left.ending, word.cue),
            ~left.form, ~pair(left.listed, word.listed), ~pair(left.cue, left.ending),
            ~pair(pair(left.shape, word.shape), self.tokens[at].gap == GLUED),
        ]
        return self.group(values, 10, 100)

    cdef int32_t last_word(self, int32_t at) except -1 nogil:
        cdef const Cell* word = self.cell(at)
        cdef const Cell* right = self.cell(at + 1)
        cdef const Cell* far = self.cell(at + 2)
        cdef Text stem = chosen_reading(&self.tokens[at]).lemma.text
        cdef const Cell* noun = self.past_names(at + 1)
        cdef uint32_t verb = self.verb_near(at)
        cdef uint32_t[24] values = [
            word.lemma, word.ending, pair(word.kind, word.ending), pair(word.listed, word.shape), word.cue,
            tail(stem, 1), tail(stem, 2), tail(stem, 3), tail(stem, 4), tail(self.tokens[at].word.form, 2),
            right.lemma, pair(right.lemma, word.ending), pair(right.cue, word.ending),
            pair(pair(right.kind, right.shape), word.ending), pair(pair(right.listed, right.shape), word.ending),
            pair(pair(far.cue, right.ending), word.ending), pair(right.shape, word.shape), pair(verb, word.ending),
            pair(far.listed, right.form) if is_on(right, JOINER) else 0, pair(right.cue, right.shape),
            pair(noun.cue, word.ending), pair(noun.lemma, word.ending != 0), pair(word.listed, word.ending),
            pair(pair(word.cue, word.shape), word.ending),
        ]
        return self.group(values, 24, 200)

    cdef const Cell* past_names(self, int32_t at) noexcept nogil:
        """The word after a list of names, which may say what they all are."""
        cdef int32_t end = min(at + 12, self.sentence.end)
        while at < end and (self.cell(at).shape & CAPITAL or is_on(self.cell(at), JOINER)):
            at += 1
        return self.cell(at)

    cdef uint32_t verb_near(self, int32_t at) noexcept nogil:
        cdef int32_t other
        for other in range(at + 1, min(at + 8, self.sentence.end)):
            if is_on(self.cell(other), VERB):
                return self.cell(other).lemma
        for other in range(at - 1, max(at - 6, self.sentence.start - 1), -1):
            if is_on(self.cell(other), VERB):
                return self.cell(other).lemma
        return 0

    cdef int32_t whole_name(self, int32_t start, int32_t end, Proposal rule, Proposal name) except -1 nogil:
        cdef const Cell* first = self.cell(start)
        cdef const Cell* last = self.cell(end - 1)
        cdef uint32_t words = 0, lists = 0, kinds = 0, shapes = 0, inner = 0, sorts = 0, size = min(end - start, 4)
        cdef int32_t at
        for at in range(start, end):
            words, lists = pair(words, self.cell(at).lemma), pair(lists, self.cell(at).listed)
            kinds, shapes = pair(kinds, self.cell(at).kind), pair(shapes, self.cell(at).shape)
            inner = self.cell(at).ending if at < end - 1 and self.cell(at).ending else inner
            sorts = max(sorts, self.cell(at).cue)
        cdef uint32_t[20] values = [
            words, lists, kinds, shapes, pair(lists, last.ending), pair(kinds, shapes), pair(lists, first.shape),
            rule.source, pair(rule.type, last.ending), pair(name.type, size > 1), pair(pair(first.listed, size), last.cue),
            pair(self.cell(start - 1).kind, self.cell(end).kind), pair(kinds, self.cell(end).cue),
            pair(pair(first.shape, size), self.tokens[end - 1].word.form.size if last.shape & UPPER else 0),
            pair(inner, last.cue), pair(pair(inner, first.kind), last.kind), pair(sorts, size > 1),
            pair(pair(rule.source, first.listed), first.shape), pair(rule.type, self.cell(end).cue),
            pair(pair(first.kind, size), last.ending),
        ]
        return self.group(values, 20, 300)

    cdef int add(self, int32_t start, int32_t end, int32_t* opening, Proposal rule, int32_t listed) except -1 nogil:
        cdef Proposal name = (<const Proposal*>self.clues.names.data)[listed] if listed >= 0 else Proposal(-1, 0, 0)
        cdef Proposal best = name if listed >= 0 and name.bonus >= rule.bonus else rule
        cdef int32_t size = end - start, count = size + 2 if self.weighed else 0, at
        cdef Cell* cell
        if not self.weighed and best.type < 0:
            return 0
        cdef int32_t* span = <int32_t*>extend(&self.spans, 4 * (6 + count))
        # Without a model, a long name beats its parts.
        cdef int32_t bonus = best.bonus * min(size, 3) if self.weighed else best.bonus + 1000 * size - 500
        span[0], span[1], span[2], span[3], span[4], span[5] = start, end, best.type, bonus, listed, count
        if not self.weighed:
            return 0
        if opening[0] < 0:
            opening[0] = self.first_word(start)
        for at in range(start + 1, end):
            cell = self.cell(at)
            cell.later = cell.later or self.later_word(at) + 1
            span[6 + at - start] = cell.later - 1
        cell = self.cell(end - 1)
        cell.last = cell.last or self.last_word(end - 1) + 1
        span[6], span[6 + size], span[7 + size] = opening[0], cell.last - 1, self.whole_name(start, end, rule, name)
        return 0

    cdef int from_token(self, int32_t start) except -1 nogil:
        cdef const Token* token = &self.tokens[start]
        cdef const Cell* cell = self.cell(start)
        cdef const Chunk* chunk
        cdef Proposal rule = Proposal(-1, 0, 0), nothing = rule
        cdef int32_t link = token.opens, rule_end = 0, opening = -1, listed, end
        cdef uint64_t key = 0
        while link and not rule_end:
            chunk = self.chunks + link - 1
            if (<const Proposal*>self.clues.rules.data)[chunk.rule].type >= 0:
                rule, rule_end = (<const Proposal*>self.clues.rules.data)[chunk.rule], chunk.end
            link = chunk.next_opening
        cdef bint begun = cell.shape & CAPITAL, needs_head = False, closes
        cdef bint unlisted = begun and self.weighed and is_on(cell, OPENS_SENTENCE if cell.shape & INITIAL else OPENS)
        for end in range(start + 1, self.sentence.end + 1):
            if not (begun or unlisted or end <= rule_end):
                break
            token, cell = &self.tokens[end - 1], self.cell(end - 1)
            listed = self.clues.listed_name(key, token.word) if begun else -1
            closes = unlisted and (end == start + 1 or is_on(cell, HEADS if needs_head else CLOSES))
            if listed >= 0 or end == rule_end or closes:
                self.add(start, end, &opening, rule if end == rule_end else nothing, listed)
            key = mix(key + 1, token.word.hash)
            begun = begun and self.clues.look_up(&self.clues.beginnings, key) != NULL
            unlisted = unlisted and end - start < LONGEST and is_on(cell, INSIDE)
            needs_head = needs_head or (unlisted and is_on(cell, DECLINED))
        return 0

    cdef int search(self, const Sentence* sentence, int32_t token_count) except -1 nogil:
        cdef int32_t at
        self.sentence = sentence
        self.fill_cells(token_count)
        for at in range(sentence.start, sentence.end):
            if self.tokens[at].opens or self.cell(at).shape & CAPITAL:
                self.from_token(at)
        return 0

    def find(self, ChunkedBatch batch not None, bytes weights, bint training=False):
        cdef int32_t number
        if weights is not None and len(weights) != TABLE_SIZE:
            raise ValueError("this is no table of weights")
        tests = batch.word_cache.layers.tests
        if self.clues.test_count > tests.test_count or self.clues.rules.size != tests.rule_count * sizeof(Proposal):
            raise ValueError("the clues and the batch are of different grammars")
        if self.kinds is not batch.word_cache.kinds:
            free(self.memos)
            self.kinds, self.memos = None, <Memo*>calloc(1 << MEMO_BITS, sizeof(Memo))
            if self.memos == NULL:
                raise MemoryError()
            self.kinds = batch.word_cache.kinds
        self.tokens, self.chunks = batch.tokens, <const Chunk*>batch.matcher.chunks.data
        self.table = NULL if training or weights is None else <const int8_t*><char*>weights
        self.weighed = training or weights is not None
        self.groups.size = self.spans.size = 0
        with nogil:
            for number in range(batch.sentence_count):
                if not batch.sentences[number].foreign:
                    self.search(&batch.sentences[number], batch.token_count)
        return (
            PyByteArray_FromStringAndSize(self.groups.data, self.groups.size),
            PyByteArray_FromStringAndSize(self.spans.data, self.spans.size),
        )
