"""The stretches of a batch that could be names, each with the hashes of what speaks for or against it.

The result is two lists of 32-bit numbers, which segmenter.pyx reads:

    groups   for each: how many features it has, room for a score of each type, its features
    spans    for each: start, end, proposed type, its bonus, listed name or -1, how many groups, their places

Spans that share a first word, a later word or a last word share that word's group, so it is weighed once.
"""

cimport cython
from cpython.bytearray cimport PyByteArray_FromStringAndSize
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memset

from eustime_fst.core.analyser.reading_kinds cimport CAPITAL, MARK, NUMBER, UPPER
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.memory cimport (
    Buffer, Map, Text, add_value, append, clear_map, extend, hash_bytes, mix, release, value_of,
)
from eustime_fst.core.patterns.chunks cimport ChunkedBatch
from eustime_fst.core.patterns.matcher cimport Chunk, passes
from eustime_fst.core.tagger.name_evidence cimport is_initial
from eustime_fst.core.tagger.weights cimport pair, salted
from eustime_fst.core.text.tokens cimport GLUED, Sentence, Token, chosen_reading

SCALES = ("kind", "ending", "cue", "listed", "opens", "opens-sentence", "inside", "closes", "declined", "heads", "verb", "joiner")

cdef enum:
    KIND, ENDING, CUE, LISTED, OPENS, OPENS_SENTENCE, INSIDE, CLOSES, DECLINED, HEADS, VERB, JOINER, SCALE_COUNT

cdef enum:
    TYPES = 4
    LONGEST = 9  # tokens in a name that no rule or list proposes
    MARGIN = 3   # cells of no word on each side of a sentence


cdef struct Step:  # of a scale
    int32_t test
    uint32_t value


cdef struct Proposal:  # of a rule or of the list of names
    int32_t type  # or -1
    int32_t bonus
    uint32_t source


cdef struct Cell:  # a token
    bint known
    uint32_t form, lemma, kind, ending, cue, listed, shape
    int32_t later, last  # the places of its groups, plus one


cdef inline uint32_t hashed(str text):
    cdef bytes data = text.encode()
    return hash_bytes(<char*>data, len(data)) | 1


cdef inline bint holds(const Token* token, int32_t test) noexcept nogil:
    return passes(token, test & 3, test >> 2)


cdef inline uint32_t head(Text text, uint32_t size) noexcept nogil:
    return hash_bytes(text.data, min(size, text.size))


cdef inline uint32_t tail(Text text, uint32_t size) noexcept nogil:
    return hash_bytes(text.data + text.size - size, size) if text.size > size else 0


@cython.final
cdef class Clues:
    """What a grammar knows of names. It does not change once the names are listed."""

    cdef Buffer scales[<int>SCALE_COUNT]
    cdef Buffer rules, names
    cdef Map whole, beginnings  # the hashes of the listed names, and of their first words
    cdef int32_t test_count

    def __cinit__(self, dict scales not None, list rules not None):
        cdef Step step
        cdef Proposal proposal
        for number, name in enumerate(SCALES):
            for test, value in scales.get(name, ()):
                step = Step(test, hashed(value))
                append(&self.scales[<int>number], &step, sizeof(Step))
                self.test_count = max(self.test_count, <int32_t>((<uint32_t>step.test >> 2) + 1))
        for name, type, bonus in rules:
            proposal = Proposal(type if 0 <= type < TYPES else -1, bonus, hashed(name))
            append(&self.rules, &proposal, sizeof(Proposal))

    def __dealloc__(self):
        for number in range(<int>SCALE_COUNT):
            release(&self.scales[number])
        release(&self.rules)
        release(&self.names)
        clear_map(&self.whole)
        clear_map(&self.beginnings)

    def list_names(self, ChunkedBatch batch not None, list types not None):
        cdef const int32_t* bounds
        cdef const Word* last
        cdef Proposal proposal
        cdef uint64_t key, whole
        cdef int32_t at
        for number, (type, bonus) in enumerate(types):
            bounds, key = batch.bounds(number), 0
            proposal = Proposal(type % TYPES, bonus, 1)
            append(&self.names, &proposal, sizeof(Proposal))
            if bounds[0] == bounds[1]:
                continue
            for at in range(bounds[0], bounds[1] - 1):
                key = mix(key + 1, batch.tokens[at].word.hash)
                if value_of(&self.beginnings, key) == NULL:
                    add_value(&self.beginnings, key, <void*>1)
            last = batch.tokens[bounds[1] - 1].word
            for whole in (last.hash, chosen_reading(&batch.tokens[bounds[1] - 1]).lemma.hash):
                if value_of(&self.whole, mix(key + 1, whole)) == NULL:
                    add_value(&self.whole, mix(key + 1, whole), <void*>(self.names.size // sizeof(Proposal)))

    cdef inline uint32_t read(self, int scale, const Token* token) noexcept nogil:
        """The value of the first test that the token passes; on LISTED, the sum of all such."""
        cdef const Step* steps = <const Step*>self.scales[scale].data
        cdef uint32_t total = 0
        cdef size_t at
        for at in range(self.scales[scale].size // sizeof(Step)):
            if holds(token, steps[at].test):
                total += steps[at].value
                if scale != LISTED:
                    break
        return total

    cdef int32_t listed_name(self, uint64_t key, const Word* last) noexcept nogil:
        cdef size_t found = <size_t>value_of(&self.whole, mix(key + 1, last.hash))
        cdef int at = 0
        while not found and at < last.count:
            found, at = <size_t>value_of(&self.whole, mix(key + 1, last.readings[at].lemma.hash)), at + 1
        return <int32_t>found - 1


@cython.final
cdef class Finder:
    cdef Clues clues
    cdef ChunkedBatch batch
    cdef const Token* tokens
    cdef const Sentence* sentence
    cdef Buffer cells, groups, spans
    cdef bint weighed

    def __dealloc__(self):
        release(&self.cells)
        release(&self.groups)
        release(&self.spans)

    cdef Cell* cell(self, int32_t at) noexcept nogil:
        cdef Cell* cell = <Cell*>self.cells.data + MARGIN + at - self.sentence.start
        cdef const Token* token = &self.tokens[at]
        if not cell.known and self.sentence.start <= at < self.sentence.end:
            cell.known, cell.form, cell.lemma = True, token.word.hash, chosen_reading(token).lemma.hash
            cell.kind, cell.ending = self.clues.read(KIND, token), self.clues.read(ENDING, token)
            cell.cue, cell.listed = self.clues.read(CUE, token), self.clues.read(LISTED, token)
            cell.shape = 1024 | token.word.shape & (CAPITAL | UPPER | NUMBER | MARK)
            if token.word.shape & CAPITAL and is_initial(self.tokens, self.sentence.start, at):
                cell.shape |= 256
            elif token.word.shape & CAPITAL and self.tokens[at - 1].word.shape & MARK:
                cell.shape |= 512
        return cell

    cdef int32_t group(self, const uint32_t* values, int count, uint32_t template) except -1 nogil:
        cdef int32_t place = self.groups.size // 4, at
        cdef uint32_t* group = <uint32_t*>extend(&self.groups, 4 * (1 + TYPES + count))
        group[0] = count
        for at in range(count):
            group[1 + TYPES + at] = salted(values[at], template + at)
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
            pair(far.listed, left.form) if self.is_joiner(at - 1) else 0,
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
            pair(far.listed, right.form) if self.is_joiner(at + 1) else 0, pair(right.cue, right.shape),
            pair(noun.cue, word.ending), pair(noun.lemma, word.ending != 0), pair(word.listed, word.ending),
            pair(pair(word.cue, word.shape), word.ending),
        ]
        return self.group(values, 24, 200)

    cdef const Cell* past_names(self, int32_t at) noexcept nogil:
        """The word after a list of names, which may say what they all are."""
        cdef int32_t end = min(at + 12, self.sentence.end)
        while at < end and (self.tokens[at].word.shape & CAPITAL or self.is_joiner(at)):
            at += 1
        return self.cell(at)

    cdef uint32_t verb_near(self, int32_t at) noexcept nogil:
        cdef int32_t other
        for other in range(at + 1, min(at + 8, self.sentence.end)):
            if self.clues.read(VERB, &self.tokens[other]):
                return chosen_reading(&self.tokens[other]).lemma.hash
        for other in range(at - 1, max(at - 6, self.sentence.start - 1), -1):
            if self.clues.read(VERB, &self.tokens[other]):
                return chosen_reading(&self.tokens[other]).lemma.hash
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

    cdef inline bint is_joiner(self, int32_t at) noexcept nogil:
        return self.sentence.start <= at < self.sentence.end and self.clues.read(JOINER, &self.tokens[at])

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
        cdef const Chunk* chunk
        cdef Proposal rule = Proposal(-1, 0, 0), nothing = rule
        cdef int32_t link = token.opens, rule_end = 0, opening = -1, listed, end
        cdef uint64_t key = 0
        while link and not rule_end:
            chunk = <const Chunk*>self.batch.matcher.chunks.data + link - 1
            if (<const Proposal*>self.clues.rules.data)[chunk.rule].type >= 0:
                rule, rule_end = (<const Proposal*>self.clues.rules.data)[chunk.rule], chunk.end
            link = chunk.next_opening
        cdef bint begun = token.word.shape & CAPITAL, needs_head = False, closes
        cdef bint free = begun and self.weighed and self.clues.read(
            OPENS_SENTENCE if is_initial(self.tokens, self.sentence.start, start) else OPENS, token
        )
        for end in range(start + 1, self.sentence.end + 1):
            if not (begun or free or end <= rule_end):
                break
            token = &self.tokens[end - 1]
            listed = self.clues.listed_name(key, token.word) if begun else -1
            closes = free and (end == start + 1 or self.clues.read(HEADS if needs_head else CLOSES, token))
            if listed >= 0 or end == rule_end or closes:
                self.add(start, end, &opening, rule if end == rule_end else nothing, listed)
            key = mix(key + 1, token.word.hash)
            begun = begun and value_of(&self.clues.beginnings, key) != NULL
            free = free and end - start < LONGEST and self.clues.read(INSIDE, token)
            needs_head = needs_head or (free and self.clues.read(DECLINED, token))
        return 0

    cdef int search(self, const Sentence* sentence) except -1 nogil:
        cdef size_t size = (sentence.end - sentence.start + 2 * MARGIN) * sizeof(Cell)
        cdef int32_t at
        self.sentence, self.cells.size = sentence, 0
        memset(extend(&self.cells, size), 0, size)
        for at in range(sentence.start, sentence.end):
            if self.tokens[at].opens or self.tokens[at].word.shape & CAPITAL:
                self.from_token(at)
        return 0


def find_candidates(Clues clues not None, ChunkedBatch batch not None, bint weighed):
    tests = batch.word_cache.layers.tests
    if clues.test_count > tests.test_count or clues.rules.size != tests.rule_count * sizeof(Proposal):
        raise ValueError("the clues and the batch are of different grammars")
    cdef Finder finder = Finder()
    cdef int32_t number
    finder.clues, finder.batch, finder.tokens, finder.weighed = clues, batch, batch.tokens, weighed
    with nogil:
        for number in range(batch.sentence_count):
            if not batch.sentences[number].foreign:
                finder.search(&batch.sentences[number])
    return (
        PyByteArray_FromStringAndSize(finder.groups.data, finder.groups.size),
        PyByteArray_FromStringAndSize(finder.spans.data, finder.spans.size),
    )
