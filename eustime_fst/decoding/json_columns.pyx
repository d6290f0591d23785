"""Some keys of many JSON lines, as columns. It makes no dict, and gives up on a line that is not usual."""

cimport cython
from libc.stdint cimport uint32_t

from eustime_fst.decoding.columns import place

cdef extern from "Python.h":
    int PyUnicode_KIND(object)
    void* PyUnicode_DATA(object)
    uint32_t PyUnicode_READ(int, const void*, Py_ssize_t)
    str PyUnicode_Substring(object, Py_ssize_t, Py_ssize_t)
    Py_ssize_t PyUnicode_Tailmatch(object, object, Py_ssize_t, Py_ssize_t, int) except -1


def columns_of(list lines not None, tuple names not None, scan, Py_ssize_t depth):
    cdef Reader reader = Reader(names, len(lines), scan, depth)
    try:
        for row in range(len(reader.columns[0]) if names else 0):
            reader.read(row, lines[row])
    except (ValueError, RecursionError, StopIteration):  # the last is `scan`'s, where no value starts
        return None
    return reader.columns


@cython.final
cdef class Reader:
    cdef tuple names
    cdef list columns, spellings
    cdef list usual  # the last key in each place of an object, with the columns that it fills
    cdef dict filled
    cdef object scan
    cdef str line
    cdef int kind
    cdef const void* data
    cdef Py_ssize_t at, size, depth

    def __cinit__(self, tuple names, Py_ssize_t count, scan, Py_ssize_t depth):
        self.names, self.scan, self.depth, self.usual, self.filled = names, scan, depth, [], {}
        self.columns, self.spellings = [[None] * count for _ in names], [None] * len(names)

    cdef read(self, Py_ssize_t row, str line):
        cdef Py_ssize_t member = 0
        cdef tuple columns
        self.size = len(line)
        self.line, self.kind, self.data, self.at = line, PyUnicode_KIND(line), PyUnicode_DATA(line), 0
        self.expect(c"{")
        while True:
            columns = self.key(member)
            self.expect(c":")
            value = self.value(len(columns) > 0)
            for column in columns:
                (<list>column)[row] = value
            if self.peek() != c",":
                break
            self.at, member = self.at + 1, member + 1
        self.expect(c"}")
        self.peek()
        if self.at < self.size:
            raise ValueError

    cdef uint32_t peek(self) noexcept:
        """Passes over spaces. At the line's end it gives the string's closing zero."""
        cdef uint32_t letter
        while (letter := PyUnicode_READ(self.kind, self.data, self.at)) == c" " or letter == c"\t":
            self.at += 1
        return letter

    cdef int expect(self, uint32_t mark) except -1:
        if self.peek() != mark:
            raise ValueError
        self.at += 1
        return 0

    cdef Py_ssize_t plain_end(self, Py_ssize_t start) noexcept:
        """Where a string's closing quote is, or -1 if it has none or has an escape."""
        cdef Py_ssize_t at
        cdef uint32_t letter
        for at in range(start, self.size):
            letter = PyUnicode_READ(self.kind, self.data, at)
            if letter == c'"' or letter == c"\\":
                return at if letter == c'"' else -1
        return -1

    cdef tuple key(self, Py_ssize_t member):
        """Reads a key, and gives the columns that its value goes to."""
        cdef Py_ssize_t start, end
        if self.peek() != c'"':
            raise ValueError
        start, end = self.at + 1, self.plain_end(self.at + 1)
        if member == len(self.usual):
            self.usual.append((None, ()))
        key, columns = <tuple>self.usual[member]
        if key is not None and len(<str>key) == end - start and PyUnicode_Tailmatch(self.line, key, start, end, -1):
            self.at = end + 1
            return columns
        key = self.value(True)
        if key not in self.filled:
            self.filled[key] = self.columns_under(key)
        self.usual[member] = key, self.filled[key]
        return self.filled[key]

    cdef tuple columns_under(self, key):
        cdef list found = []
        for number in range(len(self.names)):
            if (at := place(self.names[number], (key,))) is not None:
                if at.inside or self.spellings[number] is not None:
                    raise ValueError
                self.spellings[number] = key
                found.append(self.columns[number])
        return tuple(found)

    cdef value(self, bint is_wanted):
        cdef uint32_t first = self.peek()
        cdef Py_ssize_t start = self.at + 1, end = self.plain_end(start) if first == c'"' else -1
        if end >= 0:
            self.at = end + 1
            return PyUnicode_Substring(self.line, start, end) if is_wanted else None
        value, end = self.scan(self.line, self.at)
        if not start <= end <= self.size:
            raise ValueError
        if first != c'"' and end - start > self.depth:
            if self.line.count("[", self.at, end) + self.line.count("{", self.at, end) >= self.depth:
                raise ValueError
        self.at = end
        return value
