"""Tokens as JSON, straight from a batch. What many tokens share is spelt once."""

cimport cython
from libc.stdint cimport int32_t, uint64_t

from json import JSONEncoder

from eustime_fst.core.analyser.reading_objects import READING_LAYERS

from eustime_fst.core.analyser.candidates cimport VARIANTS
from eustime_fst.core.analyser.words cimport Reading, spelt_analysis
from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.base.memory cimport (
    Buffer, Text, add_value, allocate, clear_arena, clear_map, keep, mix, release, reserve, value_of,
)
from eustime_fst.core.output.json_text cimport LONGEST_ESCAPE, copy_json
from eustime_fst.core.output.token_columns cimport TokenColumns, standard_spelling, written_form
from eustime_fst.core.output.utf8_buffer cimport copy_literal, copy_number, copy_text, end_at, put_string, text_in, written
from eustime_fst.core.tagger.adjuster cimport Adjuster, Outcome
from eustime_fst.core.text.tokens cimport Token, chosen_reading

cdef enum:
    FRAME = 192  # bytes that hold a record's keys and numbers

cdef object encode = JSONEncoder(ensure_ascii=False).encode


cdef inline uint64_t middle_key(const Reading* reading, const Outcome* outcome) noexcept nogil:
    """The same in every grammar. The tags are in it so that no two sets of features share their short hash."""
    cdef uint64_t edit = 0 if outcome.edit == NULL else outcome.edit.hash
    cdef uint64_t columns = <uint64_t>reading.kind.upos_hash << 32 | reading.kind.feats_hash
    return mix(mix(reading.kind.tags.hash, columns), edit << 8 | reading.layer)


cdef inline size_t analysis_size(const Reading* reading) noexcept nogil:
    return reading.spelt.analysis if reading.spelt != NULL else reading.lemma.text.size + 1 + reading.kind.tags.text.size


cdef inline char* copy_analysis(char* to, const Reading* reading) noexcept nogil:
    if reading.spelt != NULL:
        return copy_json(to, spelt_analysis(reading.spelt))
    to = copy_json(to, reading.lemma.text)
    return copy_json(copy_literal(to, b"+"), reading.kind.tags.text) if reading.kind.tags.written_count else to


@cython.final
cdef class TokenLayout:
    def __cinit__(self, spell_objects):
        self.spell_objects = spell_objects

    def __dealloc__(self):
        clear_map(&self.middles)
        clear_arena(&self.arena)

    cdef const Text* new_middle(self, const Reading* reading, const Outcome* outcome) except NULL:
        feats = dict([pair.split("=", 1) for pair in decode(outcome.feats).split("|") if pair])
        members = encode({"upos": decode(outcome.upos), "feats": feats, "layer": READING_LAYERS[reading.layer]})
        cdef bytes data = f'", {members[1:len(members) - 1]}, "analysis": "'.encode("utf-8", "surrogatepass")
        cdef Text* middle = <Text*>allocate(&self.arena, sizeof(Text))
        middle[0] = Text(<const char*>keep(&self.arena, <char*>data, len(data)), len(data))
        add_value(&self.middles, middle_key(reading, outcome), middle)
        return middle

    cdef int put_columns(self, Buffer* out, TokenColumns columns, Py_ssize_t offset, sentence_number) except -1:
        cdef Adjuster adjuster = columns.open_adjuster()
        cdef str text = columns.text()
        cdef const Token* tokens = columns.batch.tokens
        cdef const Token* token
        cdef const Reading* reading
        cdef const Text* middle
        cdef int32_t at, sentence
        cdef Buffer strings = Buffer(NULL, 0, 0), spelling = strings, number = strings
        cdef Outcome outcome
        cdef Text form
        cdef char* to
        try:
            for at in range(columns.first, columns.last):
                token, reading = &tokens[at], chosen_reading(&tokens[at])
                sentence = token.sentence - tokens[columns.first].sentence
                if sentence_number is not None and (at == columns.first or token.sentence != tokens[at - 1].sentence):
                    number.size = 0
                    put_string(&number, sentence_number(sentence))
                columns.outcome(adjuster, at, &outcome, &strings)
                middle = <const Text*>value_of(&self.middles, middle_key(reading, &outcome))
                if middle == NULL:
                    middle = self.new_middle(reading, &outcome)
                written_form(text, token, &spelling, &form)
                to = <char*>reserve(
                    out, FRAME + number.size + middle.size + LONGEST_ESCAPE * (analysis_size(reading) + form.size + outcome.lemma.size)
                )
                to = copy_literal(to, b', {"start": ') if at > columns.first else copy_literal(to, b'{"start": ')
                to = copy_number(to, token.start + offset)
                to = copy_number(copy_literal(to, b', "end": '), token.end + offset)
                to = copy_json(copy_literal(to, b', "text": "'), form)
                to = copy_literal(to, b'", "sentence": ')
                to = copy_number(to, sentence) if sentence_number is None else copy_text(to, text_in(&number))
                to = copy_json(copy_literal(to, b', "lemma": "'), outcome.lemma)
                to = copy_analysis(copy_text(to, middle[0]), reading)
                if reading.layer == VARIANTS:
                    end_at(out, to)
                    standard_spelling(token, &spelling, &form)
                    to = <char*>reserve(out, FRAME + LONGEST_ESCAPE * <size_t>form.size)
                    to = copy_json(copy_literal(to, b'", "standard": "'), form)
                end_at(out, copy_literal(to, b'"}'))
        finally:
            release(&strings)
            release(&spelling)
            release(&number)
        return 0

    cdef int put_tokens(self, Buffer* out, doc) except -1:
        source = doc.token_source
        if isinstance(source, TokenColumns):
            return self.put_columns(out, source, 0, None)
        return put_string(out, self.spell_objects(doc))

    def __call__(self, TokenColumns columns not None, Py_ssize_t offset, sentence_number):
        cdef Buffer out = Buffer(NULL, 0, 0)
        try:
            self.put_columns(&out, columns, offset, sentence_number)
            return written(&out)
        finally:
            release(&out)
