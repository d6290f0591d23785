"""A flat table as CSV that no spreadsheet runs."""

from libc.stdint cimport uint8_t, uint32_t

from eustime_fst.core.base.letters cimport Py_UNICODE_ISSPACE, take_utf8
from eustime_fst.core.base.memory cimport Buffer, Text, append, release, reserve
from eustime_fst.core.output.flat_table cimport Column, FlatTable, is_null, number_at, text_at
from eustime_fst.core.output.utf8_buffer cimport encoded, put_counted, written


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


cdef inline int put_cell(Buffer* out, Text cell, const uint8_t* special, bint guarded) except -1:
    cdef char* start = <char*>reserve(out, 2 * <size_t>cell.size + 3)
    cdef char* to = start
    cdef uint32_t at
    cdef uint8_t found = 0
    cdef bint formula = guarded and is_formula(cell)
    for at in range(cell.size):
        to[at] = cell.data[at]
        found |= special[<uint8_t>cell.data[at]]
    if not (found or formula):
        out.size += cell.size
        return 0
    to[0] = c'"'
    to += found & 1
    to[0] = c"'"
    to += formula
    for at in range(cell.size):
        to[0] = to[1] = cell.data[at] if cell.data[at] else c" "
        to += 1 + (cell.data[at] == c'"')
    to[0] = c'"'
    out.size += to + (found & 1) - start
    return 0


cdef int put_rows(Buffer* out, FlatTable table, char separator, bint marked) except -1:
    cdef list columns = list(table.columns.values())
    cdef Column column, sentences = table.columns.get("sentence") if marked else None
    # Its values are a closed list, in which -PERFECT only looks like a formula.
    cdef Column aspects = table.columns.get("aspect")
    cdef uint8_t[256] special  # 1 if the byte needs quotes, 2 if it is replaced
    cdef Py_ssize_t row, at
    for at in range(256):
        special[at] = 2 if at == 0 else at == separator or at == c'"' or at == c"\r" or at == c"\n"
    for row in range(table.rows):
        for at in range(len(columns)):
            column = <Column>columns[at]
            if not column.numeric:
                if text_at(column, row).size:
                    put_cell(out, text_at(column, row), special, column is not aspects)
            elif not is_null(column, row):
                put_counted(out, c"S" if column is sentences else 0, number_at(column, row))
            append(out, &separator, 1)
        out.size -= len(columns) > 0
        append(out, b"\r\n", 2)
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
