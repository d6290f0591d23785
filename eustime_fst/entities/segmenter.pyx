"""Chooses, of the spans that candidates.pyx proposes, the best set that does not overlap, and learns to.

It is a semi-Markov model (Sarawagi and Cohen 2004), fitted by the tagger's perceptron.
"""

cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint32_t

from eustime_fst.core.base.memory cimport Buffer, append, extend, release
from eustime_fst.core.tagger.perceptron cimport Perceptron
from eustime_fst.core.tagger.weights cimport TABLE_BITS, pair
from eustime_fst.entities.group_scores cimport TYPES, Sums, add_weights, put_scores

cdef enum:
    START, END, PROPOSED, BONUS, LISTED, COUNT, HEAD  # the fields of a span

cdef enum:
    NO_NAME = -1
    UNKNOWN = -2


cdef struct Best:  # the best choice of names before a token
    int64_t score
    const int32_t* span  # the one that ends there, if any
    int32_t type


cdef inline uint32_t label(int type) noexcept nogil:
    return <uint32_t>type << (32 - TABLE_BITS)


cdef inline bint is_hidden(uint32_t feature, uint32_t salt, uint32_t share) noexcept nogil:
    return pair(feature, salt) >> 24 < share


cdef inline void weigh(const int8_t* table, int32_t* group, uint32_t salt, uint32_t share) noexcept nogil:
    """Fill in a group's scores in training, where a `share` of 256 features is hidden."""
    cdef Sums sums = Sums(0, 0, 0)
    cdef int at
    for at in range(1 + TYPES, 1 + TYPES + group[0]):
        if not is_hidden(group[at], salt, share):
            add_weights(&sums, table, group[at])
    put_scores(group + 1, sums)


@cython.final
cdef class Segmenter:
    cdef Buffer groups, spans, best
    #: The places of the spans that begin a stretch: no span reaches from one stretch into the next.
    cdef Buffer stretches
    cdef int32_t missed, mistyped, invented  # in training, what each kind of mistake must lose by

    def __cinit__(self, bytearray groups not None, bytearray spans not None):
        cdef int32_t place = 0, reach = 0, size = len(spans) // 4
        cdef const int32_t* span
        append(&self.groups, <char*>groups, len(groups))
        append(&self.spans, <char*>spans, len(spans))
        while place < size:
            span = <const int32_t*>self.spans.data + place
            if span[START] >= reach:
                append(&self.stretches, &place, 4)
            reach, place = max(reach, span[END]), place + HEAD + span[COUNT]
        append(&self.stretches, &place, 4)

    def __dealloc__(self):
        release(&self.groups)
        release(&self.spans)
        release(&self.best)
        release(&self.stretches)

    cdef inline int32_t* edge(self, int32_t stretch) noexcept nogil:
        return <int32_t*>self.spans.data + (<const int32_t*>self.stretches.data)[stretch]

    cdef int32_t search(self, int32_t stretch, bint training) except -1 nogil:
        """Fill `best`, which begins at the stretch's first token. Returns the stretch's length."""
        cdef const int32_t* span = self.edge(stretch)
        cdef const int32_t* groups = <const int32_t*>self.groups.data
        cdef int32_t first = span[START], size = 0, settled = 0, at, type
        cdef int32_t[TYPES] totals
        cdef int64_t score
        cdef Best* best
        while span < self.edge(stretch + 1):
            size, span = max(size, span[END] - first), span + HEAD + span[COUNT]
        self.best.size = 0
        best = <Best*>extend(&self.best, (size + 1) * sizeof(Best))
        for at in range(size + 1):
            best[at] = Best(0, NULL, NO_NAME)
        span = self.edge(stretch)
        while True:
            while settled < (span[START] - first if span < self.edge(stretch + 1) else size):
                settled += 1
                if best[settled - 1].score >= best[settled].score:
                    best[settled] = Best(best[settled - 1].score, NULL, NO_NAME)
            if span == self.edge(stretch + 1):
                return size
            totals = [0, 0, 0, 0]
            for at in range(span[COUNT]):
                for type in range(TYPES):
                    totals[type] += groups[span[HEAD + at] + 1 + type]
            for type in range(TYPES):
                score = best[settled].score + totals[type]
                if not training:
                    score += span[BONUS]
                elif span[PROPOSED] == NO_NAME:
                    score += self.invented
                else:
                    score += -self.missed if type == span[PROPOSED] else self.mistyped - self.missed
                if score > best[span[END] - first].score:
                    best[span[END] - first] = Best(score, span, type)
            span += HEAD + span[COUNT]

    def choose(self):
        cdef const Best* best
        cdef int32_t stretch, at, type
        cdef list found = []
        for stretch in range(self.stretches.size // 4 - 2, -1, -1):
            at = self.search(stretch, False)
            while at:
                best = <const Best*>self.best.data + at
                if best.span == NULL:
                    at -= 1
                    continue
                # A proposal with a bonus keeps its type, whichever the model prefers.
                type = best.span[PROPOSED] if best.span[BONUS] else best.type
                found.append((best.span[START], best.span[END], type, best.span[LISTED]))
                at -= best.span[END] - best.span[START]
        found.reverse()
        return found

    cdef list label_spans(self, dict names):
        """Put the right type in each span's place for a proposed one. Returns the stretches to learn from."""
        cdef set inside = {token for start, end in names for token in range(start, end)}
        cdef list usable = []
        cdef int32_t* span
        for stretch in range(self.stretches.size // 4 - 1):
            span, covered, reached = self.edge(stretch), set(), set()
            while span < self.edge(stretch + 1):
                span[PROPOSED] = names.get((span[START], span[END]), NO_NAME)
                covered.update(range(span[START], span[END]))
                reached.update(range(span[START], span[END]) if span[PROPOSED] != NO_NAME else ())
                span += HEAD + span[COUNT]
            # A name that is no candidate would teach that its parts are no names.
            if covered & inside == reached:
                usable.append(stretch)
        return usable

    cdef void nudge(self, Perceptron model, const int32_t* span, int type, int change, uint32_t salt, uint32_t share) noexcept:
        cdef const uint32_t* group
        cdef int32_t part, at
        for part in range(span[COUNT]):
            group = <const uint32_t*>self.groups.data + span[HEAD + part]
            for at in range(1 + TYPES, 1 + TYPES + group[0]):
                if not is_hidden(group[at], salt, share):
                    model.update(group + at, 1, label(type), change)
                    model.update(group + at, 1, label(TYPES), change)

    cdef int learn(self, Perceptron model, int32_t stretch, uint32_t share) except -1:
        cdef uint32_t salt = model.random()
        cdef const int32_t* span = self.edge(stretch)
        cdef int32_t first = span[START], at
        cdef Best* best
        while span < self.edge(stretch + 1):
            for at in range(span[COUNT]):
                weigh(model.table, <int32_t*>self.groups.data + span[HEAD + at], salt, share)
            span += HEAD + span[COUNT]
        at = self.search(stretch, True)
        best = <Best*>self.best.data
        model.step += 1
        while at:
            if best[at].span == NULL:
                at -= 1
                continue
            if best[at].type == best[at].span[PROPOSED]:
                best[at].type = UNKNOWN  # found, so there is nothing to learn of it
            else:
                self.nudge(model, best[at].span, best[at].type, -1, salt, share)
            at = best[at].span[START] - first
        span = self.edge(stretch)
        while span < self.edge(stretch + 1):
            at = span[END] - first
            if span[PROPOSED] != NO_NAME and (best[at].span != span or best[at].type != UNKNOWN):
                self.nudge(model, span, span[PROPOSED], 1, salt, share)
            span += HEAD + span[COUNT]
        return 0

    def train(self, dict names not None, int runs, int epochs, uint32_t share, tuple margins not None, int scale):
        cdef Perceptron model = Perceptron()
        cdef list usable = self.label_spans(names)
        cdef bytearray room = bytearray(4 * len(usable) + 4)
        cdef int32_t* order = <int32_t*><char*>room
        cdef int32_t at
        self.missed, self.mistyped, self.invented = margins
        for _ in range(runs):
            for _ in range(epochs):
                model.shuffle(order, len(usable))
                for at in range(len(usable)):
                    self.learn(model, usable[order[at]], share)
            model.finish_run()
        return model.average(runs, scale)
