cdef enum:
    MAX_SLOTS = 32


cdef class Slots:
    cdef type kind
    cdef tuple names
    cdef Py_ssize_t offsets[MAX_SLOTS]

    cdef object make(self, tuple values)
    cdef object get(self, item, Py_ssize_t number)
    cdef void put(self, item, Py_ssize_t number, value) noexcept
