cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.base.memory cimport Buffer
from eustime_fst.core.text.tokens cimport Token

cdef enum:  # a bit for each of allowed_values.CUES
    ELSEWHEN = 1
    SPREAD = 2
    SAME = 4
    QUOTE_START = 8
    QUOTE_END = 16
    ASIDE = 32


cdef struct Note:  # each token number is one more than the token's, or 0 for none
    int32_t cues
    int32_t auxiliary  # of the verb that this is
    int32_t agreement  # what that says of its subject, once it has been read
    int32_t owner      # the event of the time that ends here
    int32_t phrase     # the start of the noun phrase that ends here
    int32_t quote      # the end of the quotation that this stands in
    int32_t entity     # the place in the document's list of the one that ends here


@cython.final
cdef class Notes:
    cdef Buffer memory
    cdef Note* at
    cdef Py_ssize_t count

    cdef void find_quotations(self, const Token* tokens, int32_t start, int32_t end) noexcept
