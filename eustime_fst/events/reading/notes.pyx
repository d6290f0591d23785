"""What the rules note of a batch's tokens, for the reading of whole documents."""

cimport cython
from libc.stdint cimport int32_t
from libc.string cimport memset

from eustime_fst.core.base.memory cimport extend, release
from eustime_fst.core.text.tokens cimport PARAGRAPH, Token

cdef enum:
    DEPTH = 4  # of quotations inside one another


@cython.final
cdef class Notes:
    def __cinit__(self, size_t count):
        self.count = count
        self.at = <Note*>extend(&self.memory, (count + 1) * sizeof(Note))
        memset(self.at, 0, self.memory.size)

    def __dealloc__(self):
        release(&self.memory)

    cdef void find_quotations(self, const Token* tokens, int32_t start, int32_t end) noexcept:
        """One counts only if it closes within its paragraph."""
        cdef int32_t[DEPTH] starts
        cdef int32_t token, inside, depth = 0
        for token in range(start, end):
            if tokens[token].gap == PARAGRAPH:
                depth = 0
            if self.at[token].cues & QUOTE_START and depth < DEPTH:
                starts[depth] = token
                depth += 1
            elif self.at[token].cues & QUOTE_END and depth:
                depth -= 1
                for inside in range(starts[depth], token + 1):
                    self.at[inside].quote = token + 1
