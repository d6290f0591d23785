# cython: boundscheck=True, wraparound=True
"""Makes entities of the chosen spans: takes the endings off, and finds each one's fullest name in its document."""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.analyser.reading_kinds cimport CAPITAL
from eustime_fst.core.analyser.words cimport Reading, put_analysis
from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.base.memory cimport Buffer, Text, has_bit, release
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport GLUED, Token, chosen_reading

from eustime_fst.model import ENTITY_TYPES, Entity

ROLES = ("uninflected", "proper", "no-person", "place", "alias-opener", "plural")

cdef enum:
    UNINFLECTED, PROPER, NO_PERSON, PLACE, ALIAS_OPENER, PLURAL, ROLE_COUNT

cdef enum:
    PER, ORG, LOC  # as in ENTITY_TYPES

cdef enum:
    RIVALS = 8  # the names with one word in common that a mention is compared with

cdef Slots ENTITY = Slots(Entity)
cdef tuple TYPES = ENTITY_TYPES
cdef list FIRST_IDS = [f"n{number}" for number in range(1, 129)]


@cython.final
@cython.no_gc
cdef class Mention:
    cdef int32_t start, end, type
    cdef str lemma
    cdef tuple words      # in lower case
    cdef Mention fuller   # it has more words, or is the same and earlier, so there is no circle

    cdef Mention fullest(self):
        cdef Mention mention = self
        while mention.fuller is not None:
            mention = mention.fuller
        return mention


cdef str respelt(str word, str model):
    """In the model's letters, as far as the two agree."""
    if model.startswith(word):
        return word
    cdef Py_ssize_t size = 0
    cdef Py_UCS4 ours, theirs
    while size < min(len(word), len(model)):
        ours, theirs = word[size], model[size]
        if ours.lower() != theirs.lower():
            break
        size += 1
    return model[:size] + (word[size:].upper() if model.isupper() else word[size:])


cdef bint is_part(Mention short, Mention long) except -1:
    """A person's words may be any of the name's, in order. Another's are its first or its last."""
    cdef Py_ssize_t found = 0, size = len(short.words)
    if size >= len(long.words):
        return False
    if long.type != PER:
        return short.words == long.words[:size] or short.words == long.words[-size:]
    for word in long.words:
        found += found < size and word == short.words[found]
    return found == size


@cython.final
cdef class Namer:
    cdef Batch batch
    cdef int32_t tests[<int>ROLE_COUNT]
    cdef list listed
    cdef object cite
    cdef Buffer analysis

    def __cinit__(self, Batch batch not None, list tests not None, list listed not None, cite):
        self.batch, self.listed, self.cite = batch, listed, cite
        for number in range(<int>ROLE_COUNT):
            self.tests[number] = tests[number] >> 2
            if self.tests[number] >= batch.word_cache.layers.tests.test_count:
                raise IndexError("no such test")

    def __dealloc__(self):
        release(&self.analysis)

    cdef inline bint has(self, const Reading* reading, int role) noexcept:
        return self.tests[role] >= 0 and has_bit(reading.kind.passes, self.tests[role])

    cdef const Reading* as_person(self, const Token* token) noexcept:
        """The reading that fits a person best."""
        cdef const Reading* chosen = chosen_reading(token)
        cdef const Reading* reading
        cdef int at
        if self.has(chosen, NO_PERSON) or not (self.has(chosen, PROPER) or self.has(chosen, UNINFLECTED)):
            for at in range(token.word.count):
                reading = &token.word.readings[at]
                if self.has(reading, PROPER) and not self.has(reading, NO_PERSON):
                    return reading
        return chosen

    cdef str last_word(self, const Token* token, int32_t type):
        cdef const Reading* reading = self.as_person(token) if type == PER else chosen_reading(token)
        cdef str form = decode(token.word.form)
        if self.has(reading, UNINFLECTED):
            return form
        cdef str lemma = decode(reading.lemma.text)
        if not self.has(reading, PROPER):
            self.analysis.size = 0
            put_analysis(&self.analysis, reading)
            lemma = self.cite(lemma, decode(Text(self.analysis.data, self.analysis.size)), self.has(reading, PLURAL))
        return respelt(lemma, form)

    cdef Mention mention(self, int32_t start, int32_t end, int32_t type, int32_t listed):
        cdef Mention mention = Mention.__new__(Mention)
        cdef const Token* last = self.batch.token(end - 1)
        cdef const Token* token = self.batch.token(start)
        cdef str lemma = ""
        mention.start, mention.end, mention.type = start, end, type
        if listed >= 0:
            mention.lemma = self.listed[listed]
            return mention
        while token < last:
            lemma += decode(token.word.form) if token[1].gap == GLUED else decode(token.word.form) + " "
            token += 1
        mention.lemma = lemma + self.last_word(last, type)
        return mention

    cdef list with_missed(self, list mentions, const int32_t* bounds):
        """A capitalised word that ends or begins a person's name is that person elsewhere too."""
        cdef set known = set()
        cdef Mention mention
        cdef const Token* token
        cdef int32_t at = bounds[0], end
        for mention in mentions:
            if mention.type == PER and mention.end - mention.start > 1:
                known.add(self.as_person(&self.batch.tokens[mention.end - 1]).lemma.hash)
                known.update([self.batch.tokens[end].word.hash for end in range(mention.start + 1, mention.end - 1)])
        if not known:
            return mentions
        cdef list found = []
        for mention in (*mentions, None):
            for at in range(at, bounds[1] if mention is None else mention.start):
                token = &self.batch.tokens[at]
                if token.word.shape & CAPITAL and self.is_known(token, known):
                    found.append(self.mention(at, at + 1, PER, -1))
            if mention is None:
                return found
            at, token = mention.end, &self.batch.tokens[mention.start]
            if mention.type != PER and at - mention.start == 1 and self.is_known(token, known):
                if mention.type != LOC or not self.has(chosen_reading(token), PLACE):
                    mention = self.mention(mention.start, at, PER, -1)
            found.append(mention)

    cdef bint is_known(self, const Token* token, set known) except -1:
        cdef const Reading* reading = self.as_person(token)
        return (
            token.word.form.size > 2 and self.has(reading, PROPER) and not self.has(reading, NO_PERSON)
            and not self.batch.sentences[token.sentence].foreign and reading.lemma.hash in known
        )

    cdef bint is_alias(self, Mention short, Mention long) except -1:
        """Capitals in brackets after a name."""
        if len(short.words) > 1 or len(long.words) < 2 or long.type == PER or not short.lemma.isupper():
            return False
        return short.start == long.end + 1 and self.has(chosen_reading(&self.batch.tokens[long.end]), ALIAS_OPENER)

    cdef int join(self, list mentions) except -1:
        """Tie each mention to a fuller one: the last before it that fits, else the first after it."""
        cdef dict same = {}, by_word = {}, by_initials = {}
        cdef Mention mention, other, before = None
        for mention in mentions:
            mention.words = tuple(mention.lemma.lower().split())
            if before is not None and self.is_alias(mention, before):
                by_initials[mention.lemma] = before
            before = mention
        for mention in reversed(mentions):
            self.index(mention, by_word, by_initials)
        for mention in mentions:
            if len(mention.words) == 1:
                mention.fuller = by_initials.get(mention.lemma)
            for other in reversed(by_word.get(mention.words[0], ()) if mention.words and mention.fuller is None else ()):
                if other.type == mention.type and is_part(mention, other):
                    mention.fuller = other
                    break
            if mention.fuller is None and (other := same.setdefault(mention.words, mention)) is not mention:
                mention.fuller = other if other.fuller is None else None
            self.index(mention, by_word, by_initials)
        return 0

    cdef int index(self, Mention mention, dict by_word, dict by_initials) except -1:
        cdef list rivals
        if len(mention.words) < 2:
            return 0
        if mention.type != PER:
            initials = "".join([word[0] for word in mention.lemma.split() if word[0].isupper()])
            if len(initials) > 1:
                by_initials.setdefault(initials, mention)
        for word in mention.words if mention.type != LOC else ():  # a part of a place's name is another place
            rivals = by_word.setdefault(word, [])
            if rivals and (<Mention>rivals[-1]).words == mention.words:
                continue
            rivals.append(mention)
            if len(rivals) > RIVALS:
                del rivals[0]
        return 0

    cdef list entities(self, list mentions, text):
        cdef str plain = text if type(text) is str else str.__str__(text)
        cdef list made = []
        cdef Mention mention, fullest
        cdef Py_ssize_t start, end
        for mention in mentions:
            start, end, fullest = self.batch.tokens[mention.start].start, self.batch.tokens[mention.end - 1].end, mention.fullest()
            id = FIRST_IDS[len(made)] if len(made) < len(FIRST_IDS) else f"n{len(made) + 1}"
            made.append(ENTITY.make((id, start, end, plain[start:end], TYPES[mention.type], mention.lemma, fullest.lemma)))
        return made

    def fill(self, list spans not None, docs):
        cdef Py_ssize_t at = 0, number
        cdef const int32_t* bounds
        cdef list mentions
        while at < len(spans):
            number = self.batch.sentences[self.batch.token(spans[at][0]).sentence].document
            bounds, mentions = self.batch.bounds(number), []
            while at < len(spans):
                start, end, type, listed = <tuple>spans[at]
                if start >= bounds[1]:
                    break
                mentions.append(self.mention(start, end, type, listed))
                at += 1
            mentions = self.with_missed(mentions, bounds)
            if len(mentions) > 1:
                self.join(mentions)
            doc = docs[number]
            doc.entities = self.entities(mentions, doc.text)
