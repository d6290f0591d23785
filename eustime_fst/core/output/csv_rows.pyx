"""A flat table as CSV that no spreadsheet runs."""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from eustime_fst.core.base.letters cimport Py_UNICODE_ISSPACE, take_utf8
from eustime_fst.core.base.memory cimport Buffer, Text, eight_bytes, extend, release, reserve
from eustime_fst.core.output.flat_table cimport Column, FlatTable, is_null, number_at
from eustime_fst.core.output.utf8_buffer cimport copy_text, encoded, end_at, put_counted, put_literal, written

cdef enum:
    SHORT = 32  # bytes that are copied at once


cdef struct Strings:  # of a column
    const char* data
    const int32_t* offsets
    int32_t size
    int32_t special  # the place of the first byte that needs care, in this row or after it
    bint guarded     # against formulas


cdef inline bint is_formula(Text cell) noexcept:
    cdef uint32_t at = 0, c
    if cell.data[0] == c"\t" or cell.data[0] == c"\r":
        return True
    while at < cell.size:
        c = take_utf8(cell.data, &at)
        if c"A" <= c <= c"z":
            break
        if c and not Py_UNICODE_ISSPACE(c):
            c = c - 0xFEE0 if 0xFF01 <= c <= 0xFF5E else c  # the full-width signs count too
            return c == c"=" or c == c"+" or c == c"-" or c == c"@"
    return False


cdef inline bint needs_quotes(char c, char separator) noexcept nogil:
    return c == separator or c == c'"' or c == c"\r" or c == c"\n"


cdef int32_t next_special(const Strings* column, int32_t at, char separator) noexcept nogil:
    """A control character, a quotation mark or the separator."""
    cdef uint64_t ones = 0x0101010101010101ULL, eight, quotes, separators
    while at + 8 <= column.size:
        eight = eight_bytes(column.data + at)
        quotes, separators = eight ^ (ones * c'"'), eight ^ (ones * <uint8_t>separator)
        if ((eight - ones * 32) & ~eight | (quotes - ones) & ~quotes | (separators - ones) & ~separators) & (ones * 128):
            break
        at += 8
    while at < column.size and <uint8_t>column.data[at] >= 32 and not needs_quotes(column.data[at], separator):
        at += 1
    return at


cdef char* copy_with_care(char* to, Text cell, char separator, bint formula) noexcept nogil:
    cdef uint32_t at
    cdef bint quoted = False
    for at in range(cell.size):
        quoted |= needs_quotes(cell.data[at], separator)
    to[0] = c'"'
    to += quoted
    to[0] = c"'"
    to += formula
    for at in range(cell.size):
        to[0] = to[1] = cell.data[at] if cell.data[at] else c" "
        to += 1 + (cell.data[at] == c'"')
    to[0] = c'"'
    return to + quoted


cdef inline int put_cell(Buffer* out, Strings* column, Py_ssize_t row, char separator) except -1:
    """With the separator after it."""
    cdef int32_t start = column.offsets[row], end = column.offsets[row + 1]
    cdef Text cell = Text(column.data + start, end - start)
    cdef char* to = <char*>reserve(out, 2 * <size_t>cell.size + SHORT + 4)
    cdef bint formula = cell.size and column.guarded and is_formula(cell)
    if formula or column.special < end:
        to = copy_with_care(to, cell, separator, formula)
        if column.special < end:
            column.special = next_special(column, end, separator)
    elif cell.size <= SHORT <= column.size - start:
        memcpy(to, cell.data, SHORT)
        to += cell.size
    else:
        to = copy_text(to, cell)
    to[0] = separator
    return end_at(out, to + 1)


cdef int put_rows(Buffer* out, FlatTable table, char separator, bint marked) except -1:
    cdef list columns = list(table.columns.values())
    cdef Column column, sentences = table.columns.get("sentence") if marked else None
    # Its values are a closed list, in which -PERFECT only looks like a formula.
    cdef Column aspects = table.columns.get("aspect")
    cdef bytearray room = bytearray(len(columns) * sizeof(Strings))
    cdef Strings* strings = <Strings*><char*>room
    cdef Py_ssize_t row, at
    for at, column in enumerate(columns):
        if not column.numeric:
            strings[at] = Strings(column.data.data, <const int32_t*>column.offsets.data, column.data.size, 0, column is not aspects)
            strings[at].special = next_special(&strings[at], 0, separator)
    for row in range(table.rows):
        for at in range(len(columns)):
            if strings[at].size:
                put_cell(out, &strings[at], row, separator)
                continue
            column = <Column>columns[at]
            if column.numeric and not is_null(column, row):
                put_counted(out, c"S" if column is sentences else 0, number_at(column, row))
            (<char*>extend(out, 1))[0] = separator
        out.size -= len(columns) > 0
        put_literal(out, b"\r\n")
    return 0


def csv_rows(FlatTable table not None, str separator not None):
    cdef Buffer out = Buffer(NULL, 0, 0)
    try:
        put_rows(&out, table, ord(separator), False)
        return encoded(&out)
    finally:
        release(&out)


def csv_section(FlatTable table not None, str separator not None, bint marked):
    cdef Buffer out = Buffer(NULL, 0, 0)
    try:
        put_rows(&out, table, ord(separator), marked)
        return written(&out)
    finally:
        release(&out)
