"""Trains the chooser: a structured perceptron with a margin, whose right path is the best of the cheapest readings."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from eustime_fst.core.base.memory cimport Arena, allocate, clear_arena, keep, lowest_bit
from eustime_fst.core.tagger.chooser cimport Chooser
from eustime_fst.core.tagger.constraints cimport Constraints, Scope
from eustime_fst.core.tagger.features cimport (
    COARSE_CONTEXTS, EDGE_FEATURES, FINE_CONTEXTS, LEXICAL_CONTEXTS, MAX_WORD_FEATURES, Contexts, contexts_of,
    edge_features, name_feature, word_features,
)
from eustime_fst.core.tagger.perceptron cimport Perceptron
from eustime_fst.core.tagger.tagging_state cimport COARSE, FINE, LEXICAL, MARGIN, Cell, Option
from eustime_fst.core.text.batch cimport Batch


cdef class Learner:
    cdef Batch batch
    cdef Chooser chooser
    cdef Perceptron perceptron
    cdef Arena arena
    cdef Scope* scopes  # each sentence after the early rules
    cdef Cell** answers  # the same with only its cheapest readings

    def __cinit__(self, Batch batch not None, Constraints constraints not None, list costs not None):
        """`costs` has, for each token, a byte for each reading."""
        cdef int32_t sentence, document = -1, at, reading, least
        cdef Scope* scope
        cdef Cell* cell
        cdef uint8_t* own
        cdef size_t size
        self.batch, self.perceptron = batch, Perceptron()
        self.chooser = Chooser(batch.word_cache, constraints, self.perceptron.weights)
        self.chooser.beam = 1 << 20
        if [len(cost) for cost in costs] != [batch.tokens[at].word.count for at in range(batch.token_count)]:
            raise ValueError("each reading needs a cost")
        self.scopes = <Scope*>allocate(&self.arena, batch.sentence_count * sizeof(Scope))
        self.answers = <Cell**>allocate(&self.arena, batch.sentence_count * sizeof(Cell*))
        self.chooser.begin_batch(batch)
        for sentence in range(batch.sentence_count):
            if batch.sentences[sentence].document != document:
                document = batch.sentences[sentence].document
                self.chooser.begin_document(batch, document)
            scope = &self.scopes[sentence]
            self.chooser.begin_sentence(batch, sentence, scope)
            size = (scope.count + 2 * MARGIN) * sizeof(Cell)
            scope.cells = <Cell*>keep(&self.arena, scope.cells - MARGIN, size) + MARGIN
            self.answers[sentence] = <Cell*>keep(&self.arena, scope.cells - MARGIN, size) + MARGIN
            for at in range(scope.count):
                cell, given = &scope.cells[at], bytes(costs[scope.first_token + at])
                cell.costs = own = <uint8_t*>keep(&self.arena, <char*>given, cell.word.count)
                least = min([own[reading] for reading in range(cell.word.count) if cell.alive >> reading & 1])
                for reading in range(cell.word.count):
                    own[reading] = own[reading] > least
                    self.answers[sentence][at].alive &= ~(<uint64_t>own[reading] << reading)

    def __dealloc__(self):
        clear_arena(&self.arena)

    cdef void reward(self, const Cell* cell, bint node, int change) noexcept nogil:
        """Change the weights of the edge into a cell's chosen reading, and perhaps of the reading itself."""
        cdef const uint32_t* labels = cell.profile.options[cell.chosen].labels
        cdef uint32_t[MAX_WORD_FEATURES] features
        cdef Contexts contexts
        edge_features((cell - 1).profile.options[(cell - 1).chosen].labels, labels, features)
        self.perceptron.update(features, EDGE_FEATURES, 0, change)
        if node:
            self.perceptron.update(features, word_features(self.chooser.constraints, cell.word, cell.chosen, features), 0, change)
            contexts_of(cell, &contexts)
            self.perceptron.update(contexts.coarse, COARSE_CONTEXTS, labels[COARSE], change)
            self.perceptron.update(contexts.fine, FINE_CONTEXTS, labels[FINE], change)
            self.perceptron.update(contexts.lexical, LEXICAL_CONTEXTS, labels[LEXICAL], change)
            features[0] = name_feature(cell, cell.chosen)
            self.perceptron.update(features, cell.profile.names != 0, 0, change)

    cdef void keep_in_beam(self, const Cell* cell, uint64_t right, int margin) noexcept nogil:
        """The chooser never looks at a reading whose prior is far behind, so a right one must not be."""
        cdef const Option* options = cell.profile.options
        cdef uint32_t[MAX_WORD_FEATURES] features
        cdef int at, best = 0, own = lowest_bit(right)
        for at in range(cell.word.count):
            best = at if options[at].prior > options[best].prior else best
            own = at if right >> at & 1 and options[at].prior > options[own].prior else own
        if options[best].prior - options[own].prior > margin // 2:
            self.perceptron.update(features, word_features(self.chooser.constraints, cell.word, own, features), 0, 1)
            self.perceptron.update(features, word_features(self.chooser.constraints, cell.word, best, features), 0, -1)

    cdef int learn(self, int32_t sentence, int margin) except -1 nogil:
        cdef Cell* found = self.scopes[sentence].cells
        cdef Cell* right = self.answers[sentence]
        cdef int32_t at, count = self.scopes[sentence].count
        cdef bint wrong = False, differs
        for at in range(count):
            self.chooser.weigh_word(found[at].word, True)
            self.keep_in_beam(&found[at], right[at].alive, margin)
        self.chooser.decode(found, count, margin)
        for at in range(count):
            wrong |= found[at].costs[found[at].chosen]
        if wrong:
            self.chooser.decode(right, count, 0)
            for at in range(count + 1):
                differs = found[at].chosen != right[at].chosen
                if differs or found[at - 1].chosen != right[at - 1].chosen:
                    self.reward(&right[at], differs, 1)
                    self.reward(&found[at], differs, -1)
        self.perceptron.step += 1
        return 0

    def fit(self, int runs, int epochs, int margin, int scale):
        cdef int32_t at, count = self.batch.sentence_count
        cdef int32_t* order = <int32_t*>allocate(&self.arena, count * sizeof(int32_t))
        for _ in range(runs):
            for _ in range(epochs):
                PyErr_CheckSignals()
                self.perceptron.shuffle(order, count)
                for at in range(count):
                    self.learn(order[at], margin)
            self.perceptron.finish_run()
        return self.perceptron.average(runs, scale)

    def choose_right(self, weights):
        cdef Chooser chooser = Chooser(self.batch.word_cache, self.chooser.constraints, weights)
        cdef int32_t sentence, at
        cdef Cell* cells
        for sentence in range(self.batch.sentence_count):
            cells = self.answers[sentence]
            for at in range(self.scopes[sentence].count):
                chooser.weigh_word(cells[at].word, False)
            chooser.decode(cells, self.scopes[sentence].count, 0)
            for at in range(self.scopes[sentence].count):
                self.batch.tokens[self.scopes[sentence].first_token + at].chosen = cells[at].chosen
