"""NAF's text and terms from the columns of a flat table."""

from libc.stdint cimport int64_t, uint8_t, uint32_t

from eustime_fst import model
from eustime_fst.core.output.batch_docs import passing

from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.base.memory cimport Arena, Buffer, Slot, Table, Text, append, clear_arena, clear_table, intern, release
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.output.flat_table cimport Column, FlatTable, number_at, text_at
from eustime_fst.core.output.utf8_buffer cimport encoded, put_counted, put_literal, put_string, written

cdef Slots DOC = Slots(model.Doc, ("text", "id", "dct"))


cdef int put_xml(Buffer* out, Text text, bint quoted) except -1:
    """As `escape` in formats/xml/common.py, or as `attribute` if it is `quoted`."""
    cdef const uint8_t* data = <const uint8_t*>text.data
    cdef const char* instead
    cdef uint32_t at, start = 0, size
    cdef uint8_t c
    for at in range(text.size):
        c, size = data[at], 1
        if c">" < c < 0xED:
            continue
        if c == c"&" or c == c"<" or c == c">":
            instead = b"&amp;" if c == c"&" else b"&lt;" if c == c"<" else b"&gt;"
        elif c == c'"' or c == c"\n" or c == c"\t":
            if not quoted:
                continue
            instead = b"&quot;" if c == c'"' else b"&#10;" if c == c"\n" else b"&#9;"
        elif c < 32:
            instead = b"&#13;" if c == c"\r" else b" "
        elif (c == 0xED and data[at + 1] >= 0xA0) or (c == 0xEF and data[at + 1] == 0xBF and data[at + 2] >= 0xBE):
            instead, size = b" ", 3
        else:
            continue
        append(out, data + start, at - start)
        put_literal(out, instead)
        start = at + size
    return append(out, data + start, text.size - start)


cdef class NafWriter:
    cdef FlatTable table
    cdef Column starts, ends, sentences, texts, lemmas, upos, feats
    cdef object classify
    cdef list classes  # keeps the values of `known` alive
    cdef Table known
    cdef Arena arena
    cdef Buffer out, scratch
    cdef bint marked

    def __cinit__(self, FlatTable table not None, classify, bint marked=False):
        self.table, self.classify, self.classes, self.marked = table, classify, [], marked
        self.starts, self.ends, self.sentences = table.column("start"), table.column("end"), table.column("sentence")
        self.texts, self.lemmas = table.column("text"), table.column("lemma")
        self.upos, self.feats = table.column("upos"), table.column("feats")

    def __dealloc__(self):
        clear_table(&self.known)
        clear_arena(&self.arena)
        release(&self.out)
        release(&self.scratch)

    cdef tuple class_of(self, Text upos):
        cdef Slot* slot = intern(&self.known, &self.arena, upos.data, upos.size)
        if slot.value == NULL:
            kind, pos = self.classify(decode(upos))
            found = (f'" type="{kind}" lemma="', f'" pos="{pos}" morphofeat="')
            self.classes.append(found)
            slot.value = <void*>found
        return <tuple>slot.value

    cdef int put_escaped(self, text, bint quoted) except -1:
        self.scratch.size = 0
        put_string(&self.scratch, text if type(text) is str else str.__str__(text))
        return put_xml(&self.out, Text(self.scratch.data, self.scratch.size), quoted)

    cdef int put_words(self, Py_ssize_t document) except -1:
        cdef const Py_ssize_t* rows = self.table.rows_of(document)
        cdef Buffer* out = &self.out
        cdef Py_ssize_t row
        for row in range(rows[0], rows[1]):
            put_literal(out, b'    <wf id="w')
            put_counted(out, c"w" * self.marked, row - rows[0] + 1)
            put_literal(out, b'" sent="')
            put_counted(out, c"S" * self.marked, number_at(self.sentences, row) + 1)
            put_literal(out, b'" offset="')
            put_counted(out, 0, number_at(self.starts, row))
            put_literal(out, b'" length="')
            put_counted(out, 0, number_at(self.ends, row) - number_at(self.starts, row))
            put_literal(out, b'">')
            put_xml(out, text_at(self.texts, row), False)
            put_literal(out, b"</wf>\n")
        return 0

    cdef int put_terms(self, Py_ssize_t document, list words) except -1:
        cdef const Py_ssize_t* rows = self.table.rows_of(document)
        cdef Buffer* out = &self.out
        cdef Py_ssize_t row
        cdef Text upos, feats
        cdef tuple openings
        if words is not None and len(words) != rows[1] - rows[0]:
            raise ValueError("there is not one word id for each token")
        for row in range(rows[0], rows[1]):
            upos, feats = text_at(self.upos, row), text_at(self.feats, row)
            openings = self.class_of(upos)
            put_literal(out, b'    <term id="t')
            put_counted(out, c"w" * self.marked, row - rows[0] + 1)
            put_string(out, <str>openings[0])
            put_xml(out, text_at(self.lemmas, row), True)
            put_string(out, <str>openings[1])
            put_xml(out, upos, True)
            if upos.size and feats.size:
                put_literal(out, b"|")
            put_xml(out, feats, True)
            put_literal(out, b'"><span><target id="')
            if words is None:
                put_literal(out, b"w")
                put_counted(out, c"w" * self.marked, row - rows[0] + 1)
            else:
                put_string(out, words[row - rows[0]])
            put_literal(out, b'"/></span></term>\n')
        return 0

    cdef Py_ssize_t count_below(self, Column column, Py_ssize_t document, int64_t limit) except -1:
        cdef const Py_ssize_t* rows = self.table.rows_of(document)
        cdef Py_ssize_t low = rows[0], high = rows[1], middle
        while low < high:
            middle = low + (high - low) // 2
            if number_at(column, middle) < limit:
                low = middle + 1
            else:
                high = middle
        return low - rows[0]

    def covered(self, Py_ssize_t document, int64_t start, int64_t end):
        return range(self.count_below(self.ends, document, start + 1), self.count_below(self.starts, document, end))

    def words(self, Py_ssize_t document):
        self.out.size = 0
        self.put_words(document)
        return written(&self.out)

    def terms(self, Py_ssize_t document, list words=None):
        self.out.size = 0
        self.put_terms(document, words)
        return written(&self.out)

    def documents(self, docs, frame, id_text, list times not None, list events not None):
        cdef Buffer* out = &self.out
        cdef list pieces = []
        cdef Py_ssize_t number = 0
        for doc, its_times, its_events in zip(passing(docs), times, events):
            out.size, id = 0, DOC.get(doc, 1)
            head, before_raw, after_raw, before_times, after_times, tail = <tuple?>frame(DOC.get(doc, 2))
            put_string(out, head)
            name = str(id) if type(id) is int else id_text(id)
            if name:
                put_literal(out, b' publicId="')
                self.put_escaped(name, True)
                put_literal(out, b'"')
            put_string(out, before_raw)
            self.put_escaped(DOC.get(doc, 0), False)
            put_string(out, after_raw)
            if self.table.rows_of(number)[0] < self.table.rows_of(number)[1]:  # these layers may not be empty
                put_literal(out, b"  <text>\n")
                self.put_words(number)
                put_literal(out, b"  </text>\n  <terms>\n")
                self.put_terms(number, None)
                put_literal(out, b"  </terms>\n")
            put_string(out, before_times)
            put_string(out, its_times)
            put_string(out, after_times)
            put_string(out, its_events)
            put_string(out, tail)
            pieces.append(encoded(out))
            number += 1
        return pieces
