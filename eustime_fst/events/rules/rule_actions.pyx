"""Runs the `do` lines of the event levels' matches, which make the events."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memset

from eustime_fst.core.base.memory cimport Buffer, append, extend, lowest_bit, release
from eustime_fst.core.patterns.chunks cimport ChunkedBatch
from eustime_fst.core.patterns.matcher cimport OPEN, Capture, Chunk, Mark, capture_at
from eustime_fst.core.text.tokens cimport Sentence
from eustime_fst.events.nodes cimport Bond, Node, has, join
from eustime_fst.events.rules.word_tests cimport WordTests
from eustime_fst.events.values cimport *

from eustime_fst.events.values import FLAGS, NUMBERS, SCALE_NUMBERS

cdef enum:
    SKIP, CUE, PHRASE, EVENT, NEEDS, HEAD, ASSIGN, FINITE, DATES, READ, ABSORB, COPY, UNDER, WITH, NAMES, LINK

OPERATIONS = (
    "skip", "cue", "phrase", "event", "needs", "head", "set", "finite", "dates", "read", "absorb", "copy",
    "under", "with", "names", "link",
)


cdef struct Head:  # the token that a chunk stands for
    Node* last
    Node* node
    int32_t older  # as Node.heads


@cython.final
cdef class Programs:
    def __cinit__(self, programs):
        cdef Statement statement
        cdef int32_t count = 0
        self.captures = {"": 0}
        append(&self.starts, &count, sizeof(count))
        for program in programs:
            for name, arguments, condition in program:
                names = [condition, *[each.capture for each in arguments if not isinstance(each, str)], "", "", ""]
                statement.condition, statement.first, statement.second, statement.third = [
                    self.captures.setdefault(each, len(self.captures)) for each in names[:4]
                ]
                words = [each for each in arguments if isinstance(each, str)] + ["NONE", "NONE"]
                word, value = words[0], words[1]
                statement.operation, statement.value = OPERATIONS.index(name), NUMBERS[value]
                if name == "cue":
                    statement.argument = FLAGS[word.lower().replace("_", "-")]
                else:
                    statement.argument = SCALE_NUMBERS[word] if name in ("set", "read", "copy") else NUMBERS[word]
                append(&self.statements, &statement, sizeof(statement))
                count += 1
            append(&self.starts, &count, sizeof(count))

    def __dealloc__(self):
        release(&self.statements)
        release(&self.starts)


@cython.final
cdef class Findings:
    def __cinit__(self, ChunkedBatch batch not None, WordTests words not None, Programs programs not None):
        cdef int32_t slot
        if batch.matcher is None or programs.starts.size != 4 * (<size_t>batch.matcher.patterns.rules.count + 1):
            raise ValueError("these are not the batch's rules")
        self.batch, self.words, self.programs = batch, words, programs
        for name in batch.matcher.patterns.captures:
            slot = programs.captures.get(name, 0)
            append(&self.slots, &slot, sizeof(slot))
        extend(&self.captured, len(programs.captures) * sizeof(Node*))

    def __dealloc__(self):
        cdef int level
        release(&self.heads)
        release(&self.slots)
        release(&self.captured)
        for level in range(64):
            release(&self.pending[level])

    cdef int run(self, int32_t number, uint64_t levels) except -1:
        """Run the programs of a sentence's chunks: by level, then from the left, then oldest first."""
        cdef const Sentence* sentence = &self.batch.sentences[number]
        cdef const int32_t* rule_levels = self.batch.matcher.patterns.tests.rule_levels.values
        cdef uint64_t left = levels & ~sentence.done
        cdef const Chunk* chunk
        cdef Buffer* pending
        cdef int32_t token, link
        while left:
            self.batch.matcher.run_level(lowest_bit(left), number)
            left &= left - 1
        levels &= sentence.found
        for token in range(sentence.end - 1, sentence.start - 1 if levels else sentence.end, -1):
            link = self.batch.tokens[token].opens
            while link:
                chunk = <const Chunk*>self.batch.matcher.chunks.data + link - 1
                if levels >> rule_levels[chunk.rule] & 1:
                    (<const Chunk**>extend(&self.pending[rule_levels[chunk.rule]], sizeof(chunk)))[0] = chunk
                link = chunk.next_opening
        while levels:
            pending = &self.pending[lowest_bit(levels)]
            levels &= levels - 1
            while pending.size:
                pending.size -= sizeof(chunk)
                self.run_chunk((<const Chunk**>(pending.data + pending.size))[0])
        return 0

    cdef int run_chunk(self, const Chunk* chunk) except -1:
        """A capture stands for its head if it is exactly one chunk and has one, or else for its last token."""
        cdef const Mark* marks = <const Mark*>self.batch.matcher.marks.data + chunk.first_mark
        cdef const int32_t* starts = <const int32_t*>self.programs.starts.data + chunk.rule
        cdef const int32_t* slots = <const int32_t*>self.slots.data
        cdef const Statement* statement
        cdef Node** captured = <Node**>self.captured.data
        cdef Capture found
        cdef int32_t at
        memset(captured, 0, self.captured.size)
        for at in range(chunk.mark_count):
            if marks[at].action == OPEN and slots[marks[at].what]:
                found = capture_at(marks + at, chunk.mark_count - at, <const Chunk*>self.batch.matcher.chunks.data)
                if found.end > found.start:
                    captured[slots[marks[at].what]] = (
                        self.head_of(found.start, found.end) if found.chunk >= 0 else self.nodes + found.end - 1
                    )
        for at in range(starts[0], starts[1]):
            statement = <const Statement*>self.programs.statements.data + at
            if not statement.condition or captured[statement.condition]:
                if not self.do(statement, self.nodes + chunk.start, self.nodes + chunk.end - 1, captured):
                    break
        return 0

    cdef Node* head_of(self, int32_t start, int32_t end) noexcept:
        cdef int32_t link = self.nodes[start].heads
        cdef const Head* head
        while link:
            head = <const Head*>self.heads.data + link - 1
            if head.last == self.nodes + end - 1:
                return head.node.absorber if head.node.absorber else head.node
            link = head.older
        return self.nodes + end - 1

    cdef bint do(self, const Statement* statement, Node* first, Node* last, Node** captured) except -1:
        """False ends the rule."""
        cdef int operation = statement.operation
        cdef Node* event = captured[statement.first]
        cdef Node* other = captured[statement.second]
        cdef uint8_t* attributes = <uint8_t*>event
        if operation == SKIP:
            bar(first, last)
        elif operation == CUE:
            first.marks |= statement.argument
            self.cues |= statement.argument
        elif operation == PHRASE:
            # A time is none, but a relative form that has a case is. Of two that end together, the first stays.
            if not last.start and (not last.marks & BARRED or has(last, self.words.finite)):
                last.start = first
                first.marks |= PHRASE_START
                last.marks |= PHRASE_END
        elif event == NULL or not event.pos:
            if operation == NEEDS or (operation == EVENT and event and event.marks & BARRED):
                return False
            if operation == EVENT and event:
                event.pos = statement.argument or self.words.read(BY_POS, event, OTHER)
                event.class_ = self.words.read(BY_CLASS, event, OCCURRENCE)
                event.polarity, event.certainty, event.last = POS, CERTAIN, event
        elif operation == HEAD:
            (<Head*>extend(&self.heads, sizeof(Head)))[0] = Head(last, event, first.heads)
            first.heads = self.heads.size // sizeof(Head)
            event.last = last if last > event.last else event.last
            bar(event + 1, last)  # the rest of a verb group holds no event of its own
        elif operation == ASSIGN:
            attributes[statement.argument] = statement.value
        elif operation >= FINITE and other:
            if operation == FINITE:
                self.finite(event, other, captured[statement.third] if captured[statement.third] else event.last)
            elif operation == DATES:
                other.stated = event
            elif operation == READ:
                attributes[statement.argument] = self.words.read(statement.argument, other, attributes[statement.argument])
            elif other.pos and other != event:
                self.relate(statement, event, other)
        return True

    cdef void finite(self, Node* verb, Node* auxiliary, Node* carrier) noexcept:
        verb.auxiliary, verb.pos = auxiliary, VERB
        verb.tense = self.words.read(BY_TENSE, auxiliary, PRESENT)
        verb.clause = self.words.read(BY_CLAUSE, auxiliary, MAIN)
        if has(auxiliary, self.words.aspectless):
            verb.aspect, verb.modality = NONE, self.words.read(BY_MODALITY, auxiliary, verb.modality)
        else:
            verb.aspect = self.words.read(BY_ASPECT, carrier, IMPERFECT)

    cdef int relate(self, const Statement* statement, Node* event, Node* other) except -1:
        cdef int operation = statement.operation
        if operation == ABSORB:
            event.auxiliary = other.auxiliary if other.auxiliary else event.auxiliary
            event.last, event.clause = other.last if other.last > event.last else event.last, other.clause
            if other.polarity == NEG:
                event.polarity = NEG
            if other.certainty != CERTAIN:
                event.certainty = other.certainty
            memset(other, 0, BY_DATE + 1)
            other.marks, other.absorber = other.marks | BARRED, event
        elif operation == COPY:
            (<uint8_t*>event)[statement.argument] = (<uint8_t*>other)[statement.argument]
        elif operation == UNDER:
            event.governor = other
        elif operation == WITH:
            join(event, other)
        elif operation == NAMES:
            join(event, other)
            event.clause, event.governor = NONE, other
            other.content = other.content if other.content else event
        elif operation == LINK:
            (<Bond*>extend(self.bonds, sizeof(Bond)))[0] = Bond(statement.argument, statement.value, event, other, NULL)
        return 0
