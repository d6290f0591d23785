"""A tagged batch's tokens as users get them: as objects, or as CoNLL-U or JSON without any object."""

from libc.stdint cimport int32_t, uint32_t

from .adjuster cimport Adjuster, Outcome
from .batch cimport Batch
from .letters cimport decode, take_utf8
from .memory cimport Buffer, Text, append, release
from .tokens cimport Token, chosen_reading
from .words cimport Reading, analysis_of
from .writing cimport put, put_json, put_literal, put_number, put_string, written

from .words import LAYERS

cdef extern from "Python.h":
    uint32_t PyUnicode_READ_CHAR(object, Py_ssize_t)


cdef inline bint is_plain(uint32_t c) noexcept nogil:
    """Whether a character is printable, no space, and never composed with its neighbours."""
    return 32 < c < 127 or (0xA0 < c < 0x300 and c != 0xAD) or 0x2012 <= c <= 0x2026


cdef int put_features(Buffer* out, Text feats, quote) except -1:
    """`A=b|C=d` as the members of a JSON object."""
    cdef uint32_t at, start = 0
    for at in range(feats.size + (feats.size > 0)):
        if at == feats.size or feats.data[at] == c"|" or feats.data[at] == c"=":
            put_json(out, Text(feats.data + start, at - start), quote)
            if at < feats.size:
                append(out, b": " if feats.data[at] == c"=" else b", ", 2)
            start = at + 1
    return 0


cdef int add_note(dict notes, dict last, overlapping, start, end, str name, str first, str rest) except -1:
    """Note a stretch's first token and its others. A name's values stand together, between commas."""
    for index in overlapping(start, end):
        if first:
            before = last.get(index)
            notes[index] = name + first if before is None else f"{notes[index]}{',' if before is name else '|' + name}{first}"
            last[index] = name
        first = rest
    return 0


def misc_notes(doc, overlapping, clean):
    cdef dict notes = {}, last = {}
    cdef str value, first, rest
    for item in doc.timex:
        if item.start is not None:
            add_note(notes, last, overlapping, item.start, item.end, "Timex=", f"B-{item.type}", f"I-{item.type}")
    for item in doc.timex:
        if item.start is not None:
            add_note(notes, last, overlapping, item.start, item.end, "TimexValue=", clean(item.value), None)
    for item in doc.signals:
        add_note(notes, last, overlapping, item.start, item.end, "Signal=", "B", "I")
    for item in doc.events:
        add_note(notes, last, overlapping, item.start, item.end, "Event=", f"B-{item.class_}", f"I-{item.class_}")
    for item in doc.mwus:
        value = clean(item.lemma)
        first, rest = "B-" + value, "I-" + value
        for start, end in item.spans:
            add_note(notes, last, overlapping, start, end, "Mwu=", first, rest)
            first = rest
    return notes


def document_columns(Batch batch not None, adjuster):
    return [Columns(batch, document, adjuster) for document in range(batch.document_count)]


cdef class Columns:
    """One document of a batch. Calling it gives the tokens."""

    cdef Batch batch
    cdef object adjuster
    cdef Py_ssize_t document
    cdef int32_t first, last

    def __cinit__(self, Batch batch not None, Py_ssize_t document, adjuster=None):
        self.batch, self.document, self.adjuster = batch, document, adjuster
        self.first, self.last = batch.document_range(document)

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
        if adjuster is None:
            outcome.lemma, outcome.upos, outcome.feats = reading.lemma.text, reading.kind.upos, reading.kind.feats
            return 0
        cdef int32_t start = self.batch.sentences[token.sentence].start, end = self.batch.sentences[token.sentence].end
        return adjuster.adjust(token, at - start, end - at - 1, outcome, strings, NULL)

    def __len__(self):
        return self.last - self.first

    def __call__(self):
        cdef Adjuster adjuster = self.open_adjuster()
        cdef list tokens = self.batch.make_tokens(self.document)
        cdef Buffer strings = Buffer(NULL, 0, 0)
        cdef const Reading* reading
        cdef Outcome outcome
        cdef int32_t at
        try:
            for at in range(self.first, self.last if adjuster is not None else 0):
                self.outcome(adjuster, at, &outcome, &strings)
                reading, token = chosen_reading(&self.batch.tokens[at]), tokens[at - self.first]
                if outcome.lemma.data != reading.lemma.text.data:
                    token.lemma = decode(outcome.lemma)
                if outcome.edit.upos.size:
                    token.upos = decode(outcome.upos)
                if outcome.edit.count:
                    token.feats = dict([pair.split("=", 1) for pair in decode(outcome.feats).split("|") if pair])
        finally:
            release(&strings)
        return tokens

    cdef int32_t count_before(self, Py_ssize_t offset, bint ended) noexcept:
        cdef int32_t low = self.first, high = self.last, middle
        while low < high:
            middle = low + (high - low) // 2
            if self.batch.tokens[middle].end <= offset if ended else self.batch.tokens[middle].start < offset:
                low = middle + 1
            else:
                high = middle
        return low - self.first

    def overlapping(self, Py_ssize_t start, Py_ssize_t end):
        return range(self.count_before(start, True), self.count_before(end, False))

    cdef int put_form(self, Buffer* out, str text, const Token* token, tidy) except -1:
        cdef uint32_t at
        for at in range(token.start, token.end):
            if not is_plain(PyUnicode_READ_CHAR(text, at)):
                return put_string(out, tidy(text[token.start : token.end]))
        return append(out, token.word.form.data, token.word.form.size)

    cdef int put_lemma(self, Buffer* out, Text lemma, tidy) except -1:
        cdef uint32_t at = 0
        cdef bint plain = lemma.size > 0
        while plain and at < lemma.size:
            plain = is_plain(take_utf8(lemma.data, &at))
        return append(out, lemma.data, lemma.size) if plain else put_string(out, tidy(decode(lemma)))

    def json(self, Py_ssize_t offset, sentence_number, quote):
        cdef Adjuster adjuster = self.open_adjuster()
        cdef Buffer out = Buffer(NULL, 0, 0), strings = Buffer(NULL, 0, 0)
        cdef str text = str.__str__(self.batch.texts[self.document])
        cdef list layer_names = [name.encode() for name in LAYERS]
        cdef const Token* token
        cdef int32_t at, sentence = -1
        cdef uint32_t letter
        cdef bytes number = b""
        cdef Outcome outcome
        if self.last > self.first and self.batch.tokens[self.last - 1].end > len(text):
            raise ValueError("the batch's text has been replaced")
        try:
            for at in range(self.first, self.last):
                token = &self.batch.tokens[at]
                if token.sentence != sentence:
                    sentence = token.sentence
                    number = sentence_number(sentence - self.batch.tokens[self.first].sentence).encode("utf-8", "surrogatepass")
                append(&out, b", ", 2 * (at > self.first))
                put_literal(&out, b'{"start": ')
                put_number(&out, token.start + offset)
                put_literal(&out, b', "end": ')
                put_number(&out, token.end + offset)
                put_literal(&out, b', "text": ')
                for letter in range(token.start, token.end):
                    if not is_plain(PyUnicode_READ_CHAR(text, letter)):
                        put_string(&out, quote(text[token.start : token.end]))
                        break
                else:
                    put_json(&out, token.word.form, quote)
                put_literal(&out, b', "sentence": ')
                append(&out, <char*>number, len(number))
                self.outcome(adjuster, at, &outcome, &strings)
                put_literal(&out, b', "lemma": ')
                put_json(&out, outcome.lemma, quote)
                put_literal(&out, b', "upos": ')
                put_json(&out, outcome.upos, quote)
                put_literal(&out, b', "feats": {')
                put_features(&out, outcome.feats, quote)
                put_literal(&out, b'}, "layer": "')
                put_literal(&out, <bytes>layer_names[chosen_reading(token).layer])
                put_literal(&out, b'", "analysis": ')
                put_json(&out, analysis_of(chosen_reading(token)), quote)
                put_literal(&out, b"}")
            return written(&out)
        finally:
            release(&out)
            release(&strings)

    def conllu(self, str heading not None, sentence_number, dict notes not None, tidy):
        cdef Adjuster adjuster = self.open_adjuster()
        cdef Buffer out = Buffer(NULL, 0, 0), rows = Buffer(NULL, 0, 0), strings = Buffer(NULL, 0, 0)
        cdef str text = str.__str__(self.batch.texts[self.document])
        cdef const Token* tokens = self.batch.tokens
        cdef int32_t start = self.first, end, at, count = 0, noted = 0
        cdef list places = [*sorted(notes), -1]
        cdef Py_ssize_t next_note = places[0]
        cdef size_t form
        cdef bint glued
        cdef Outcome outcome
        if self.last > self.first and tokens[self.last - 1].end > len(text):
            raise ValueError("the batch's text has been replaced")
        try:
            while start < self.last:
                end, count, rows.size = self.batch.sentences[tokens[start].sentence].end, count + 1, 0
                put_string(&out, heading)
                put_number(&out, count) if sentence_number is None else put_string(&out, sentence_number(count))
                put_literal(&out, b"\n# text = ")
                for at in range(start, end):
                    glued, form = at + 1 < self.last and tokens[at + 1].start == tokens[at].end, out.size
                    self.put_form(&out, text, &tokens[at], tidy)
                    put_number(&rows, at - start + 1)
                    append(&rows, b"\t", 1)
                    put(&rows, Text(out.data + form, out.size - form), c"\t")
                    append(&out, b" ", not glued and at + 1 < end)
                    self.outcome(adjuster, at, &outcome, &strings)
                    self.put_lemma(&rows, outcome.lemma, tidy)
                    append(&rows, b"\t", 1)
                    put(&rows, outcome.upos, c"\t")
                    put(&rows, chosen_reading(&tokens[at]).kind.tags.text, c"\t")
                    append(&rows, b"_", not outcome.feats.size)
                    put(&rows, outcome.feats, c"\t")
                    append(&rows, b"_\t_\t_\tSpaceAfter=No", 19 if glued else 6)
                    if at - self.first == next_note:
                        append(&rows, b"|", glued)
                        put_string(&rows, notes[next_note])
                        noted += 1
                        next_note = places[noted]
                    elif not glued:
                        append(&rows, b"_", 1)
                    append(&rows, b"\n", 1)
                append(&out, b"\n", 1)
                put(&out, Text(rows.data, rows.size), c"\n")
                start = end
            return written(&out)
        finally:
            release(&out)
            release(&rows)
            release(&strings)
