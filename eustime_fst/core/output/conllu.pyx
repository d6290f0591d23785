"""CoNLL-U straight from a batch, with no object made for a token or a note."""

from io import BytesIO

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memset

from eustime_fst import model
from eustime_fst.core.output.batch_docs import last_passing

from eustime_fst.core.analyser.candidates cimport VARIANTS
from eustime_fst.core.base.letters cimport decode, take_utf8
from eustime_fst.core.base.memory cimport Buffer, Text, append, eight_bytes, extend, four_bytes, release, reserve
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.output.token_columns cimport TokenColumns, is_plain, is_plain_token, standard_spelling
from eustime_fst.core.output.utf8_buffer cimport (
    NUMBER_ROOM, PIECE, copy_literal, copy_number, copy_text, drain, end_at, put, put_literal, put_number, put_string,
    text_in, written,
)
from eustime_fst.core.patterns.unit_results cimport Offsets, Unit, UnitColumns, lemma_of, spans_of
from eustime_fst.core.tagger.adjuster cimport Adjuster, Outcome
from eustime_fst.core.text.tokens cimport Token, chosen_reading

cdef Slots DOC = Slots(model.Doc, ("id", "dct", "token_source", "timex", "signals", "events", "mwus", "entities"))
cdef Slots TIMEX = Slots(model.Timex, ("start", "end", "type", "value"))
cdef Slots SIGNAL = Slots(model.Signal, ("start", "end"))
cdef Slots EVENT = Slots(model.Event, ("start", "end", "class_"))
cdef Slots ENTITY = Slots(model.Entity, ("start", "end", "type", "name"))
cdef Slots MWU = Slots(model.Mwu, ("spans", "lemma"))


cdef struct Note:  # one value of a MISC attribute
    const char* name
    size_t start  # of its text in `values`
    size_t size
    int32_t next  # one more than the token's next note, or 0
    char place    # B, I or nothing


cdef struct Chain:  # a token's notes, as one more than their numbers
    int32_t first
    int32_t last


cdef inline char* copy_cell(char* to, Text text) noexcept nogil:
    return copy_literal(copy_text(to, text), b"\t")


cdef inline uint64_t unprintable_in(uint64_t eight) noexcept nogil:
    """Not 0 if one of eight bytes is not from 33 to 126."""
    cdef uint64_t ones = 0x0101010101010101ULL
    return (eight | (eight - ones * 33) | (eight + ones)) & (ones * 128)


cdef inline bint is_tidy(Text text) noexcept nogil:
    cdef uint32_t at = 0
    if 4 <= text.size <= 8:
        at = 0 if unprintable_in(<uint64_t>four_bytes(text.data) << 32 | four_bytes(text.data + text.size - 4)) else text.size
    elif 8 < text.size <= 16:
        at = 0 if unprintable_in(eight_bytes(text.data)) | unprintable_in(eight_bytes(text.data + text.size - 8)) else text.size
    while at < text.size:
        if not is_plain(take_utf8(text.data, &at)):
            return False
    return text.size > 0


cdef class ConlluWriter:
    cdef object tidy, clean
    cdef Buffer out, rows, strings, spelling, notes, values, chains
    cdef const Token* tokens
    cdef int32_t count

    def __cinit__(self, tidy, clean):
        self.tidy, self.clean = tidy, clean

    def __dealloc__(self):
        release(&self.out)
        release(&self.rows)
        release(&self.strings)
        release(&self.spelling)
        release(&self.notes)
        release(&self.values)
        release(&self.chains)

    cdef int note(self, Py_ssize_t start, Py_ssize_t end, const char* name, size_t value, char first, char rest) except -1:
        """Note a stretch's first token, and its others if they have a place. The value ends `values`."""
        cdef Chain* chains = <Chain*>self.chains.data
        cdef int32_t low = 0, high = self.count, middle, number
        while low < high:
            middle = low + (high - low) // 2
            if self.tokens[middle].end <= start:
                low = middle + 1
            else:
                high = middle
        while low < self.count and self.tokens[low].start < end:
            (<Note*>extend(&self.notes, sizeof(Note)))[0] = Note(name, value, self.values.size - value, 0, first)
            number = self.notes.size // sizeof(Note)
            if chains[low].last:
                (<Note*>self.notes.data)[chains[low].last - 1].next = number
            chains[low] = Chain(chains[low].first or number, number)
            if not rest:
                break
            low, first = low + 1, rest
        return 0

    cdef Py_ssize_t cleaned(self, size_t start) except -1:
        """Make the end of `values` fit for MISC. Returns where it starts."""
        cdef size_t at
        cdef unsigned char c
        cdef bint fits = self.values.size > start
        for at in range(start, self.values.size):
            c = self.values.data[at]
            fits &= (32 < c) & (c < 127) & (c != c"|") & (c != c"=")
        if not fits:
            text = decode(Text(self.values.data + start, self.values.size - start))
            self.values.size = start
            put_string(&self.values, self.clean(text))
        return start

    cdef Py_ssize_t value(self, str text) except -1:
        """Add to `values`, and say where."""
        cdef size_t start = self.values.size
        put_string(&self.values, text)
        return self.cleaned(start)

    cdef Py_ssize_t text_value(self, Text text) except -1:
        append(&self.values, text.data, text.size)
        return self.cleaned(self.values.size - text.size)

    cdef int note_units(self, units) except -1:
        cdef const Unit* unit
        cdef const Offsets* spans
        cdef size_t value
        cdef int32_t at
        if type(units) is not UnitColumns:
            for item in units:
                value = self.value(MWU.get(item, 1))
                for at, (start, end) in enumerate(MWU.get(item, 0)):
                    self.note(start, end, b"Mwu=", value, c"I" if at else c"B", c"I")
            return 0
        cdef UnitColumns columns = units
        unit = columns.first
        while unit < columns.last:
            value, spans = self.text_value(lemma_of(columns.found, unit)), spans_of(columns.found, unit)
            for at in range(unit.count):
                self.note(spans[at].start, spans[at].end, b"Mwu=", value, c"I" if at else c"B", c"I")
            unit += 1
        return 0

    cdef int take_notes(self, doc, const Token* tokens, int32_t count) except -1:
        self.tokens, self.count, self.notes.size, self.values.size = tokens, count, 0, 0
        memset(reserve(&self.chains, count * sizeof(Chain)), 0, count * sizeof(Chain))
        for item in DOC.get(doc, 3):
            if TIMEX.get(item, 0) is not None:
                self.note(TIMEX.get(item, 0), TIMEX.get(item, 1), b"Timex=", self.value(TIMEX.get(item, 2)), c"B", c"I")
        for item in DOC.get(doc, 3):
            if TIMEX.get(item, 0) is not None:
                self.note(TIMEX.get(item, 0), TIMEX.get(item, 1), b"TimexValue=", self.value(TIMEX.get(item, 3)), 0, 0)
        for item in DOC.get(doc, 4):
            self.note(SIGNAL.get(item, 0), SIGNAL.get(item, 1), b"Signal=", self.values.size, c"B", c"I")
        for item in DOC.get(doc, 5):
            self.note(EVENT.get(item, 0), EVENT.get(item, 1), b"Event=", self.value(EVENT.get(item, 2)), c"B", c"I")
        self.note_units(DOC.get(doc, 6))
        for item in DOC.get(doc, 7):
            self.note(ENTITY.get(item, 0), ENTITY.get(item, 1), b"NER=", self.value(ENTITY.get(item, 2)), c"B", c"I")
            self.note(ENTITY.get(item, 0), ENTITY.get(item, 1), b"NERName=", self.value(ENTITY.get(item, 3)), 0, 0)
        return 0

    cdef int note_standard(self, const Token* token, size_t value) except -1:
        return self.note(token.start, token.end, b"Standard=", value, 0, 0)

    cdef int put_notes(self, Buffer* out, int32_t link) except -1:
        """A name's values stand together, between commas."""
        cdef const char* name = NULL
        cdef const Note* note
        while link:
            note = <const Note*>self.notes.data + link - 1
            if note.name == name:
                put_literal(out, b",")
            else:
                append(out, b"|", name != NULL)
                put_literal(out, note.name)
            append(out, &note.place, note.place != 0)
            append(out, b"-", note.place != 0 and note.size != 0)
            append(out, self.values.data + note.start, note.size)
            name, link = note.name, note.next
        return 0

    cdef int put_row(self, int32_t number, Text form, const Token* token, const Outcome* outcome) except -1:
        """Up to the tab before MISC."""
        cdef Text lemma = outcome.lemma, tags = chosen_reading(token).kind.tags.text
        cdef bytes tidied
        if not is_tidy(lemma):
            tidied = self.tidy(decode(lemma)).encode("utf-8", "surrogatepass")
            lemma = Text(tidied, len(tidied))
        cdef char* to = <char*>reserve(
            &self.rows, <size_t>form.size + lemma.size + outcome.upos.size + tags.size + outcome.feats.size + 16 + NUMBER_ROOM
        )
        to = copy_literal(copy_number(to, number), b"\t")
        to = copy_cell(copy_cell(copy_cell(copy_cell(to, form), lemma), outcome.upos), tags)
        to = copy_cell(to, outcome.feats if outcome.feats.size else Text("_", 1))
        return end_at(&self.rows, copy_literal(to, b"_\t_\t_\t"))

    cdef int put_sentences(self, doc, TokenColumns columns, str prefix, sentence_number) except -1:
        cdef Adjuster adjuster = columns.open_adjuster()
        cdef str text = columns.text()
        cdef const Token* tokens = columns.batch.tokens
        cdef Buffer* out = &self.out
        cdef int32_t start = columns.first, end, at, count = 0, link
        cdef size_t form
        cdef bint glued
        cdef Text standard
        cdef Outcome outcome
        self.take_notes(doc, tokens + start, columns.last - start)
        while start < columns.last:
            end, count, self.rows.size = columns.batch.sentences[tokens[start].sentence].end, count + 1, 0
            put_literal(out, b"# sent_id = ")
            put_string(out, prefix)
            put_literal(out, b"-")
            put_number(out, count) if sentence_number is None else put_string(out, sentence_number(count))
            put_literal(out, b"\n# text = ")
            for at in range(start, end):
                glued, form = at + 1 < columns.last and tokens[at + 1].start == tokens[at].end, out.size
                if is_plain_token(text, &tokens[at]):
                    append(out, tokens[at].word.form.data, tokens[at].word.form.size)
                else:
                    put_string(out, self.tidy(text[tokens[at].start : tokens[at].end]))
                columns.outcome(adjuster, at, &outcome, &self.strings)
                self.put_row(at - start + 1, Text(out.data + form, out.size - form), &tokens[at], &outcome)
                if not glued and at + 1 < end:
                    put_literal(out, b" ")
                if chosen_reading(&tokens[at]).layer == VARIANTS:
                    standard_spelling(&tokens[at], &self.spelling, &standard)
                    self.note_standard(&tokens[at], self.text_value(standard))
                link = (<const Chain*>self.chains.data)[at - columns.first].first
                if link:
                    append(&self.rows, b"SpaceAfter=No|", 14 * glued)
                    self.put_notes(&self.rows, link)
                    put_literal(&self.rows, b"\n")
                else:
                    put_literal(&self.rows, b"SpaceAfter=No\n") if glued else put_literal(&self.rows, b"_\n")
            put_literal(out, b"\n")
            put(out, text_in(&self.rows), c"\n")
            start = end
        return 0

    def sentences(self, doc, TokenColumns columns not None, str prefix not None, sentence_number):
        self.out.size = 0
        self.put_sentences(doc, columns, prefix, sentence_number)
        return written(&self.out)

    def documents(self, docs, names):
        cdef TokenColumns columns
        cdef str name, prefix
        self.out.size, lines = 0, BytesIO()
        for doc in last_passing(docs):
            columns, number, dct = <TokenColumns?>DOC.get(doc, 2), DOC.get(doc, 0), DOC.get(doc, 1)
            if columns.first == columns.last:
                continue
            if type(number) is int:
                name = prefix = str(number)
            else:
                name, prefix = names(number)
            put_literal(&self.out, b"# newdoc id = ")
            put_string(&self.out, name)
            if dct:
                put_literal(&self.out, b"\n# dct = ")
                put_string(&self.out, dct)
            put_literal(&self.out, b"\n")
            self.put_sentences(doc, columns, prefix, None)
            drain(&self.out, lines, PIECE)
        drain(&self.out, lines, 0)
        return lines.getvalue()

    def misc(self, doc):
        cdef list tokens = doc.tokens, found = []
        cdef Token* spans = <Token*>reserve(&self.strings, len(tokens) * sizeof(Token))
        cdef int32_t at
        for at in range(len(tokens)):
            spans[at].start, spans[at].end = tokens[at].start, tokens[at].end
        self.take_notes(doc, spans, len(tokens))
        for at in range(self.count):
            if tokens[at].standard is not None:
                self.note_standard(&spans[at], self.value(tokens[at].standard))
            self.out.size = 0
            self.put_notes(&self.out, (<const Chain*>self.chains.data)[at].first)
            found.append(written(&self.out))
        return found
