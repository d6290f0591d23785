"""The results of many documents as columns in Arrow's layout, with a row for each token or other item."""

cimport cython
from cpython.buffer cimport PyBuffer_FillInfo
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t
from libc.string cimport memchr, memcpy, memset

from eustime_fst import model
from eustime_fst.core.output.batch_docs import passing

from eustime_fst.core.analyser.candidates cimport VARIANTS
from eustime_fst.core.analyser.words cimport Reading, put_analysis
from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.base.memory cimport Buffer, Text, append, extend, release, reserve
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.output.token_columns cimport TokenColumns, standard_spelling, written_form
from eustime_fst.core.output.utf8_buffer cimport put_number, put_string
from eustime_fst.core.tagger.adjuster cimport Adjuster, Outcome
from eustime_fst.core.text.tokens cimport Token, chosen_reading

from eustime_fst.core.analyser.reading_objects import READING_LAYERS

cdef Slots DOC = Slots(model.Doc, ("id", "dct", "token_source"))
cdef tuple ANALYSERS = tuple([name.encode() for name in READING_LAYERS])
cdef tuple NUMBERS = ("start", "end", "sentence")
cdef tuple TOKEN_FIELDS = (*NUMBERS, "text", "lemma", "upos", "feats", "analyser", "analysis")
#: The columns that hold ids such as `t3`.
cdef tuple IDS = ("id", "anchorTimeID", "beginPoint", "endPoint", "source", "target", "signal", "who")


@cython.final
cdef class Memory:
    """A column's buffer, lent by the buffer protocol."""

    cdef Column owner
    cdef const Buffer* buffer

    def __getbuffer__(self, Py_buffer* view, int flags):
        if self.owner is None:
            raise BufferError("it belongs to no column")
        PyBuffer_FillInfo(view, self, self.buffer.data, self.buffer.size, True, flags)


cdef Memory lend(Column owner, const Buffer* buffer):
    cdef Memory memory = Memory.__new__(Memory)
    memory.owner, memory.buffer = owner, buffer
    return memory


cdef bytes copy_of(const Buffer* buffer):
    return PyBytes_FromStringAndSize(buffer.data, buffer.size)


cdef int restore(Buffer* buffer, bytes data) except -1:
    buffer.size = 0
    return append(buffer, <char*>data, len(data))


@cython.final
cdef class Column:
    """It does not change once its table is made, so its buffers can be lent."""

    def __cinit__(self, bint numeric):
        self.numeric = numeric
        reserve(&self.valid, 0)
        reserve(&self.data, 0)
        (<int32_t*>extend(&self.offsets, sizeof(int32_t)))[0] = 0

    def __dealloc__(self):
        release(&self.valid)
        release(&self.offsets)
        release(&self.data)

    def __reduce__(self):
        return column_of, (self.numeric, self.count, copy_of(&self.valid), copy_of(&self.offsets), copy_of(&self.data))

    def buffers(self):
        cdef char* end = self.data.data + self.data.size
        cdef char* at = NULL if self.numeric else <char*>memchr(self.data.data, 0xED, self.data.size)
        while at != NULL:  # Arrow's strings hold no lone surrogate, and U+FFFD is as long
            if <uint8_t>at[1] >= 0xA0:
                memcpy(at, b"\xef\xbf\xbd", 3)
            at = <char*>memchr(at + 1, 0xED, end - at - 1)
        if self.numeric:
            return [lend(self, &self.valid), lend(self, &self.data)]
        return [lend(self, &self.valid), lend(self, &self.offsets), lend(self, &self.data)]


def column_of(bint numeric, size_t count, bytes valid not None, bytes offsets not None, bytes data not None):
    cdef Column column = Column(numeric)
    column.count = count
    restore(&column.valid, valid)
    restore(&column.offsets, offsets)
    restore(&column.data, data)
    return column


cdef int begin(Column column, size_t row, size_t count) except -1:
    """Put nulls up to `row`, and count the `count` values that the caller adds next."""
    cdef size_t at, end = row + count, nulls = row - column.count, more = (end + 7) // 8 - column.valid.size
    cdef int32_t* offsets
    if more:
        memset(extend(&column.valid, more), 0, more)
    cdef uint8_t* valid = <uint8_t*>column.valid.data
    if count == 0 or row >> 3 == (end - 1) >> 3:
        valid[row >> 3] |= ((1 << count) - 1) << (row & 7)
    else:
        valid[row >> 3] |= 0xFF << (row & 7)
        memset(valid + (row >> 3) + 1, 0xFF, ((end - 1) >> 3) - (row >> 3))
        valid[(end - 1) >> 3] = 0xFF >> (-end & 7)
    if nulls and column.numeric:
        memset(extend(&column.data, nulls * sizeof(int64_t)), 0, nulls * sizeof(int64_t))
    elif nulls:
        offsets = <int32_t*>extend(&column.offsets, nulls * sizeof(int32_t))
        for at in range(nulls):
            offsets[at] = column.data.size
    column.count = end
    return 0


cdef inline int check_size(Column column) except -1:
    if column.data.size > INT32_MAX:
        raise OverflowError("a column of one batch holds over 2 GB of text")
    return 0


cdef inline int end_text(Column column) except -1:
    check_size(column)
    (<int32_t*>extend(&column.offsets, sizeof(int32_t)))[0] = column.data.size
    return 0


cdef inline int add_text(Column column, Text text) except -1:
    append(&column.data, text.data, text.size)
    return end_text(column)


cdef inline int add_number(Column column, int64_t number) except -1:
    (<int64_t*>extend(&column.data, sizeof(int64_t)))[0] = number
    return 0


cdef int fill(Column column, size_t row, size_t count, value) except -1:
    """The same value in `count` rows."""
    cdef size_t start = column.data.size, size, at
    if value is None or column is None or not count:
        return 0
    begin(column, row, count)
    if column.numeric:
        for at in range(count):
            add_number(column, value)
        return 0
    if type(value) is int and 0 <= value < INT32_MAX:
        put_number(&column.data, value)
    else:
        put_string(&column.data, value if type(value) is str else str.__str__(str(value)))
    size = column.data.size - start
    extend(&column.data, size * (count - 1))
    check_size(column)
    cdef int32_t* ends = <int32_t*>extend(&column.offsets, count * sizeof(int32_t))
    for at in range(count):
        ends[at] = start + (at + 1) * size
    at = size
    while at < size * count:  # each copy doubles what there is
        memcpy(column.data.data + start + at, column.data.data + start, min(at, size * count - at))
        at *= 2
    return 0


cdef struct Scratch:
    Buffer strings   # the adjuster's
    Buffer spelling


cdef int add_tokens(FlatTable table, TokenColumns source, tuple columns, int64_t offset, Scratch* scratch) except -1:
    cdef Column starts, ends, sentences, texts, lemmas, upos, feats, analysers, analyses, column
    starts, ends, sentences, texts, lemmas, upos, feats, analysers, analyses = columns
    cdef Adjuster adjuster = source.open_adjuster()
    cdef str text = source.text()
    cdef const Token* token
    cdef const Reading* reading
    cdef Outcome outcome
    cdef Text form
    cdef int32_t at
    for column in columns:
        begin(column, table.rows, source.last - source.first)
    for at in range(source.first, source.last):
        token = &source.batch.tokens[at]
        reading = chosen_reading(token)
        source.outcome(adjuster, at, &outcome, &scratch.strings)
        add_number(starts, token.start + offset)
        add_number(ends, token.end + offset)
        add_number(sentences, token.sentence - source.batch.tokens[source.first].sentence)
        written_form(text, token, &scratch.spelling, &form)
        add_text(texts, form)
        add_text(lemmas, outcome.lemma)
        add_text(upos, outcome.upos)
        add_text(feats, outcome.feats)
        add_text(analysers, Text(<bytes>ANALYSERS[reading.layer], len(<bytes>ANALYSERS[reading.layer])))
        put_analysis(&analyses.data, reading)
        end_text(analyses)
        if reading.layer == VARIANTS and (column := table.columns.get("standard")) is not None:
            standard_spelling(token, &scratch.spelling, &form)
            begin(column, table.rows + at - source.first, 1)
            add_text(column, form)
    table.rows += source.last - source.first
    return 0


cdef int add_row(FlatTable table, tuple columns, tuple values) except -1:
    for column, value in zip(columns, values):
        fill(column, table.rows, 1, value)
    table.rows += 1
    return 0


cdef int add_token_objects(FlatTable table, tokens, tuple columns, offset) except -1:
    for token in tokens:
        feats = "|".join([f"{name}={token.feats[name]}" for name in sorted(token.feats, key=str.lower)])
        fill(table.columns.get("standard"), table.rows, 1, token.standard)
        add_row(table, columns, (
            token.start + offset, token.end + offset, token.sentence, token.text, token.lemma, token.upos, feats,
            token.layer, token.analysis,
        ))
    return 0


cdef int add_units(FlatTable table, doc, offset) except -1:
    for unit in doc.mwus:
        start, end = min(unit.spans)[0], max(unit.spans)[1]
        spans = " ".join([f"{first}:{last}" for first, last in unit.spans])
        add_row(
            table, tuple([table.column(name) for name in ("start", "end", "text", "lemma", "kind", "spans")]),
            (start, end, doc.text[start - offset : end - offset], unit.lemma, unit.kind, spans),
        )
    return 0


cdef int add_items(FlatTable table, items, list fields) except -1:
    for item in items:
        for name, column, always in fields:
            value = getattr(item, name)
            if always or value:
                fill(column, table.rows, 1, value)
        table.rows += 1
    return 0


cdef list fields_of(FlatTable table, layer):
    _, always, optional = model.FIELDS[layer]
    if layer == "foreign":
        always = (*always, "text")
    return [(name, table.column(name.rstrip("_")), name in always) for name in (*always, *optional)]


cdef int add_documents(FlatTable table, docs, tuple layers, id_text, offset, Scratch* scratch) except -1:
    cdef dict fields = {layer: fields_of(table, layer) for layer in layers if layer != "tokens"}
    cdef tuple columns = tuple([table.column(name) for name in TOKEN_FIELDS]) if "tokens" in layers else ()
    cdef Column ids = table.columns.get("doc_id"), dates = table.columns.get("dct"), kinds = table.columns.get("layer")
    cdef Py_ssize_t first, row
    for doc in passing(docs):
        first = table.rows
        for layer in layers:
            row = table.rows
            if layer == "tokens":
                source = DOC.get(doc, 2)
                if type(source) is not TokenColumns and hasattr(source, "columns"):
                    source = source.columns()
                if type(source) is TokenColumns:
                    add_tokens(table, source, columns, offset, scratch)
                else:
                    add_token_objects(table, doc.tokens, columns, offset)
            elif layer == "mwus":
                add_units(table, doc, offset)
            else:
                add_items(table, getattr(doc, layer), fields[layer])
            fill(kinds, row, table.rows - row, layer)
        if table.rows > first and ids is not None:
            name = DOC.get(doc, 0)
            fill(ids, first, table.rows - first, name if type(name) is int else id_text(name))
        fill(dates, first, table.rows - first, DOC.get(doc, 1))
        append(&table.bounds, &table.rows, sizeof(Py_ssize_t))
    return 0


@cython.final
cdef class FlatTable:
    def __cinit__(self, names, docs=(), tuple layers not None=(), id_text=str, offset=0):
        cdef Scratch scratch = Scratch(Buffer(NULL, 0, 0), Buffer(NULL, 0, 0))
        self.columns = {name: Column(name in NUMBERS) for name in names}
        append(&self.bounds, &self.rows, sizeof(Py_ssize_t))
        try:
            add_documents(self, docs, layers, id_text, offset, &scratch)
        finally:
            release(&scratch.strings)
            release(&scratch.spelling)
        for column in self.columns.values():
            begin(column, self.rows, 0)

    def __dealloc__(self):
        release(&self.bounds)

    def __reduce__(self):
        return table_of, (self.columns, self.rows)

    cdef Column column(self, str name):
        return self.columns[name]

    def buffers(self):
        return {name: column.buffers() for name, column in self.columns.items()}

    cdef const Py_ssize_t* rows_of(self, Py_ssize_t document) except NULL:
        if not 0 <= document < <Py_ssize_t>(self.bounds.size // sizeof(Py_ssize_t)) - 1:
            raise IndexError("no such document")
        return <const Py_ssize_t*>self.bounds.data + document

    def add_columns(self, dict cells not None):
        cdef Column column
        cdef const Py_ssize_t* rows
        for name, values in cells.items():
            self.columns[name] = column = Column(False)
            for document, value in enumerate(values):
                rows = self.rows_of(document)
                fill(column, rows[0], rows[1] - rows[0], value)
            begin(column, self.rows, 0)

    def sentence_count(self):
        cdef Column column = self.columns.get("sentence")
        cdef Py_ssize_t row = self.rows - 1
        while column is not None and row >= 0:
            if not is_null(column, row):
                return number_at(column, row) + 1
            row -= 1
        return 0

    def renumbered(self, dict before not None):
        cdef dict columns = dict(self.columns)
        cdef Column old, new
        cdef Py_ssize_t row
        cdef int64_t sentences = before.get("S", 0)
        for name, old in self.columns.items():
            if name == "sentence" or name in IDS:
                columns[name] = new = Column(old.numeric)
                for row in range(self.rows):
                    if is_null(old, row):
                        continue
                    if old.numeric:
                        begin(new, row, 1)
                        add_number(new, number_at(old, row) + sentences)
                    else:
                        id = decode(text_at(old, row))
                        fill(new, row, 1, id if id in ("", "t0") else f"{id[0]}{before.get(id[0], 0) + int(id[1:])}")
                begin(new, self.rows, 0)
        return table_of(columns, self.rows)


def table_of(dict columns not None, Py_ssize_t rows):
    cdef FlatTable table = FlatTable(())
    table.columns, table.rows = columns, rows
    return table
