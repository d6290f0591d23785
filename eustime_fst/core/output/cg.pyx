"""CG-3's cohorts straight from a batch, with no object made for a token or a reading."""

from io import BytesIO

from libc.stdint cimport int32_t, uint32_t, uint64_t

from eustime_fst import model
from eustime_fst.core.output.batch_docs import last_passing

from eustime_fst.core.analyser.words cimport Reading, spelt_analysis
from eustime_fst.core.base.letters cimport decode, take_utf8
from eustime_fst.core.base.memory cimport (
    Arena, Buffer, Map, Text, add_value, allocate, append, clear_arena, clear_map, keep, mix, prefetch, release, same_bytes,
    value_of,
)
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.output.token_columns cimport TokenColumns, is_plain, is_plain_token
from eustime_fst.core.output.utf8_buffer cimport PIECE, drain, put_literal, put_string, written
from eustime_fst.core.text.tokens cimport Token, chosen_reading

from eustime_fst.core.analyser.reading_objects import READING_LAYERS

cdef Slots DOC = Slots(model.Doc, ("id", "token_source"))
cdef tuple LAYER_MARKS = tuple([b"" if name == "standard" else f" <{name}>".encode() for name in READING_LAYERS])


cdef inline bint needs_no_escape(Text text) noexcept:
    cdef uint32_t at = 0, c
    while at < text.size:
        c = take_utf8(text.data, &at)
        if not is_plain(c) or c == c'"' or c == c"\\" or c == c"<":
            return False
    return text.size > 0


cdef int first_alike(const Token* token) noexcept:
    """Of readings with the same analysis, the first counts as the chosen one. Only a spelt one can have another's."""
    cdef Text analysis, other
    cdef int at
    for at in range(token.chosen if chosen_reading(token).spelt != NULL else 0):
        if token.word.readings[at].spelt != NULL:
            analysis, other = spelt_analysis(chosen_reading(token).spelt), spelt_analysis(token.word.readings[at].spelt)
            if other.size == analysis.size and same_bytes(other.data, analysis.data, other.size):
                return at
    return token.chosen


cdef inline void fetch_after(const Token* token) noexcept:
    """Each step reads what the one before it fetched."""
    cdef int at
    prefetch(token[8].word)
    prefetch(&token[8].word.form)
    prefetch(token[6].word.readings)
    for at in range(token[4].word.count):
        prefetch(token[4].word.readings[at].kind)
        prefetch(token[4].word.readings[at].lemma)
    for at in range(token[2].word.count):
        prefetch(&token[2].word.readings[at].kind.tags.hash)
        prefetch(token[2].word.readings[at].lemma.text.data)


cdef class CgWriter:
    cdef object escaped
    cdef Buffer out
    cdef Map endings  # what follows a lemma, as a Text, by the hash of its tags and layer
    cdef Arena arena

    def __cinit__(self, escaped):
        self.escaped = escaped

    def __dealloc__(self):
        release(&self.out)
        clear_map(&self.endings)
        clear_arena(&self.arena)

    cdef int put_reading(self, const Reading* reading, list tag_names) except -1:
        cdef Buffer* out = &self.out
        cdef uint64_t key = mix(reading.kind.tags.hash, reading.layer)
        cdef Text* ending = <Text*>value_of(&self.endings, key)
        cdef int at
        put_literal(out, b'\t"')
        if needs_no_escape(reading.lemma.text):
            append(out, reading.lemma.text.data, reading.lemma.text.size)
        else:
            put_string(out, self.escaped(decode(reading.lemma.text)))
        if ending != NULL:
            return append(out, ending.data, ending.size)
        cdef size_t start = out.size
        put_literal(out, b'"')
        for at in range(reading.kind.tags.kept_count):
            put_literal(out, b" ")
            put_string(out, tag_names[reading.kind.tags.kept[at]])
        append(out, <char*><bytes>LAYER_MARKS[reading.layer], len(<bytes>LAYER_MARKS[reading.layer]))
        ending = <Text*>allocate(&self.arena, sizeof(Text))
        ending[0] = Text(<const char*>keep(&self.arena, out.data + start, out.size - start), out.size - start)
        return add_value(&self.endings, key, ending)

    cdef int put_cohorts(self, TokenColumns columns) except -1:
        cdef Buffer* out = &self.out
        cdef str text = columns.text()
        cdef list tag_names = columns.batch.word_cache.layers.tests.tag_names
        cdef const Token* token
        cdef int32_t at, chosen, number
        for at in range(columns.first, columns.last):
            token = &columns.batch.tokens[at]
            if at + 8 < columns.batch.token_count:
                fetch_after(token)
            put_literal(out, b'"<')
            if is_plain_token(text, token) and needs_no_escape(token.word.form):
                append(out, token.word.form.data, token.word.form.size)
            else:
                put_string(out, self.escaped(text[token.start : token.end]))
            put_literal(out, b'>"\n')
            chosen = first_alike(token)
            self.put_reading(&token.word.readings[chosen], tag_names)
            put_literal(out, b" <chosen>\n")
            for number in range(token.word.count):
                if number != chosen:
                    self.put_reading(&token.word.readings[number], tag_names)
                    put_literal(out, b"\n")
            if at + 1 == columns.batch.sentences[token.sentence].end:
                put_literal(out, b"\n")
        return 0

    def cohorts(self, TokenColumns columns not None):
        self.out.size = 0
        self.put_cohorts(columns)
        return written(&self.out)

    def documents(self, docs, str opening not None, name, str closing not None):
        self.out.size, lines = 0, BytesIO()
        for doc in last_passing(docs):
            id = DOC.get(doc, 0)
            put_string(&self.out, opening)
            put_string(&self.out, str(id) if type(id) is int else name(id))
            put_literal(&self.out, b"\n")
            self.put_cohorts(<TokenColumns?>DOC.get(doc, 1))
            put_string(&self.out, closing)
            drain(&self.out, lines, PIECE)
        drain(&self.out, lines, 0)
        return lines.getvalue()
