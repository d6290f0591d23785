"""Result objects as JSON, with no dict or string made on the way."""

from io import BytesIO

cimport cython
from cpython.list cimport PyList_GET_ITEM
from cpython.object cimport PyObject
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from eustime_fst.core.output.batch_docs import last_passing
from eustime_fst.model import Doc

from eustime_fst.core.base.memory cimport Buffer, Text, release, reserve
from eustime_fst.core.base.slots cimport MAX_SLOTS, Slots
from eustime_fst.core.output.json_text cimport LONGEST_ESCAPE, copy_json
from eustime_fst.core.output.json_tokens cimport TokenLayout
from eustime_fst.core.output.record_fetching cimport FIRST_ITEMS, fetch_record, fetch_values
from eustime_fst.core.output.utf8_buffer cimport (
    NUMBER_ROOM, PIECE, PyUnicode_DATA, PyUnicode_IS_ASCII, copy_literal, copy_number, drain, end_at, put_literal,
    put_number, put_string, written,
)
from eustime_fst.core.patterns.unit_results cimport Offsets, Unit, UnitColumns, lemma_of, spans_of

cdef extern from "Python.h":
    long PyLong_AsLongAndOverflow(object, int*) except? -1

cdef enum:
    KEY_ROOM = 32


cdef struct Key:  # with the comma before it, and its colon. One size for all makes a copy two instructions.
    char text[KEY_ROOM]
    size_t size


cdef inline int put_json(Buffer* out, Text text) except -1:
    cdef char* to = <char*>reserve(out, LONGEST_ESCAPE * <size_t>text.size + 2)
    return end_at(out, copy_literal(copy_json(copy_literal(to, b'"'), text), b'"'))


cdef inline int put_value(Buffer* out, value, encode) except -1:
    cdef int overflow
    cdef long number
    cdef bytes data
    if type(value) is str:
        if PyUnicode_IS_ASCII(value):
            return put_json(out, Text(<const char*>PyUnicode_DATA(value), len(<str>value)))
        data = (<str>value).encode("utf-8", "surrogatepass")
        return put_json(out, Text(data, len(data)))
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
    cdef char* to
    while unit < units.last:
        put_literal(out, b', {"lemma": ') if unit > units.first else put_literal(out, b'{"lemma": ')
        put_json(out, lemma_of(units.found, unit))
        put_literal(out, b', "kind": ')
        put_value(out, (<tuple>units.found.units.labels[unit.label])[0], encode)
        spans, to = spans_of(units.found, unit), <char*>reserve(out, KEY_ROOM + unit.count * 3 * NUMBER_ROOM)
        for at in range(unit.count):
            to = copy_literal(to, b"], [") if at else copy_literal(to, b', "spans": [[')
            to = copy_number(copy_literal(copy_number(to, spans[at].start), b", "), spans[at].end)
        end_at(out, copy_literal(to, b"]]}"))
        unit += 1
    return 0


cdef inline PyObject* peek(Slots slots, item, Py_ssize_t number) noexcept:
    """A slot's value, borrowed. NULL if it is unset, or the item is of another class."""
    return (<PyObject**>(<char*><PyObject*>item + slots.offsets[number]))[0] if type(item) is slots.kind else NULL


cdef inline object slot_value(Slots slots, item, Py_ssize_t number):
    cdef PyObject* value = peek(slots, item, number)
    return slots.get(item, number) if value == NULL else <object>value


@cython.final
cdef class RecordLayout:
    cdef Slots slots
    cdef Key keys[MAX_SLOTS]
    cdef Py_ssize_t always, count
    cdef object encode

    def __cinit__(self, kind, always, optional, encode):
        cdef bytes key
        self.slots, self.always, self.encode = Slots(kind, (*always, *optional)), len(always), encode
        for name in self.slots.names:
            key = f'{", " if self.count else "{"}"{name.rstrip("_")}": '.encode()
            if len(key) > KEY_ROOM or not always:
                raise ValueError("a record begins with a field that it always has, and its names are short")
            memcpy(self.keys[self.count].text, <char*>key, len(key))
            self.keys[self.count].size = len(key)
            self.count += 1

    cdef int put_items(self, Buffer* out, list items) except -1:
        cdef Py_ssize_t number, at
        for number, item in enumerate(items):
            if FIRST_ITEMS <= number + 6 < len(items):
                fetch_record(PyList_GET_ITEM(items, number + 6))
                fetch_values(PyList_GET_ITEM(items, number + 3))
            if number:
                put_literal(out, b", ")
            for at in range(self.count):
                value = slot_value(self.slots, item, at)
                if at < self.always or value:
                    memcpy(reserve(out, KEY_ROOM), self.keys[at].text, KEY_ROOM)
                    out.size += self.keys[at].size
                    put_spans(out, <list>value, self.encode) if type(value) is list else put_value(out, value, self.encode)
            put_literal(out, b"}")
        return 0

    def __call__(self, list items not None):
        cdef Buffer out = Buffer(NULL, 0, 0)
        try:
            self.put_items(&out, items)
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
    lines = BytesIO()
    try:
        for doc in last_passing(docs):
            put_literal(&out, b'{"id": ')
            put_value(&out, slot_value(slots, doc, 0), encode)
            put_literal(&out, b', "dct": ')
            put_value(&out, slot_value(slots, doc, 1), encode)
            slot = 2
            for at, spell in enumerate(spellers):
                put_string(&out, openings[at])
                if type(spell) is RecordLayout:
                    items = slot_value(slots, doc, slot)
                    put_units(&out, items, encode) if type(items) is UnitColumns else (<RecordLayout>spell).put_items(&out, items)
                    slot += 1
                else:
                    (<TokenLayout?>spell).put_tokens(&out, doc)
                put_literal(&out, b"]")
            put_literal(&out, b"}\n")
            drain(&out, lines, PIECE)
        drain(&out, lines, 0)
        return lines.getvalue()
    finally:
        release(&out)
