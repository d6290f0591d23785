"""An event while its sentence is being worked out, and the event layer's view of a batch's words."""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.base.memory cimport append, release
from eustime_fst.core.patterns.matcher cimport ALL
from eustime_fst.core.text.batch cimport Batch


# Governors and partners form chains, which would otherwise be freed by recursion.
@cython.trashcan(True)
@cython.final
cdef class Mention:
    def __cinit__(self, int32_t token):
        self.token = self.last = token
        self.pos, self.class_, self.polarity, self.certainty = "VERB", "OCCURRENCE", "POS", "CERTAIN"
        self.tense = self.aspect = self.modality = self.special = self.clause = "NONE"
        self.id = self.factuality = self.phase = self.force = self.stance = self.order = self.date = ""

    cpdef Mention root(self):
        cdef Mention mention = self
        while mention.partner is not None:
            mention = mention.partner
        return mention

    cdef join(self, Mention other):
        """Make it happen with another, unless it has a partner or that would close a circle."""
        if self.partner is None and other.root() is not self:
            self.partner = other


@cython.final
cdef class Scale:
    """Tests, each with the value of a token that passes it."""

    def __cinit__(self, WordTests words not None, steps):
        cdef int32_t number
        self.values = []
        for test, value in steps:
            number = words.checked(test)
            append(&self.tests, &number, sizeof(number))
            self.values.append(value)

    def __dealloc__(self):
        release(&self.tests)


@cython.final
cdef class WordTests:
    def __cinit__(self, Batch batch not None, definitions):
        self.batch = batch
        self.scales = {name: Scale(self, steps) for name, steps in definitions.scales.items()}
        self.aspectless = self.checked(definitions.aspectless)
        self.may_modify = self.checked(definitions.may_modify)
        self.pause = self.checked(definitions.pause)
        self.joiner = self.checked(definitions.joiner)
        self.adder = self.checked(definitions.adder)
        self.quote_end = self.checked(definitions.quote_end)
        self.bare = self.checked(definitions.bare)
        self.follower = self.checked(definitions.follower)
        self.core = self.checked(definitions.core)
        self.argument = self.checked(definitions.argument)
        self.setting = self.checked(definitions.setting)
        self.partitive = self.checked(definitions.partitive)
        self.phased = self.checked(definitions.phased)
        self.host = self.checked(definitions.host)
        self.happening = self.checked(definitions.happening)
        self.finite = self.checked(definitions.finite)
        self.opener = self.checked(definitions.opener)
        self.closer = self.checked(definitions.closer)
        self.comparer = self.checked(definitions.comparer)
        self.modifier = self.checked(definitions.modifier)
        self.scheduler = self.checked(definitions.scheduler)
        self.deadline = self.checked(definitions.deadline)
        self.same_time = self.checked(definitions.same_time)

    cdef int32_t checked(self, test) except -1:
        cdef int32_t number = test
        if number < 0 or number >> 2 >= self.batch.word_cache.layers.tests.test_count or number & 3 > ALL:
            raise IndexError("no such test")
        return number

    cdef str read(self, str scale, int32_t token, str default):
        """The value of the scale's first test that the token passes."""
        cdef Scale steps = self.scales[scale]
        cdef Py_ssize_t at
        for at in range(len(steps.values)):
            if self.has(token, (<const int32_t*>steps.tests.data)[at]):
                return steps.values[at]
        return default
