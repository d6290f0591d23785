cdef class LanguageClues:
    def __init__(self, dict notes not None):
        pass
    cdef int weight(self, uint64_t hash) noexcept nogil:
        return 0
    cdef int weigh_parts(self, const Pool* pool) noexcept nogil:
        return 0
    cdef int weigh(self, const Pool* pool, uint64_t hash) noexcept nogil:
        return 0
