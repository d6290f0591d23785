# cython: boundscheck=True, wraparound=True
"""Runs the `do` lines of the event levels' matches, which make the mentions."""

cimport cython
from libc.stdint cimport int32_t
from libc.string cimport memset

from sys import intern

from eustime_fst.core.base.memory cimport Buffer, append, extend, release
from eustime_fst.core.patterns.chunks cimport ChunkedBatch
from eustime_fst.core.patterns.matcher cimport MAX_MARKS, OPEN, Capture, Chunk, Mark, Matcher, capture_at
from eustime_fst.core.text.tokens cimport Sentence
from eustime_fst.events.mentions cimport Mention, WordTests
from eustime_fst.events.reading.notes cimport Notes

from eustime_fst.events.allowed_values import CUES

cdef enum:
    SKIP, CUE, PHRASE, EVENT, NEEDS, HEAD, FINITE, DATES, SET, READ, ABSORB, COPY, UNDER, WITH, NAMES, LINK

cdef enum:
    ABSENT = -1  # in place of a token or a chunk

OPERATIONS = (
    "skip", "cue", "phrase", "event", "needs", "head", "finite", "dates", "set", "read", "absorb", "copy",
    "under", "with", "names", "link",
)


cdef struct Cell:  # what the rules have noted of a token
    bint is_barred
    int32_t absorber  # one more than the token of the event that took its own over, or 0
    int32_t heads     # one more than the newest Head that starts here, or 0


cdef struct Head:  # the token that a chunk stands for
    int32_t end
    int32_t token
    int32_t older  # as Cell.heads


cdef struct Captures:
    int32_t count
    void* names[MAX_MARKS]  # interned strings
    int32_t tokens[MAX_MARKS]


cdef inline int32_t captured(const Captures* captures, str name) noexcept:
    """The token of the last capture of a name."""
    cdef int32_t at
    for at in range(captures.count - 1, -1, -1):
        if captures.names[at] == <void*>name:
            return captures.tokens[at]
    return ABSENT


@cython.final
cdef class Statement:
    cdef int operation, cue
    cdef str condition, first, second, third, attribute, field, value

    def __cinit__(self, str operation, tuple captures, tuple constants, str condition):
        self.operation, self.condition = OPERATIONS.index(operation), intern(condition)
        self.first, self.second, self.third = map(intern, (*captures, "", "", "")[:3])
        self.attribute, self.value = map(intern, (*constants, "", "")[:2])
        self.field = "class_" if self.attribute == "class" else self.attribute
        self.cue = 1 << CUES.index(self.attribute) if self.operation == CUE else 0


@cython.final
cdef class Findings:
    cdef readonly list bonds
    cdef ChunkedBatch batch
    cdef WordTests words
    cdef Notes notes
    cdef list programs, names
    cdef list mentions  # by token, in the sentence at hand
    cdef Buffer levels, cell_list, heads, pending
    cdef Cell* cells

    def __cinit__(
        self, ChunkedBatch batch not None, WordTests words not None, Notes notes not None, levels, list programs not None
    ):
        cdef int32_t level
        if batch.matcher is None or words.batch is not batch or notes.count != batch.token_count:
            raise ValueError("these are not the batch's words")
        self.batch, self.words, self.notes, self.programs = batch, words, notes, programs
        self.names = [intern(name) for name in batch.matcher.patterns.captures]
        self.mentions, self.bonds = [None] * batch.token_count, []
        for level in levels:
            if not 0 <= level < batch.matcher.patterns.levels.count:
                raise IndexError("no such level")
            append(&self.levels, &level, sizeof(level))
        self.cells = <Cell*>extend(&self.cell_list, batch.token_count * sizeof(Cell))
        memset(self.cells, 0, self.cell_list.size)

    def __dealloc__(self):
        release(&self.levels)
        release(&self.cell_list)
        release(&self.heads)
        release(&self.pending)

    cpdef bar(self, int32_t start, int32_t end):
        cdef int32_t token
        if start < 0 or end > len(self.mentions):
            raise IndexError("no such token")
        for token in range(start, end):
            self.cells[token].is_barred = True

    def run(self, Py_ssize_t number):
        if not 0 <= number < self.batch.sentence_count:
            raise IndexError("no such sentence")
        cdef const Sentence* sentence = &self.batch.sentences[number]
        cdef const int32_t* levels = <const int32_t*>self.levels.data
        cdef size_t at
        cdef int32_t token
        cdef list found = []
        self.bonds = []
        for at in range(self.levels.size // sizeof(int32_t)):
            self.batch.matcher.run_level(levels[at], number)
            if sentence.found >> levels[at] & 1:
                for token in range(sentence.start, sentence.end):
                    if self.batch.tokens[token].opens:
                        self.run_chunks(levels[at], token)
        if self.bonds:
            self.bonds = [bond for bond in self.bonds if self.stands(bond[1]) and self.stands(bond[2])]
        for token in range(sentence.start, sentence.end):
            self.cells[token].heads = 0
            if self.mentions[token] is not None:
                found.append(self.mentions[token])
                self.mentions[token] = None
        self.heads.size = 0
        return found

    cdef bint stands(self, Mention mention) except -1:
        return self.mentions[mention.token] is not None

    cdef int run_chunks(self, int32_t level, int32_t token) except -1:
        """Run the programs of a level's chunks that start at a token, oldest first."""
        cdef Matcher matcher = self.batch.matcher
        cdef const Chunk* chunks = <const Chunk*>matcher.chunks.data
        cdef const Chunk* chunk
        cdef int32_t link = self.batch.tokens[token].opens
        cdef Captures captures
        cdef Statement statement
        self.pending.size = 0
        while link:
            if matcher.patterns.tests.rule_levels.values[chunks[link - 1].rule] == level:
                (<Chunk*>extend(&self.pending, sizeof(Chunk)))[0] = chunks[link - 1]
            link = chunks[link - 1].next_opening
        while self.pending.size:
            self.pending.size -= sizeof(Chunk)
            chunk = <const Chunk*>(self.pending.data + self.pending.size)
            self.capture(chunk, &captures)
            for statement in <list?>self.programs[chunk.rule]:
                if statement is None:
                    raise TypeError("a statement is None")
                if not statement.condition or captured(&captures, statement.condition) != ABSENT:
                    if not self.do(statement, chunk, &captures):
                        break
        return 0

    cdef int capture(self, const Chunk* chunk, Captures* captures) except -1:
        """Give each capture a token: its head if it is exactly one chunk and has one, or else its last."""
        cdef const Mark* marks = <const Mark*>self.batch.matcher.marks.data + chunk.first_mark
        cdef const Chunk* chunks = <const Chunk*>self.batch.matcher.chunks.data
        cdef Capture found
        cdef int32_t at, token
        captures.count = 0
        for at in range(min(chunk.mark_count, <int32_t>MAX_MARKS)):
            if marks[at].action != OPEN:
                continue
            found = capture_at(marks + at, chunk.mark_count - at, chunks)
            if found.end > found.start:
                token = self.head_of(found.start, found.end) if found.chunk >= 0 else ABSENT
                captures.names[captures.count] = <void*>self.names[marks[at].what]
                captures.tokens[captures.count] = found.end - 1 if token == ABSENT else token
                captures.count += 1
        return 0

    cdef int32_t head_of(self, int32_t start, int32_t end) noexcept:
        cdef int32_t link = self.cells[start].heads
        cdef const Head* head
        while link:
            head = <const Head*>self.heads.data + link - 1
            if head.end == end:
                return self.cells[head.token].absorber - 1 if self.cells[head.token].absorber else head.token
            link = head.older
        return ABSENT

    cdef bint do(self, Statement statement, const Chunk* chunk, const Captures* captures) except -1:
        """False ends the rule."""
        cdef int operation = statement.operation
        cdef int32_t token = captured(captures, statement.first), carrier
        cdef Mention mention = None if token == ABSENT else self.mentions[token], other
        if operation == SKIP:
            self.bar(chunk.start, chunk.end)
        elif operation == CUE:
            self.notes.at[chunk.start].cues |= statement.cue
        elif operation == PHRASE:
            self.phrase(chunk.start, chunk.end - 1)
        elif mention is None:
            if operation == NEEDS:
                return False
            if operation == EVENT and token != ABSENT:
                if self.cells[token].is_barred:
                    return False
                mention = self.mentions[token] = Mention.__new__(Mention, token)
                mention.pos = statement.attribute or self.words.read("pos", token, "OTHER")
                mention.class_ = self.words.read("class", token, "OCCURRENCE")
        elif operation == HEAD:
            self.head(mention, chunk.start, chunk.end)
        elif operation == SET:
            setattr(mention, statement.field, statement.value)
        elif operation >= FINITE and (token := captured(captures, statement.second)) != ABSENT:
            if operation == FINITE:
                carrier = captured(captures, statement.third)
                self.finite(mention, token, mention.last if carrier == ABSENT else carrier)
            elif operation == DATES:
                self.notes.at[token].owner = mention.token + 1
            elif operation == READ:
                if value := self.words.read(statement.attribute, token, ""):
                    setattr(mention, statement.field, value)
            elif (other := self.mentions[token]) is not None and other is not mention:
                self.relate(statement, mention, other)
        return True

    cdef phrase(self, int32_t start, int32_t last):
        """A time is none, but a relative form that has a case is. Of two that end together, the first stays."""
        if not self.notes.at[last].phrase and (not self.cells[last].is_barred or self.words.has(last, self.words.finite)):
            self.notes.at[last].phrase = start + 1

    cdef head(self, Mention mention, int32_t start, int32_t end):
        (<Head*>extend(&self.heads, sizeof(Head)))[0] = Head(end, mention.token, self.cells[start].heads)
        self.cells[start].heads = self.heads.size // sizeof(Head)
        mention.last = max(mention.last, end - 1)
        self.bar(mention.token + 1, end)  # the rest of a verb group holds no event of its own

    cdef finite(self, Mention mention, int32_t auxiliary, int32_t carrier):
        cdef WordTests words = self.words
        self.notes.at[mention.token].auxiliary = auxiliary + 1
        mention.pos = "VERB"
        mention.tense = words.read("tense", auxiliary, "PRESENT")
        mention.clause = words.read("clause", auxiliary, "MAIN")
        if words.has(auxiliary, words.aspectless):
            mention.aspect, mention.modality = "NONE", words.read("modality", auxiliary, mention.modality)
        else:
            mention.aspect = words.read("aspect", carrier, "-PERFECT")

    cdef relate(self, Statement statement, Mention mention, Mention other):
        cdef int operation = statement.operation
        if operation == ABSORB:
            self.mentions[other.token] = None
            if self.notes.at[other.token].auxiliary:
                self.notes.at[mention.token].auxiliary = self.notes.at[other.token].auxiliary
            self.cells[other.token].is_barred, self.cells[other.token].absorber = True, mention.token + 1
            mention.last, mention.clause = max(mention.last, other.last), other.clause
            if other.polarity == "NEG":
                mention.polarity = "NEG"
            if other.certainty != "CERTAIN":
                mention.certainty = other.certainty
        elif operation == COPY:
            setattr(mention, statement.field, getattr(other, statement.field))
        elif operation == UNDER:
            mention.governor = other
        elif operation == WITH:
            mention.join(other)
        elif operation == NAMES:
            mention.join(other)
            mention.clause, mention.governor = "NONE", other
            if other.content is None:
                other.content = mention
        elif operation == LINK:
            self.bonds.append((statement.attribute, mention, other, statement.value))
