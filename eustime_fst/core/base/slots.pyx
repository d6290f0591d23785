"""Makes and reads the result objects through their slots. It spares a Python call for each."""

from types import MemberDescriptorType

from cpython.object cimport PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF, Py_XDECREF

cdef extern from "structmember.h":
    ctypedef struct PyMemberDef:
        int type
        Py_ssize_t offset
    ctypedef struct PyMemberDescrObject:
        PyMemberDef* d_member
    int T_OBJECT_EX
    object PyType_GenericAlloc(PyTypeObject*, Py_ssize_t)


cdef class Slots:
    def __cinit__(self, type kind not None, names=None):
        self.kind, self.names = kind, tuple(kind.__slots__ if names is None else names)
        if len(self.names) > MAX_SLOTS or len(set(self.names)) < len(self.names):
            raise ValueError(f"expected at most {MAX_SLOTS} different names")
        for number, name in enumerate(self.names):
            member = getattr(kind, name)
            if type(member) is not MemberDescriptorType or (<PyMemberDescrObject*>member).d_member.type != T_OBJECT_EX:
                raise TypeError(f"{name} is not a slot of {kind.__name__}")
            self.offsets[number] = (<PyMemberDescrObject*>member).d_member.offset

    cdef object make(self, tuple values):
        cdef Py_ssize_t number
        if len(values) != len(self.names):
            raise TypeError(f"expected {', '.join(self.names)}")
        item = PyType_GenericAlloc(<PyTypeObject*>self.kind, 0)
        for number in range(len(values)):
            value = values[number]
            Py_INCREF(value)
            (<PyObject**>(<char*><PyObject*>item + self.offsets[number]))[0] = <PyObject*>value
        return item

    cdef object get(self, item, Py_ssize_t number):
        cdef PyObject* value = NULL
        if type(item) is self.kind:
            value = (<PyObject**>(<char*><PyObject*>item + self.offsets[number]))[0]
        return getattr(item, self.names[number]) if value == NULL else <object>value

    cdef void put(self, item, Py_ssize_t number, value) noexcept:
        """The item has to be of this very class."""
        cdef PyObject** slot = <PyObject**>(<char*><PyObject*>item + self.offsets[number])
        cdef PyObject* old = slot[0]
        Py_INCREF(value)
        slot[0] = <PyObject*>value
        Py_XDECREF(old)

    def __call__(self, *values):
        return self.make(values)
