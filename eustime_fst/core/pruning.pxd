from .candidates cimport Pool

cdef void prune_guesses(Pool* pool, int start, bint names_only) noexcept nogil
