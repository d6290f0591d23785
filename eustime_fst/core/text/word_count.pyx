"""Counts words as `wc -w` would, for the summary of a run."""

from libc.stdint cimport uint32_t

from eustime_fst.core.base.letters cimport Py_UNICODE_ISSPACE

cdef extern from "Python.h":
    int PyUnicode_KIND(object)
    void* PyUnicode_DATA(object)
    uint32_t PyUnicode_READ(int, const void*, Py_ssize_t)


def count_words(str text not None):
    cdef int kind = PyUnicode_KIND(text)
    cdef const void* data = PyUnicode_DATA(text)
    cdef Py_ssize_t count = 0, at
    cdef bint was_space = True, is_space
    for at in range(len(text)):
        is_space = Py_UNICODE_ISSPACE(PyUnicode_READ(kind, data, at)) != 0
        count += was_space & (not is_space)
        was_space = is_space
    return count
