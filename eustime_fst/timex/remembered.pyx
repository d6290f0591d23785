# cython: boundscheck=True, wraparound=True
"""Takes a document's expressions in turn, and calls the resolver only for those that it must."""

cimport cython

from eustime_fst.core.base.slots cimport Slots

from eustime_fst.model import Timex
from eustime_fst.timex.document_tags import Basis, Expression

cdef enum:
    # The places of the slots below.
    TAG, MEANING, GROUP, POINT, IS_DONE

cdef enum:
    VALUE = 0

cdef Slots EXPRESSION = Slots(Expression, ("tag", "meaning", "group", "point", "is_done"))
#: What the resolver may set in a tag whose basis is not the text.
cdef Slots RESOLVED = Slots(Timex, ("value", "type", "earliest", "latest", "anchorTimeID", "invalid"))
cdef object WORDS = Basis.WORDS, BEING_DATED = Basis.BEING_DATED, DATE = Basis.DATE, TEXT = Basis.TEXT


@cython.final
@cython.no_gc
cdef class Result:
    """It holds only what cannot change, so threads may share it, and a tag's owner may change the tag."""

    cdef object basis, dct, point
    cdef tuple fields

    cdef bint holds(self, dct, group) except -1:
        if self.basis is BEING_DATED:
            return (not dct) == (not self.dct)
        return self.basis is WORDS or (self.basis is DATE and group is None and dct == self.dct)


#: Stands for every meaning whose value needs its text.
cdef Result NEVER = Result.__new__(Result)
NEVER.basis = TEXT


@cython.final
cdef class Remembered:
    cdef dict results
    cdef Py_ssize_t limit

    def __cinit__(self, Py_ssize_t limit=30000):
        self.results, self.limit = {}, limit

    def __len__(self):
        return len(self.results)

    def resolve(self, docs, dict expressions not None, resolver_for):
        for number, own in expressions.items():
            doc = docs[number]
            doc.timex = self.tags_of(number, doc.dct, own, resolver_for)

    cdef list tags_of(self, number, dct, list expressions, resolver_for):
        cdef Result known
        cdef Py_ssize_t index
        cdef list tags = []
        # After a year before Christ, no later year speaks for itself.
        cdef bint has_bc = False
        resolver = None
        for index, expression in enumerate(expressions):
            if type(expression) is not EXPRESSION.kind:
                raise TypeError("not an expression")
            meaning, group = EXPRESSION.get(expression, MEANING), EXPRESSION.get(expression, GROUP)
            if EXPRESSION.get(expression, IS_DONE) is False:
                known = self.results.get(meaning)
                if known is not None and not has_bc and known.holds(dct, group):
                    recall(known, expression)
                else:
                    resolver = resolver or resolver_for(number, dct)
                    resolver.resolve(index)
                    has_bc = resolver.tags.has_bc
                    if self.limit and known is not NEVER and not has_bc:
                        self.keep(meaning, resolver.basis(meaning), dct, expression)
            if group is not None:
                resolver = resolver or resolver_for(number, dct)
                resolver.tie(index)
        for expression in expressions:
            if RESOLVED.get(tag := EXPRESSION.get(expression, TAG), VALUE):
                tags.append(tag)
        if resolver is not None:
            tags.extend(resolver.tags.textless)
        return tags

    cdef keep(self, meaning, basis, dct, expression):
        cdef Result result = NEVER
        if basis is DATE and EXPRESSION.get(expression, GROUP) is not None:
            return
        if basis is not TEXT:
            result, tag = Result.__new__(Result), EXPRESSION.get(expression, TAG)
            result.basis, result.dct, result.point = basis, dct, EXPRESSION.get(expression, POINT)
            result.fields = tuple([RESOLVED.get(tag, slot) for slot in range(len(RESOLVED.names))])
        if len(self.results) >= self.limit:
            self.results = {}
        self.results[meaning] = result


cdef recall(Result result, expression):
    tag = EXPRESSION.get(expression, TAG)
    if type(tag) is not RESOLVED.kind:
        raise TypeError("not a tag")
    for slot in range(len(result.fields)):
        RESOLVED.put(tag, slot, result.fields[slot])
    EXPRESSION.put(expression, POINT, result.point)
    EXPRESSION.put(expression, IS_DONE, True)
