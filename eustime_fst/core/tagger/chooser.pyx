"""Gives each token one reading: the early rules, then Viterbi over what is left, then the later rules.

The model sees what a treebank shows, so it chooses between lemmas, parts of speech and features. Readings that
agree in all three are twins, and are left to the later rules.
"""

from itertools import count as numbers

from libc.stdint cimport int8_t, int32_t, uint32_t, uint64_t
from libc.string cimport memset

from eustime_fst.core.analyser.reading_kinds cimport CAPITAL, Lemma
from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.analyser.words cimport MAX_READINGS, Reading, Word
from eustime_fst.core.base.memory cimport Buffer, bytes_of, lowest_bit, prefetch, release, reserve
from eustime_fst.core.tagger.constraints cimport BY_MODEL, BY_UNIT, Constraints, Removal, Scope, narrow
from eustime_fst.core.tagger.features cimport (
    COARSE_CONTEXTS, EDGE_FEATURES, FINE_CONTEXTS, LEXICAL_CONTEXTS, MAX_WORD_FEATURES, Contexts, contexts_of,
    edge_features, look_afar, name_feature, own_features, own_profile, shared_features, shared_profile,
)
from eustime_fst.core.tagger.name_evidence cimport count_names, is_initial, mark_names
from eustime_fst.core.tagger.narrowing cimport Narrower
from eustime_fst.core.tagger.tagging_state cimport COARSE, FINE, LEXICAL, MARGIN, Cell, Option, Profile
from eustime_fst.core.tagger.weights cimport TABLE_SIZE, place_of, weigh
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport Token

cdef enum:
    LOWEST = -0x3FFFFFFF
    #: How many tokens ahead each step of a chain of pointers is fetched.
    AHEAD = 16
    LINE = 64  # bytes that the processor fetches at once
    #: A reading whose prior is this far behind its word's best is not decoded. Training sees to it that right
    #: readings stay within half of that, at the margin and scale of tagger/training.py.
    BEAM = 160

WEIGHT_COUNT = TABLE_SIZE
_serials = numbers(1)


cdef inline void fetch(const void* start, size_t size) noexcept nogil:
    cdef size_t at
    for at in range((size + LINE - 1) // LINE):
        prefetch(<const char*>start + at * LINE)


cdef class Chooser:
    """One thread's tagger, over that thread's word cache. Without weights the rules alone decide."""

    def __cinit__(self, WordCache word_cache not None, Constraints constraints not None, weights=None, Narrower narrower=None):
        cdef size_t size = TABLE_SIZE
        self.word_cache, self.constraints, self.weights = word_cache, constraints, weights
        if weights is not None:
            self.table = <const int8_t*>bytes_of(weights, &size)
        tests = word_cache.layers.tests
        if size != TABLE_SIZE or constraints.tests is not tests or (narrower is not None and narrower.tests is not tests):
            raise ValueError("a chooser needs a whole table of weights, and the parts of one grammar")
        self.serial = next(_serials) & 0xFFFFFFFF
        self.beam, self.narrower = BEAM, narrower
        self.edge_option.labels = [0x243F6A88, 0x13198A2E, 0x299F31D0]
        self.edge.options = &self.edge_option

    def __dealloc__(self):
        release(&self.profiles)
        release(&self.cells)
        release(&self.states)
        release(&self.scratch)
        release(&self.names.slots)

    cdef int prepare(self, Word* word) except -1 nogil:
        cdef Profile* shared
        if word.kinds.profile == NULL:
            shared = shared_profile(self.constraints, word, &self.word_cache.kinds.arena)
            self.constraints.find_cuts(word, shared, self.word_cache.kinds, &self.scratch)
            word.kinds.profile = shared
        word.profile = own_profile(word, &self.word_cache.arena)
        self.weigh_word(word, False)
        return 0

    cdef void weigh_word(self, const Word* word, bint afresh) noexcept nogil:
        """`afresh` is for weights that are still changing."""
        cdef Profile* profile = <Profile*>word.profile
        cdef Profile* shared = <Profile*>word.kinds.profile
        cdef uint32_t[MAX_WORD_FEATURES] features
        cdef int at, best = LOWEST
        profile.serial, profile.likely = self.serial, profile.readings
        if self.table == NULL or profile.options[0].twins == profile.readings:
            return
        for at in range(word.count if afresh or shared.serial != self.serial else 0):
            shared.options[at].prior = weigh(self.table, features, shared_features(self.constraints, word, at, features), 0)
        shared.serial = self.serial
        for at in range(word.count):
            profile.options[at].prior = shared.options[at].prior + weigh(self.table, features, own_features(word, at, features), 0)
            best = max(best, profile.options[at].prior)
        profile.likely = 0
        for at in range(word.count):
            if profile.options[at].prior >= best - self.beam:
                profile.likely |= profile.options[at].twins

    cdef int begin_batch(self, Batch batch) except -1 nogil:
        """List each token's profile, and make those of new words."""
        cdef int32_t at, count = batch.token_count
        cdef const Token* tokens = batch.tokens
        cdef Profile** profiles = <Profile**>reserve(&self.profiles, (count + 2 * AHEAD) * sizeof(Profile*))
        cdef const Word* word
        if self.table != NULL and count > TABLE_SIZE // (8 * LINE):  # in order, the weights come far sooner than one by one
            fetch(self.table, TABLE_SIZE)
        for at in range(count):
            if at + 3 * AHEAD < count:
                prefetch(&tokens[at + 3 * AHEAD].word.profile)
                word = tokens[at + 2 * AHEAD].word
                if word.profile == NULL:
                    prefetch(word.kinds)
                    fetch(word, sizeof(Word) + 2 * LINE)
                word = tokens[at + AHEAD].word
                if word.profile == NULL:
                    fetch(word.readings, word.count * (sizeof(Reading) + sizeof(Lemma)))
                    fetch(word.kinds.profile, sizeof(Profile) + word.count * sizeof(Option))
            if tokens[at].word.profile == NULL:
                self.prepare(tokens[at].word)
            profiles[at] = <Profile*>tokens[at].word.profile
        for at in range(count, count + 2 * AHEAD):
            profiles[at] = &self.edge
        return 0

    cdef int begin_document(self, Batch batch, int32_t document) except -1 nogil:
        cdef int32_t first = batch.documents[document], at
        cdef Profile** profiles = <Profile**>self.profiles.data
        for at in range(first, batch.documents[document + 1]):
            fetch(profiles[at + 2 * AHEAD], 2 * LINE)
            fetch(profiles[at + AHEAD].options, profiles[at + AHEAD].count * sizeof(Option))
            if profiles[at].serial != self.serial:
                self.weigh_word(batch.tokens[at].word, False)
        return count_names(&self.names, batch.tokens + first, profiles + first, batch.documents[document + 1] - first)

    cdef int begin_sentence(self, Batch batch, int32_t sentence, Scope* scope) except -1 nogil:
        """Lay out a sentence's cells and run the early rules."""
        cdef int32_t at, first = batch.sentences[sentence].start, count = batch.sentences[sentence].end - first
        cdef size_t size = (count + 2 * MARGIN) * sizeof(Cell)
        cdef Cell* cells = <Cell*>memset(reserve(&self.cells, size), 0, size) + MARGIN
        cdef Cell* cell
        cdef Profile** profiles = <Profile**>self.profiles.data + first
        scope.signs = 0
        for at in range(MARGIN):
            cells[-1 - at].profile = cells[count + at].profile = &self.edge
        for at in range(count):
            fetch(profiles[at + 2 * AHEAD], 2 * LINE)
            prefetch(profiles[at + AHEAD].cuts)
            prefetch(profiles[at + AHEAD].passes)
            cell = &cells[at]
            cell.word = batch.tokens[first + at].word
            cell.profile = profiles[at]
            cell.alive = cell.profile.readings
            scope.signs |= cell.profile.signs
            if cell.profile.shape & CAPITAL:
                cell.initial = is_initial(batch.tokens, first, first + at)
                mark_names(&self.names, cell)
        scope.cells, scope.count, scope.first_token, scope.names = cells, count, first, &self.names
        if self.narrower is not None:
            self.apply_units(batch, scope)
        self.constraints.run(scope, 0, self.constraints.early_count)
        if self.table != NULL:
            look_afar(cells, count)
        return 0

    cdef int apply_units(self, Batch batch, Scope* scope) except -1 nogil:
        """The words of a sure multiword unit keep only the readings that it allows."""
        cdef uint64_t* masks = <uint64_t*>reserve(&self.states, scope.count * sizeof(uint64_t))
        cdef int32_t at
        for at in range(scope.count):
            masks[at] = scope.cells[at].alive
        self.narrower.narrow(batch.tokens, scope.first_token, scope.first_token + scope.count, masks)
        for at in range(scope.count):
            if masks[at] != scope.cells[at].alive:
                narrow(scope, at, masks[at], BY_UNIT)
        return 0

    cdef int decode(self, Cell* cells, int32_t count, int32_t margin) except -1 nogil:
        """Set each cell's `chosen` to the best path's. In training a wrong reading gains `margin` a unit of cost."""
        cdef const int8_t* table = self.table
        cdef State* states = <State*>reserve(&self.states, (count + 2) * MAX_READINGS * sizeof(State))
        cdef State* before = states
        cdef State* here
        cdef State* state
        cdef const Option* option
        cdef Cell* cell
        cdef Contexts contexts
        cdef uint32_t[EDGE_FEATURES] edge
        cdef int32_t at, index, back, width, earlier = 1, best, score, top = 0, reached
        cdef uint64_t left
        states[0] = State(&self.edge_option, 0, 0, 0)
        for at in range(count + 1):
            cell, here, width = &cells[at], before + earlier, 0
            left = cell.alive if at < count else 1
            if left & cell.profile.likely and not margin:
                left &= cell.profile.likely
            while left:
                index = lowest_bit(left)
                here[width] = State(&cell.profile.options[index], 0, index, 0)
                left &= (left - 1) & ~here[width].option.twins
                width += 1
            cell.first_state = here - states
            if width > 1:
                contexts_of(cell, &contexts)
                for index in range(width):
                    state, option = &here[index], here[index].option
                    state.score = (
                        option.prior + weigh(table, contexts.coarse, COARSE_CONTEXTS, option.labels[COARSE])
                        + weigh(table, contexts.fine, FINE_CONTEXTS, option.labels[FINE])
                        + weigh(table, contexts.lexical, LEXICAL_CONTEXTS, option.labels[LEXICAL])
                    )
                    if cell.profile.names:
                        state.score += table[place_of(name_feature(cell, state.reading))]
                    if margin:
                        state.score += margin * cell.costs[state.reading]
            reached = LOWEST if width > 1 or earlier > 1 else 0
            for index in range(width if reached else 0):
                state, best = &here[index], LOWEST
                for back in range(earlier):
                    edge_features(before[back].option.labels, state.option.labels, edge)
                    score = before[back].score + weigh(table, edge, EDGE_FEATURES, 0)
                    state.back = back if score > best else state.back
                    best = max(best, score)
                # Scores are kept relative to the last token's best, so that no sentence overflows them.
                state.score += best - top
                reached = max(reached, state.score)
            before, earlier, top = here, width, reached
        back = before.back
        for at in range(count - 1, -1, -1):
            state = &states[cells[at].first_state + back]
            cells[at].chosen, back = state.reading, state.back
        return 0

    cdef int finish_sentence(self, Batch batch, Scope* scope) except -1 nogil:
        """Keep the twins of what the model chose, run the later rules, and take the likeliest reading left."""
        cdef Token* tokens = batch.tokens + scope.first_token
        cdef Cell* cell
        cdef int32_t at
        for at in range(scope.count if self.table != NULL else 0):
            cell = &scope.cells[at]
            if scope.trace != NULL:
                narrow(scope, at, cell.profile.options[cell.chosen].twins, BY_MODEL)
            cell.alive &= cell.profile.options[cell.chosen].twins
        self.constraints.run(scope, self.constraints.early_count, self.constraints.tier_count)
        for at in range(scope.count):
            tokens[at].chosen = lowest_bit(scope.cells[at].alive)
        return 0

    cdef int run(self, Batch batch, Buffer* trace) except -1 nogil:
        cdef int32_t sentence, document = -1
        cdef Scope scope
        scope.trace = trace
        self.begin_batch(batch)
        for sentence in range(batch.sentence_count):
            if batch.sentences[sentence].document != document:
                document = batch.sentences[sentence].document
                self.begin_document(batch, document)
            self.begin_sentence(batch, sentence, &scope)
            if self.table != NULL:
                self.decode(scope.cells, scope.count, 0)
            self.finish_sentence(batch, &scope)
        return 0

    cdef int check(self, Batch batch) except -1:
        if batch is None or batch.word_cache is not self.word_cache:
            raise ValueError("this batch comes from another word cache")
        return 0

    def renew(self, share):
        self.word_cache = self.word_cache.successor(share)

    def choose(self, Batch batch):
        self.check(batch)
        with nogil:
            self.run(batch, NULL)

    def trace(self, Batch batch):
        cdef Buffer trace = Buffer(NULL, 0, 0)
        cdef const Removal* removals
        self.check(batch)
        try:
            self.run(batch, &trace)
            removals = <const Removal*>trace.data
            return [
                (removals[at].token, removals[at].rule, [bit for bit in range(64) if removals[at].readings >> <int>bit & 1])
                for at in range(trace.size // sizeof(Removal))
            ]
        finally:
            release(&trace)
