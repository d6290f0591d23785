"""Result objects as JSON, with no dict or string made on the way."""

from eustime_fst.model import Doc

from eustime_fst.core.base.memory cimport Buffer, Text, append, release
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.output.utf8_buffer cimport (
    PyUnicode_DATA, PyUnicode_IS_ASCII, encoded, put_json, put_literal, put_number, put_string, written,
)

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


def json_lines(docs, dict layers not None, encode):
    cdef Buffer out = Buffer(NULL, 0, 0)
    cdef list openings = [f', "{name}": [' for name in layers], spellers = list(layers.values())
    cdef list listed = [name for name, spell in layers.items() if type(spell) is RecordLayout]
    cdef Slots slots = Slots(Doc, ("id", "dct", *listed))
    cdef Py_ssize_t at, slot
    try:
        for doc in docs:
            put_literal(&out, b'{"id": ')
            put_value(&out, slots.get(doc, 0), encode)
            put_literal(&out, b', "dct": ')
            put_value(&out, slots.get(doc, 1), encode)
            slot = 2
            for at, spell in enumerate(spellers):
                put_string(&out, openings[at])
                if type(spell) is RecordLayout:
                    (<RecordLayout>spell).put_items(&out, slots.get(doc, slot))
                    slot += 1
                else:
                    put_string(&out, spell(doc))
                put_literal(&out, b"]")
            put_literal(&out, b"}\n")
        return encoded(&out)
    finally:
        release(&out)
