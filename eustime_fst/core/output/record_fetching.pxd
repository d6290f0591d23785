# Later layers push a result out of the processor's cache before it is written. These start to fetch it again.

from cpython.object cimport PyObject

from eustime_fst.core.base.memory cimport prefetch

cdef enum:
    FIRST_ITEMS = 24  # of a list, which are fetched with its document


cdef inline void fetch_record(const PyObject* record) noexcept:
    prefetch(record)
    prefetch(<const char*>record + 64)
    prefetch(<const char*>record + 128)


cdef inline void fetch_values(const PyObject* record) noexcept:
    """Any word of an object may be a slot, and to fetch what is no address does no harm."""
    cdef size_t word
    for word in range(sizeof(PyObject) // sizeof(void*), record.ob_type.tp_basicsize // sizeof(void*)):
        prefetch((<void**>record)[word])
