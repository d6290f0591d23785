"""How a stage above the tagger rules readings out before the constraint rules run. Sure multiword units do."""

from libc.stdint cimport int32_t, uint64_t

from eustime_fst.core.text.tokens cimport Token


cdef class Narrower:
    cdef int narrow(self, const Token* tokens, int32_t start, int32_t end, uint64_t* masks) except -1 nogil:
        """Clear bits in each token's set of readings, but never its last."""
        return 0
