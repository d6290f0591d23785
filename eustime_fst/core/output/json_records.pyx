"""Result objects as JSON, with no dict or string made on the way."""

cimport cython
from libc.stdint cimport int32_t, uint32_t

from eustime_fst.core.analyser.letter_case import in_case_of
from eustime_fst.core.analyser.reading_objects import READING_LAYERS
from eustime_fst.core.output.batch_docs import passing
from eustime_fst.model import Doc

from eustime_fst.core.analyser.candidates cimport VARIANTS
from eustime_fst.core.analyser.words cimport put_analysis, standard_of
from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.base.memory cimport (
    Arena, Buffer, Table, Text, append, clear_arena, clear_table, find, intern, keep, release,
)
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.output.token_columns cimport TokenColumns, is_plain_token
from eustime_fst.core.output.utf8_buffer cimport (
    PyUnicode_DATA, PyUnicode_IS_ASCII, encoded, put_json, put_literal, put_number, put_string, written,
)
from eustime_fst.core.patterns.unit_results cimport Offsets, Unit, UnitColumns, lemma_of, spans_of
from eustime_fst.core.tagger.adjuster cimport Adjuster, Outcome
from eustime_fst.core.text.tokens cimport Token, chosen_reading

cdef extern from "Python.h":
    long PyLong_AsLongAndOverflow(object, int*) except? -1


cdef int put_value(Buffer* out, value, encode) except -1:
    cdef int overflow
    cdef long number
    if type(value) is str and PyUnicode_IS_ASCII(value):
        return put_json(out, Text(<const char*>PyUnicode_DATA(value), len(<str>value)), encode)
    if value is None:
        return put_literal(out, b"null")
    if type(value) is int:
        number = PyLong_AsLongAndOverflow(value, &overflow)
        if number >= 0:
            return put_number(out, number)
    return put_string(out, encode(value))


cdef int put_spans(Buffer* out, list spans, encode) except -1:
    cdef bint first = True
    put_literal(out, b"[")
    for start, end in spans:
        put_literal(out, b"[") if first else put_literal(out, b", [")
        put_value(out, start, encode)
        put_literal(out, b", ")
        put_value(out, end, encode)
        put_literal(out, b"]")
        first = False
    return put_literal(out, b"]")


cdef int put_units(Buffer* out, UnitColumns units, encode) except -1:
    """As their objects would be written."""
    cdef const Unit* unit = units.first
    cdef const Offsets* spans
    cdef int32_t at
    while unit < units.last:
        put_literal(out, b', {"lemma": ') if unit > units.first else put_literal(out, b'{"lemma": ')
        put_json(out, lemma_of(units.found, unit), encode)
        put_literal(out, b', "kind": ')
        put_value(out, (<tuple>units.found.units.labels[unit.label])[0], encode)
        spans = spans_of(units.found, unit)
        for at in range(unit.count):
            put_literal(out, b"], [") if at else put_literal(out, b', "spans": [[')
            put_number(out, spans[at].start)
            put_literal(out, b", ")
            put_number(out, spans[at].end)
        put_literal(out, b"]]}")
        unit += 1
    return 0


@cython.final
cdef class RecordLayout:
    cdef Slots slots
    cdef list keys
    cdef Py_ssize_t always
    cdef object encode

    def __cinit__(self, kind, always, optional, encode):
        self.slots, self.always, self.encode = Slots(kind, (*always, *optional)), len(always), encode
        self.keys = [f', "{name.rstrip("_")}": '.encode() for name in self.slots.names]

    cdef int put_items(self, Buffer* out, list items) except -1:
        cdef bint first_item = True
        cdef size_t skipped
        cdef Py_ssize_t at
        cdef bytes key
        for item in items:
            put_literal(out, b"{") if first_item else put_literal(out, b", {")
            first_item, skipped = False, 2
            for at in range(len(self.keys)):
                value = self.slots.get(item, at)
                if at < self.always or value:
                    key = <bytes>self.keys[at]
                    append(out, <char*>key + skipped, len(key) - skipped)
                    put_spans(out, <list>value, self.encode) if type(value) is list else put_value(out, value, self.encode)
                    skipped = 0
            put_literal(out, b"}")
        return 0

    def __call__(self, list items not None):
        cdef Buffer out = Buffer(NULL, 0, 0)
        try:
            self.put_items(&out, items)
            return written(&out)
        finally:
            release(&out)


@cython.final
cdef class TokenLayout:
    cdef object quote, spell_objects
    cdef list layers
    cdef Table features  # the JSON of each set of features met so far, as a Text
    cdef Arena arena

    def __cinit__(self, quote, spell_objects):
        self.quote, self.spell_objects = quote, spell_objects
        self.layers = [f'}}, "layer": "{name}", "analysis": '.encode() for name in READING_LAYERS]

    def __dealloc__(self):
        clear_table(&self.features)
        clear_arena(&self.arena)

    cdef int put_features(self, Buffer* out, Text feats) except -1:
        """`A=b|C=d` as the members of a JSON object."""
        if not feats.size:
            return 0
        cdef const Text* known = <const Text*>find(&self.features, feats.data, feats.size)
        if known != NULL:
            return append(out, known.data, known.size)
        cdef size_t first = out.size
        cdef uint32_t at, start = 0
        for at in range(feats.size + 1):
            if at == feats.size or feats.data[at] == c"|" or feats.data[at] == c"=":
                put_json(out, Text(feats.data + start, at - start), self.quote)
                if at < feats.size:
                    append(out, b": " if feats.data[at] == c"=" else b", ", 2)
                start = at + 1
        cdef Text spelt = Text(<const char*>keep(&self.arena, out.data + first, out.size - first), out.size - first)
        cdef void* value = keep(&self.arena, &spelt, sizeof(Text))
        intern(&self.features, &self.arena, feats.data, feats.size).value = value
        return 0

    cdef int put_columns(self, Buffer* out, TokenColumns columns, Py_ssize_t offset, sentence_number) except -1:
        cdef Adjuster adjuster = columns.open_adjuster()
        cdef str text = columns.text(), number = None
        cdef const Token* tokens = columns.batch.tokens
        cdef const Token* token
        cdef int32_t at, sentence
        cdef Buffer strings = Buffer(NULL, 0, 0)
        cdef bytes layer
        cdef Outcome outcome
        quote = self.quote
        try:
            for at in range(columns.first, columns.last):
                token = &tokens[at]
                sentence = token.sentence - tokens[columns.first].sentence
                if sentence_number is not None and (at == columns.first or token.sentence != tokens[at - 1].sentence):
                    number = sentence_number(sentence)
                put_literal(out, b', {"start": ') if at > columns.first else put_literal(out, b'{"start": ')
                put_number(out, token.start + offset)
                put_literal(out, b', "end": ')
                put_number(out, token.end + offset)
                put_literal(out, b', "text": ')
                if is_plain_token(text, token):
                    put_json(out, token.word.form, quote)
                else:
                    put_string(out, quote(text[token.start : token.end]))
                put_literal(out, b', "sentence": ')
                put_number(out, sentence) if number is None else put_string(out, number)
                columns.outcome(adjuster, at, &outcome, &strings)
                put_literal(out, b', "lemma": ')
                put_json(out, outcome.lemma, quote)
                put_literal(out, b', "upos": ')
                put_json(out, outcome.upos, quote)
                put_literal(out, b', "feats": {')
                self.put_features(out, outcome.feats)
                layer = <bytes>self.layers[chosen_reading(token).layer]
                append(out, <char*>layer, len(layer))
                strings.size = 0
                put_analysis(&strings, chosen_reading(token))
                put_json(out, Text(strings.data, strings.size), quote)
                if chosen_reading(token).layer == VARIANTS:
                    put_literal(out, b', "standard": ')
                    put_string(out, quote(in_case_of(decode(token.word.form), decode(standard_of(chosen_reading(token))))))
                put_literal(out, b"}")
        finally:
            release(&strings)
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


def json_lines(docs, dict layers not None, encode):
    cdef Buffer out = Buffer(NULL, 0, 0)
    cdef list openings = [f', "{name}": [' for name in layers], spellers = list(layers.values())
    cdef list listed = [name for name, spell in layers.items() if type(spell) is RecordLayout]
    cdef Slots slots = Slots(Doc, ("id", "dct", *listed))
    cdef Py_ssize_t at, slot
    if None in spellers:
        raise TypeError("a layer has no layout")
    try:
        for doc in passing(docs):
            put_literal(&out, b'{"id": ')
            put_value(&out, slots.get(doc, 0), encode)
            put_literal(&out, b', "dct": ')
            put_value(&out, slots.get(doc, 1), encode)
            slot = 2
            for at, spell in enumerate(spellers):
                put_string(&out, openings[at])
                if type(spell) is RecordLayout:
                    items = slots.get(doc, slot)
                    put_units(&out, items, encode) if type(items) is UnitColumns else (<RecordLayout>spell).put_items(&out, items)
                    slot += 1
                else:
                    (<TokenLayout?>spell).put_tokens(&out, doc)
                put_literal(&out, b"]")
            put_literal(&out, b"}\n")
        return encoded(&out)
    finally:
        release(&out)
