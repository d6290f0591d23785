# cython: boundscheck=True, wraparound=True
"""Reads a batch's time chunks as tags. It calls the interpreter and the resolver only for what is new."""

cimport cython
from cpython.list cimport PyList_GET_ITEM
from cpython.object cimport PyObject
from libc.stdint cimport int32_t, uint64_t

from eustime_fst.core.base.memory cimport (
    Buffer, Map, Text, add_value, clear_map, extend, hash_bytes, mix, prefetch, release, value_of,
)
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.patterns.chunks cimport ChunkedBatch
from eustime_fst.core.patterns.matcher cimport CHUNK, Chunk, Mark, Matcher
from eustime_fst.core.text.tokens cimport Sentence

from eustime_fst.model import Signal, Timex
from eustime_fst.timex.document_tags import Basis, Expression
from eustime_fst.timex.interpreter import JOINERS

cdef enum:
    READY_IDS = 64
    RESOLVED_COUNT = 6

cdef Slots SIGNAL = Slots(Signal), EXPRESSION = Slots(Expression)
#: The first six are what the resolver may set in a tag whose basis is not the text.
cdef Slots TIMEX = Slots(Timex, (
    "type", "value", "earliest", "latest", "anchorTimeID", "invalid", "id", "start", "end", "text", "mod", "quant",
    "freq", "rule", "beginPoint", "endPoint",
))
cdef list IDS = [f"t{at}" for at in range(READY_IDS)]
cdef object WORDS = Basis.WORDS, BEING_DATED = Basis.BEING_DATED, DATE = Basis.DATE, TEXT = Basis.TEXT


@cython.final
@cython.no_gc
cdef class Sense:
    """A meaning, and its last result. That holds nothing mutable, so a tag's owner may change the tag."""

    cdef object basis, dct, mod, quant, freq, rule, meaning, point
    cdef tuple result

    def __cinit__(self, meaning):
        self.meaning, self.mod, self.quant, self.freq, self.rule = meaning, meaning.mod, meaning.quant, meaning.freq, meaning.rule

    cdef bint holds(self, dct, group) except -1:
        if self.basis is BEING_DATED:
            return (not dct) == (not self.dct)
        return self.basis is WORDS or (self.basis is DATE and group is None and dct == self.dct)

    cdef keep(self, basis, dct, expression):
        if basis is TEXT:
            self.basis = basis
        elif basis is not DATE or expression.group is None:
            tag, point = expression.tag, expression.point
            result = tuple([TIMEX.get(tag, slot) for slot in range(RESOLVED_COUNT)])
            self.basis, self.dct, self.point, self.result = basis, dct, point, result  # no thread comes between

    cdef fill(self, tag):
        for slot in range(RESOLVED_COUNT):
            TIMEX.put(tag, slot, self.result[slot])


@cython.final
@cython.no_gc
cdef class Member:
    """Of a chunk, whose first token is 0. It has no sense if it means nothing, and two if a token divides."""

    cdef int32_t first, last
    cdef Sense sense, first_half
    cdef object group
    cdef Member following


@cython.final
cdef class Remembered:
    cdef object interpreter
    cdef Map wordings  # each one's first member
    cdef list members  # which keeps those alive
    cdef dict senses
    cdef Py_ssize_t limit

    def __cinit__(self, interpreter, Py_ssize_t limit=30000):
        self.interpreter, self.members, self.senses, self.limit = interpreter, [], {}, limit

    def __dealloc__(self):
        clear_map(&self.wordings)

    def __len__(self):
        return len(self.members)

    cdef Member learn(self, ChunkedBatch batch, int32_t chunk, uint64_t wording):
        cdef Member member = None, following
        cdef int32_t first, last, origin = (<const Chunk*>batch.matcher.chunks.data)[chunk].start
        cdef tuple meanings
        cdef list members = self.interpreter.members(batch, batch.match(chunk)) or [(origin, origin, (), None)]
        for first, last, meanings, group in reversed(members):
            member, following = Member.__new__(Member), member
            member.first, member.last, member.group, member.following = first - origin, last - origin, group, following
            member.sense = self.sense(meanings[-1]) if meanings else None
            member.first_half = self.sense(meanings[0]) if len(meanings) == 2 else None
        if len(self.members) >= self.limit:
            clear_map(&self.wordings)
            self.members, self.senses = [], {}
        self.members.append(member)
        add_value(&self.wordings, wording, <PyObject*>member)
        return member

    cdef Sense sense(self, meaning):
        if (found := self.senses.get(meaning)) is None:
            self.senses[meaning] = found = Sense(meaning)
        return found


@cython.final
cdef class ChunkReader:
    cdef ChunkedBatch batch
    cdef Remembered remembered
    cdef object resolver
    cdef readonly bytearray covered
    cdef readonly dict dashes
    # The document at hand. For each of its tags, `places` has the token, `senses` the sense, and `groups` the tie.
    cdef int32_t document
    cdef list tags, places, senses, groups

    def __cinit__(self, ChunkedBatch batch not None, Remembered remembered not None, resolver):
        self.batch, self.remembered, self.resolver = batch, remembered, resolver
        self.covered, self.dashes, self.places, self.senses, self.groups = bytearray(batch.token_count), {}, [], [], []

    def read(self, int32_t level, docs):
        cdef Buffer found = Buffer(NULL, 0, 0)
        cdef Found* chunks
        cdef Py_ssize_t at, count
        cdef Member member
        try:
            find_chunks(self.batch, self.batch.level_bits([level]), level, &found)
            chunks, count = <Found*>found.data, found.size // sizeof(Found)
            members, self.tags = self.members_of(chunks, count), []
            for at in range(count):
                self.document, member = chunks[at].document, members[at]
                while member is not None:
                    self.add_member(member, chunks[at].start)
                    member = member.following
                if self.tags and (at + 1 == count or chunks[at + 1].document != self.document):
                    self.finish(docs[self.document])
        finally:
            release(&found)

    cdef list members_of(self, Found* chunks, Py_ssize_t count):
        """Each chunk's first. Little of this is in the processor's cache, so a short loop fetches each step."""
        cdef Map* wordings = &self.remembered.wordings
        cdef Py_ssize_t at
        cdef void* known
        cdef Member member
        cdef list members = []
        for at in range(count):
            chunks[at].wording = wording_of(self.batch, chunks[at].number)
            prefetch(wordings.cubbies + (chunks[at].wording & (wordings.capacity - 1)))
            prefetch(PyList_GET_ITEM(self.batch.texts, chunks[at].document))
        for at in range(count):
            prefetch(value_of(wordings, chunks[at].wording))
        for at in range(count):
            known = value_of(wordings, chunks[at].wording)
            member = <Member>known if known else self.remembered.learn(self.batch, chunks[at].number, chunks[at].wording)
            prefetch(<PyObject*>member.sense)
            prefetch(<char*><PyObject*>member.sense + 64)
            members.append(member)
        return members

    cdef add_member(self, Member member, int32_t origin):
        """A tag, or two if it has two meanings and a token of it divides."""
        cdef int32_t first = origin + member.first, last = origin + member.last, token
        cdef Py_ssize_t start, end, cut
        for token in range(first, last):
            self.covered[token] = True
        if member.sense is None:
            return
        text, group = self.batch.texts[self.document], member.group
        start, end = self.batch.token(first).start, self.batch.token(last - 1).end
        text = text if type(text) is str else str.__str__(text)
        if member.first_half is not None and (cut := joiner(text, start, end)):
            self.add_tag(text, first, start, cut, member.first_half, group)
            start, group = cut + 1, "list" if text[cut] == "," else "range"
            if group == "range":
                self.dashes.setdefault(self.document, []).append(SIGNAL.make(("", cut, start, text[cut:start], "RANGE")))
        self.add_tag(text, first, start, end, member.sense, group)

    cdef add_tag(self, str text, int32_t token, Py_ssize_t start, Py_ssize_t end, Sense sense, group):
        cdef Py_ssize_t number = len(self.tags) + 1
        self.tags.append(TIMEX.make((
            None, "", None, None, None, False, IDS[number] if number < READY_IDS else f"t{number}", start, end,
            text[start:end], sense.mod, sense.quant, sense.freq, sense.rule, None, None,
        )))
        self.places.append(token)
        self.senses.append(sense)
        self.groups.append(group)

    cdef finish(self, doc):
        cdef Py_ssize_t at, known = 0
        dct, tags = doc.dct, self.tags
        while known < len(tags) and self.groups[known] is None and (<Sense>self.senses[known]).holds(dct, None):
            (<Sense>self.senses[known]).fill(tags[known])
            known += 1
        doc.timex = tags if known == len(tags) else self.resolved(dct)
        if self.dashes and (dashes := self.dashes.get(self.document)):
            # A pair of numbers may turn out to be no years.
            ends = {tag.end for tag in doc.timex}
            dashes[:] = [dash for dash in dashes if dash.start in ends]
        self.tags = []
        del self.places[:], self.senses[:], self.groups[:]

    cdef list resolved(self, dct):
        cdef Sense sense
        cdef Py_ssize_t at
        cdef list expressions = []
        cdef bint has_bc = False  # after a year before Christ, no year speaks for itself
        for at, sense in enumerate(self.senses):
            TIMEX.put(self.tags[at], 0, sense.meaning.type)
            expressions.append(EXPRESSION.make((self.tags[at], self.places[at], sense.meaning, self.groups[at], None, "", False)))
        resolver = self.resolver
        resolver.tags.begin(self.document, dct, expressions)
        for at, sense in enumerate(self.senses):
            expression = expressions[at]
            if expression.is_done:
                pass
            elif not has_bc and sense.holds(dct, self.groups[at]):
                sense.fill(self.tags[at])
                expression.point, expression.is_done = sense.point, True
            else:
                resolver.resolve(at)
                has_bc = resolver.tags.has_bc
                if self.remembered.limit and sense.basis is not TEXT and not has_bc:
                    sense.keep(resolver.basis(sense.meaning), dct, expression)
            if self.groups[at] is not None:
                resolver.tie(at)
        return [tag for tag in self.tags if TIMEX.get(tag, 1)] + resolver.tags.textless


cdef struct Found:
    uint64_t wording
    int32_t number, start, document


cdef int find_chunks(ChunkedBatch batch, uint64_t bit, int32_t level, Buffer* out) except -1:
    """Those of a level, in text order."""
    cdef Matcher matcher = batch.matcher
    cdef const Sentence* sentence
    cdef const Chunk* chunk
    cdef Found* found
    cdef int32_t number, at, link
    for number in range(batch.sentence_count):
        sentence = &batch.sentences[number]
        if not sentence.done & bit:
            matcher.run_level(level, number)
        for at in range(sentence.start, sentence.end if sentence.found & bit else sentence.start):
            link = batch.tokens[at].opens
            while link:
                chunk = <const Chunk*>matcher.chunks.data + link - 1
                if matcher.patterns.tests.rule_levels.values[chunk.rule] == level:
                    # The links lead from the newest chunk to the oldest.
                    found = <Found*>extend(out, sizeof(Found))
                    while found > <Found*>out.data and (found - 1).start == at:
                        found[0] = (found - 1)[0]
                        found -= 1
                    found[0] = Found(0, link - 1, at, sentence.document)
                    prefetch(&batch.tokens[at].word.form)
                    prefetch(batch.tokens[at].word + 1)
                link = chunk.next_opening
    return 0


cdef uint64_t wording_of(ChunkedBatch batch, int32_t number) noexcept:
    """A hash of a chunk's words, and of the rules and marks that matched them."""
    cdef const Chunk* chunk = <const Chunk*>batch.matcher.chunks.data + number
    cdef uint64_t hash = structure_of(batch.matcher, chunk)
    cdef Text form
    for at in range(chunk.start, chunk.end):
        form = batch.tokens[at].word.form
        hash = mix(hash, hash_bytes(form.data, form.size))
    return hash


cdef uint64_t structure_of(Matcher matcher, const Chunk* chunk) noexcept:
    cdef const Mark* mark = <const Mark*>matcher.marks.data + chunk.first_mark
    cdef uint64_t hash = mix(<uint64_t>chunk.rule << 32 | chunk.mark_count, <uint64_t>(chunk.end - chunk.start) << 16), what
    for _ in range(chunk.mark_count):
        what = structure_of(matcher, <const Chunk*>matcher.chunks.data + mark.what) if mark.action == CHUNK else mark.what
        hash = mix(mix(hash, what), mark.action | (mark.place - chunk.start) << 8)
        mark += 1
    return hash


cdef Py_ssize_t joiner(str text, Py_ssize_t start, Py_ssize_t end) except -1:
    """Where a token of the expression divides in two, or 0."""
    cdef Py_ssize_t at
    for mark in JOINERS:
        for at in range(start + 1, end - 1):
            if text[at] == mark and not text[at - 1].isspace() and not text[at + 1].isspace():
                return at
    return 0
