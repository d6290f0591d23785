"""A tagged batch's tokens as users get them: as objects, or as lists of strings."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t

from eustime_fst import model
from eustime_fst.core.analyser.letter_case import in_case_of

from eustime_fst.core.analyser.reading_objects cimport Readings
from eustime_fst.core.analyser.words cimport Reading, Word, standard_of
from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.base.memory cimport Buffer, Text, hash_bytes, prefetch, release, same_bytes
from eustime_fst.core.output.utf8_buffer cimport PyUnicode_DATA, PyUnicode_IS_ASCII, put_string, text_in
from eustime_fst.core.tagger.adjuster cimport Adjuster, Outcome
from eustime_fst.core.tagger.tagging_state cimport Profile
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport Token, chosen_reading

cdef enum:
    RECENT_COUNT = 1 << 12  # few enough to stay in the processor's cache
    LONGEST_RECENT = 32
    AHEAD = 9

#: Strings by the hash of their bytes, each until another takes its place. The GIL guards it.
cdef list recent = None


cdef str shared_string(Text text):
    """Mostly the same object for the same text, so that kept lists are small and their hashes are known."""
    global recent
    if recent is None:
        recent = [""] * RECENT_COUNT
    cdef size_t at = hash_bytes(text.data, text.size) & (RECENT_COUNT - 1)
    cdef str known = <str>recent[at]
    if len(known) == text.size and same_bytes(PyUnicode_DATA(known), text.data, text.size):
        return known
    known = decode(text)
    if text.size <= LONGEST_RECENT and PyUnicode_IS_ASCII(known):
        recent[at] = known
    return known


cdef inline bint is_small_ascii(Text text) noexcept nogil:
    """Whether it begins with a small letter, and has no capital and nothing but ASCII."""
    cdef uint32_t at
    cdef bint other = False
    for at in range(text.size):
        other |= (<uint8_t>text.data[at] > 127) | (<uint8_t>text.data[at] - 65u < 26u)
    return text.size and c"a" <= text.data[0] <= c"z" and not other


cdef int standard_spelling(const Token* token, Buffer* scratch, Text* found) except -1:
    """A variant's, in the token's letter case. It may lie in `scratch`."""
    found[0] = standard_of(chosen_reading(token))
    if not (is_small_ascii(token.word.form) and is_small_ascii(found[0])):
        scratch.size = 0
        put_string(scratch, in_case_of(decode(token.word.form), decode(found[0])))
        found[0] = text_in(scratch)
    return 0


@cython.no_gc  # it leads back to no Doc, and a batch has thousands
cdef class TokenColumns:
    """One document of a batch. Calling it gives the tokens."""

    def __cinit__(self, Batch batch not None, Py_ssize_t document, adjuster=None):
        self.batch, self.adjuster = batch, adjuster
        self.turn_to(document)

    cdef int turn_to(self, Py_ssize_t document) except -1:
        cdef const int32_t* bounds = self.batch.bounds(document)
        self.document, self.first, self.last = document, bounds[0], bounds[1]
        return 0

    cdef str text(self):
        text = self.batch.texts[self.document]
        text = text if type(text) is str else str.__str__(text)
        if self.last > self.first and self.batch.tokens[self.last - 1].end > len(text):
            raise ValueError("the batch's text has been replaced")
        return text

    cdef Adjuster open_adjuster(self):
        cdef int32_t at
        if self.adjuster is None:
            return None
        for at in range(self.first, self.last):
            if self.batch.tokens[at].word.profile == NULL:
                raise ValueError("the batch is not tagged yet")
        return self.adjuster()

    cdef int outcome(self, Adjuster adjuster, int32_t at, Outcome* outcome, Buffer* strings) except -1:
        cdef const Token* token = &self.batch.tokens[at]
        cdef const Reading* reading = chosen_reading(token)
        cdef const Reading* ahead
        if at + AHEAD < self.batch.token_count:
            # Words lie anywhere in their cache, so each step starts to fetch what the next one reads.
            prefetch(token[AHEAD].word)
            prefetch(<const char*>token[AHEAD].word + sizeof(Word) - 1)
            prefetch(chosen_reading(token + 7))
            prefetch(token[7].word.form.data)
            ahead = chosen_reading(token + 5)
            prefetch(ahead.kind)
            prefetch(&ahead.kind.feats_hash)
            prefetch(ahead.lemma)
            if token[7].word.profile != NULL and token[5].word.profile != NULL:
                prefetch(token[7].word.profile)
                prefetch(&(<const Profile*>token[7].word.profile).shape)
                prefetch((<const Profile*>token[5].word.profile).options[token[5].chosen].labels)
            ahead = chosen_reading(token + 3)
            prefetch(ahead.lemma.text.data)
            prefetch(ahead.kind.feats.data)
            prefetch(&ahead.kind.tags.hash)
        if adjuster is None:
            outcome.edit, outcome.lemma = NULL, reading.lemma.text
            outcome.upos, outcome.feats = reading.kind.upos, reading.kind.feats
            return 0
        cdef int32_t start = self.batch.sentences[token.sentence].start, end = self.batch.sentences[token.sentence].end
        return adjuster.adjust(token, at - start, end - at - 1, outcome, strings, NULL)

    def __call__(self):
        cdef Adjuster adjuster = self.open_adjuster()
        cdef Buffer strings = Buffer(NULL, 0, 0)
        cdef str text = self.text()
        cdef list tokens = []
        cdef const Token* token
        cdef Readings readings
        cdef Outcome outcome
        cdef int32_t at
        try:
            for at in range(self.first, self.last):
                token = &self.batch.tokens[at]
                readings = self.batch.word_cache.objects.of(token.word)
                lemma, layer, upos, feats, _, _, analysis, standard = <tuple>readings.fields[token.chosen]
                self.outcome(adjuster, at, &outcome, &strings)
                if outcome.lemma.data != chosen_reading(token).lemma.text.data:
                    lemma = decode(outcome.lemma)
                if adjuster is not None and outcome.edit.upos.size:
                    upos = decode(outcome.upos)
                if adjuster is not None and outcome.edit.count:
                    feats = dict([pair.split("=", 1) for pair in decode(outcome.feats).split("|") if pair])
                if standard is not None:
                    standard = in_case_of(decode(token.word.form), standard)
                tokens.append(model.Token(
                    token.start, token.end, text[token.start:token.end],
                    token.sentence - self.batch.tokens[self.first].sentence,
                    lemma, upos, (<dict>feats).copy(), layer, analysis, readings, standard,
                ))
        finally:
            release(&strings)
        return tokens

    def places(self):
        cdef const Token* tokens = self.batch.tokens
        cdef int32_t at
        return [
            (tokens[at].start, tokens[at].end, tokens[at].sentence - tokens[self.first].sentence)
            for at in range(self.first, self.last)
        ]

    def strings(self, str name not None):
        cdef bint words = name == "text", lemmas = name == "lemma"
        if not (words or lemmas or name == "upos"):
            raise ValueError(f"expected text, lemma or upos, not {name!r}")
        cdef Adjuster adjuster = None if words else self.open_adjuster()
        cdef Buffer strings = Buffer(NULL, 0, 0)
        cdef str text = self.text()
        cdef list found = [None] * (self.last - self.first)
        cdef const Token* token
        cdef Outcome outcome
        cdef int32_t at
        try:
            for at in range(self.first, self.last):
                token = &self.batch.tokens[at]
                if not words:
                    self.outcome(adjuster, at, &outcome, &strings)
                    found[at - self.first] = shared_string(outcome.lemma if lemmas else outcome.upos)
                elif is_plain_token(text, token):
                    found[at - self.first] = shared_string(token.word.form)
                else:
                    found[at - self.first] = text[token.start : token.end]
        finally:
            release(&strings)
        return found
