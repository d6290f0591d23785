# cython: boundscheck=True, wraparound=True
"""Makes entities of the chosen spans: takes the endings off, and adds the mentions that a name reveals."""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int32_t

from eustime_fst.core.analyser.reading_kinds cimport CAPITAL
from eustime_fst.core.analyser.words cimport Reading, put_analysis
from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.base.memory cimport Buffer, Text, append, has_bit, prefetch, release, same_bytes
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport GLUED, Token, chosen_reading

from eustime_fst.entities.fuller_names import BRACKETED, NameJoiner
from eustime_fst.model import ENTITY_TYPES, Entity

ROLES = ("uninflected", "proper", "no-person", "place", "alias-opener", "plural", "acronym", "body")

cdef enum:
    UNINFLECTED, PROPER, NO_PERSON, PLACE, ALIAS_OPENER, PLURAL, ACRONYM, BODY, ROLE_COUNT

cdef enum:
    PER, ORG, LOC  # as in ENTITY_TYPES

cdef Slots ENTITY = Slots(Entity)
cdef tuple TYPES = ENTITY_TYPES
cdef list FIRST_IDS = [f"n{number}" for number in range(1, 129)]


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Mention:
    cdef int32_t start, end, type
    cdef str lemma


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


@cython.final
cdef class Namer:
    cdef Batch batch
    cdef int32_t tests[<int>ROLE_COUNT]
    cdef list listed
    cdef object cite, joiner
    cdef Buffer text

    def __cinit__(self, Batch batch not None, list tests not None, list listed not None, cite):
        self.batch, self.listed, self.cite, self.joiner = batch, listed, cite, NameJoiner()
        for number in range(<int>ROLE_COUNT):
            self.tests[number] = tests[number] >> 2
            if self.tests[number] >= batch.word_cache.layers.tests.test_count:
                raise IndexError("no such test")

    def __dealloc__(self):
        release(&self.text)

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

    cdef const Reading* as_body(self, const Token* token, bint alone) noexcept:
        """A known acronym, or else an inflected singular rather than a bare plural."""
        cdef const Reading* chosen = chosen_reading(token)
        cdef int at
        for at in range(token.word.count if alone and not self.has(chosen, PROPER) else 0):
            if self.has(&token.word.readings[at], ACRONYM):
                return &token.word.readings[at]
        cdef bint is_plural = self.has(chosen, PLURAL) and self.has(chosen, UNINFLECTED)
        for at in range(token.word.count if is_plural and (alone or self.has(chosen, BODY)) else 0):
            if not self.has(&token.word.readings[at], UNINFLECTED) and token.word.readings[at].lemma.hash == chosen.lemma.hash:
                return &token.word.readings[at]
        return chosen

    cdef str last_word(self, const Token* token, const Reading* reading):
        cdef Text stem = reading.lemma.text, spelt = token.word.form
        if self.has(reading, UNINFLECTED):
            return decode(spelt)
        if self.has(reading, PROPER) and stem.size <= spelt.size and same_bytes(stem.data, spelt.data, stem.size):
            return decode(stem)
        cdef str form = decode(spelt), lemma = decode(stem)
        if not self.has(reading, PROPER):
            self.text.size = 0
            put_analysis(&self.text, reading)
            lemma = self.cite(lemma, decode(Text(self.text.data, self.text.size)), self.has(reading, PLURAL))
        return respelt(lemma, form)

    cdef Mention mention(self, int32_t start, int32_t end, int32_t type, int32_t listed):
        cdef Mention mention = Mention.__new__(Mention)
        cdef const Token* last = self.batch.token(end - 1)
        cdef const Token* token = self.batch.token(start)
        mention.start, mention.end, mention.type = start, end, type
        if listed >= 0:
            mention.lemma = self.listed[listed]
            return mention
        cdef const Reading* reading = chosen_reading(last)
        if type == PER or type == ORG:
            reading = self.as_person(last) if type == PER else self.as_body(last, token == last)
        mention.lemma, self.text.size = self.last_word(last, reading), 0
        while token < last:
            append(&self.text, token.word.form.data, token.word.form.size)
            append(&self.text, b" ", token[1].gap != GLUED)
            token += 1
        if self.text.size:
            mention.lemma = decode(Text(self.text.data, self.text.size)) + mention.lemma
        return mention

    cdef list with_missed(self, list mentions, const int32_t* bounds):
        """A capitalised word that follows the first of a person's name is that person elsewhere too."""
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

    cdef list names_of(self, list mentions):
        cdef list lemmas = [(<Mention>each).lemma for each in mentions], types = []
        cdef Mention mention
        cdef int32_t end = -2
        if len(mentions) == 1:
            return lemmas
        for mention in mentions:
            if mention.start == end + 1 and self.has(chosen_reading(&self.batch.tokens[end]), ALIAS_OPENER):
                types.append(mention.type + BRACKETED)
            else:
                types.append(mention.type)
            end = mention.end
        return self.joiner(lemmas, types)

    cdef list entities(self, list mentions, text):
        cdef str plain = text if type(text) is str else str.__str__(text)
        cdef list made = [], names = self.names_of(mentions)
        cdef Mention mention
        cdef Py_ssize_t start, end
        for mention in mentions:
            start, end = self.batch.tokens[mention.start].start, self.batch.tokens[mention.end - 1].end
            id = FIRST_IDS[len(made)] if len(made) < len(FIRST_IDS) else f"n{len(made) + 1}"
            made.append(ENTITY.make((id, start, end, plain[start:end], TYPES[mention.type], mention.lemma, names[len(made)])))
        return made

    cdef int fetch_after(self, list spans, Py_ssize_t at) except -1:
        """Start to fetch the last words of later names. Each step reads what the one before it fetched."""
        cdef const Token* tokens[5]
        cdef const Reading* reading
        cdef int step
        if at + 5 >= len(spans):
            return 0
        for step in range(5):
            tokens[step] = self.batch.token(<Py_ssize_t>(<tuple?>spans[at + 1 + step])[1] - 1)
        prefetch(tokens[4])
        prefetch(tokens[3].word)
        prefetch(&tokens[3].word.form)
        prefetch(<PyObject*>self.batch.texts[self.batch.sentences[tokens[2].sentence].document])
        prefetch(chosen_reading(tokens[2]))
        prefetch(tokens[2].word.form.data)
        reading = chosen_reading(tokens[1])
        prefetch(&reading.kind.passes)
        prefetch(reading.lemma)
        reading = chosen_reading(tokens[0])
        prefetch(reading.lemma.text.data)
        prefetch(reading.kind.passes + (max(self.tests[<int>PROPER], 0) >> 6))
        return 0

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
                self.fetch_after(spans, at)
                mentions.append(self.mention(start, end, type, listed))
                at += 1
            mentions = self.with_missed(mentions, bounds)
            doc = docs[number]
            doc.entities = self.entities(mentions, doc.text)
