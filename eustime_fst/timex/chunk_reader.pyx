# cython: boundscheck=True, wraparound=True
"""Reads a batch's time chunks as expressions, which have yet to get their values, and its signals."""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.text.batch cimport Batch

from eustime_fst.model import Signal, Timex
from eustime_fst.timex.document_tags import Expression
from eustime_fst.timex.interpreter import JOINERS

cdef Slots TIMEX = Slots(Timex), SIGNAL = Slots(Signal), EXPRESSION = Slots(Expression)

cdef enum:
    READY_IDS = 64

cdef list TIME_IDS = [f"t{at}" for at in range(READY_IDS)], SIGNAL_IDS = [f"s{at}" for at in range(READY_IDS)]


@cython.final
cdef class ChunkReader:
    cdef Batch batch
    cdef object interpreter
    cdef bytearray covered  # whether each token is in an expression
    cdef readonly dict expressions, dashes

    def __cinit__(self, Batch batch not None, interpreter):
        self.batch, self.interpreter, self.covered = batch, interpreter, bytearray(batch.token_count)
        self.expressions, self.dashes = {}, {}

    cdef int32_t document_of(self, int32_t token) except -1:
        return self.batch.sentences[self.batch.token(token).sentence].document

    cdef str text_of(self, int32_t document):
        text = self.batch.texts[document]
        return text if type(text) is str else str.__str__(text)

    cdef cover(self, int32_t first, int32_t last):
        cdef int32_t token
        for token in range(first, last):
            self.covered[token] = True

    def read_times(self, list matches not None):
        programs = self.interpreter.programs
        cdef list groups = programs.groups, extents = programs.extents, shared = programs.shared
        cdef int32_t first, last, rule
        for match in matches:
            rule, group = match.rule, None
            if groups[rule]:
                for first, last, meanings in self.members(match, shared[rule]):
                    self.add(first, last, meanings, group)
                    group = groups[rule] if meanings else group
                continue
            first, last = match.start, match.end
            for name, start, end, _ in match.captures if extents[rule] else ():
                if name == extents[rule]:
                    first, last = start, end
                    break
            self.cover(first, last)
            self.add(first, last, self.interpreter.meanings(self.batch, match), None)

    cdef list members(self, match, tuple shared):
        """The tokens and meanings of each in a range or a list. A bare number borrows its neighbour's meaning."""
        cdef list members = [], lenders = []
        cdef dict numbers = {}
        for name, first, last, chunk in match.captures:
            if name == "number":
                numbers[len(members)] = self.interpreter.number(self.batch, first, last, chunk)
                members.append([first, last, ()])
            elif name == "member" and chunk is not None:
                members.append([first, last, self.interpreter.meanings(self.batch, chunk)])
                if members[-1][2]:
                    lenders.append(len(members) - 1)
            else:
                continue
            self.cover(first, last)
        for index, number in numbers.items():
            if lenders and number is not None:
                lender = max([other for other in lenders if other < index], default=lenders[0])
                members[index][2] = (members[lender][2][-1].renumbered(number, follows=lender < index),)
        for member in members if shared else ():
            member[2] = tuple([meaning.extended(shared) for meaning in member[2]])
        return members

    cdef add(self, int32_t first, int32_t last, tuple meanings, group):
        """An expression, or two if it has two meanings and a token of it divides."""
        cdef int32_t document = self.document_of(first)
        cdef Py_ssize_t start = self.batch.token(first).start, end = self.batch.token(last - 1).end, cut
        cdef str text = self.text_of(document)
        cdef list before = self.expressions.setdefault(document, [])
        if len(meanings) == 2 and (cut := joiner(text, start, end)):
            before.append(expression(len(before), text, first, start, cut, meanings[0], group))
            start, group = cut + 1, "list" if text[cut] == "," else "range"
            if group == "range":
                self.dashes.setdefault(document, []).append(SIGNAL.make(("", cut, start, text[cut:start], "RANGE")))
        if meanings:
            before.append(expression(len(before), text, first, start, end, meanings[-1], group))

    def read_signals(self, list matches not None, docs):
        cdef list relations = self.interpreter.programs.relations
        cdef dict found = {document: [[dash] for dash in dashes] for document, dashes in self.dashes.items()}
        cdef int32_t first, last, document
        cdef list parts, stretches
        for match in matches:
            relation = relations[match.rule]
            if relation is None:
                continue
            document, parts = self.document_of(match.start), []
            stretches = [(start, end) for name, start, end, _ in match.captures if name == "signal"]
            for first, last in stretches or [(match.start, match.end)]:
                if self.covered[first] or self.covered[last - 1]:
                    break
                start, end = self.batch.token(first).start, self.batch.token(last - 1).end
                parts.append(SIGNAL.make(("", start, end, self.text_of(document)[start:end], relation)))
            else:
                found.setdefault(document, []).append(parts)
        for number, signals in found.items():
            docs[number].signals = numbered(signals, number in self.dashes)


cdef list numbered(list signals, bint is_unsorted):
    """The parts of all the signals, each with its signal's id."""
    cdef list flat = []
    cdef Py_ssize_t count
    if is_unsorted:
        signals.sort(key=start_of)
    for count, parts in enumerate(signals, 1):
        for part in <list>parts:
            part.id = SIGNAL_IDS[count] if count < READY_IDS else f"s{count}"
            flat.append(part)
    return flat


def start_of(list parts):
    return parts[0].start


cdef expression(Py_ssize_t earlier, str text, int32_t token, Py_ssize_t start, Py_ssize_t end, meaning, group):
    name = TIME_IDS[earlier + 1] if earlier + 1 < READY_IDS else f"t{earlier + 1}"
    tag = TIMEX.make((
        name, start, end, text[start:end], meaning.type, "", None, None, meaning.mod, meaning.quant,
        meaning.freq, None, None, None, False, meaning.rule,
    ))
    return EXPRESSION.make((tag, token, meaning, group, None, "", False))


cdef Py_ssize_t joiner(str text, Py_ssize_t start, Py_ssize_t end) except -1:
    """Where a token of the expression divides in two, or 0."""
    cdef Py_ssize_t at
    for mark in JOINERS:
        for at in range(start + 1, end - 1):
            if text[at] == mark and not text[at - 1].isspace() and not text[at + 1].isspace():
                return at
    return 0
