"""Runs the cascade's levels over sentences.

A rule is an automaton over tests. A token passes many tests at once, so the automaton is searched as a
nondeterministic one; each state is entered at most once at each place, which keeps the time linear.
"""

cimport cython
from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy, memset

from eustime_fst.core.analyser.reading_kinds cimport Starts
from eustime_fst.core.base.int_tables cimport Rows, read_rows, require, row, row_size
from eustime_fst.core.base.memory cimport (
    allocate, append, clear_arena, extend, has_bit, lowest_bit, release, set_bit,
)
from eustime_fst.core.patterns.token_tests cimport TokenTests
from eustime_fst.core.text.tokens cimport GLUED, Sentence, Token, chosen_reading, mark_of

cdef enum:
    LARGEST = 0x7FFFFFFF


cdef class Patterns:
    """The compiled rules. Raises ValueError, KeyError or TypeError if the tables are corrupt."""

    def __init__(self, TokenTests tests not None, list captures not None, level_count, sections):
        cdef int32_t at, index, action, value
        cdef const int32_t* values
        cdef size_t words = tests.rule_words
        self.tests, self.captures, self.sections = tests, captures, sections
        self.chunk_tests = read_rows(sections["chunk_tests"], LARGEST)  # a mode and a test, then rules
        self.accepts = <uint64_t*>allocate(&self.arena, self.chunk_tests.count * words * 8)
        for at in range(self.chunk_tests.count):
            values = row(&self.chunk_tests, at)
            require(row_size(&self.chunk_tests, at) >= 2 and values[0] <= ALL and values[1] < tests.test_count)
            for index in range(2, row_size(&self.chunk_tests, at)):
                require(values[index] < tests.rule_count)
                set_bit(self.accepts + at * words, values[index])
        self.states = read_rows(sections["states"], LARGEST)  # whether final, then action, value, target
        for at in range(self.states.count):
            values = row(&self.states, at)
            require(row_size(&self.states, at) % 3 == 1)
            for index in range(1, row_size(&self.states, at), 3):
                action, value = values[index], values[index + 1]
                require(action <= TOUCHING and values[index + 2] < self.states.count)
                require(value < (
                    tests.test_count if action <= ALL else self.chunk_tests.count if action == CHUNK
                    else len(captures) if action <= CLOSE else 1
                ))
        self.rules = read_rows(sections["rules"], LARGEST)  # its start, then each context's kind and start
        require(self.rules.count == tests.rule_count)
        for at in range(self.rules.count):
            require(row_size(&self.rules, at) % 2 == 1)
            for index in range(0, row_size(&self.rules, at), 2):
                require(row(&self.rules, at)[index] < self.states.count)
        self.levels = read_rows(sections["levels"], LARGEST)  # its rules' range, whether it keeps all, needs
        require(self.levels.count == level_count <= 64)
        for at in range(tests.rule_count):
            require(tests.rule_levels.values[at] < self.levels.count)
        for at in range(self.levels.count):
            values = row(&self.levels, at)
            require(row_size(&self.levels, at) >= 3 and values[0] <= values[1] <= tests.rule_count)
            for index in range(3, row_size(&self.levels, at)):
                require(values[index] < at)
        self.followers = read_rows(sections["followers"], tests.rule_count)
        require(self.followers.count == tests.rule_count)
        self.starts = <uint64_t*>allocate(&self.arena, tests.rule_count * words * 8)
        self.feeds = <uint64_t*>allocate(&self.arena, tests.rule_count * 8)
        for at in range(tests.rule_count):
            for index in range(row_size(&self.followers, at)):
                value = row(&self.followers, at)[index]
                set_bit(self.starts + at * words, value)
                set_bit(self.feeds + at, tests.rule_levels.values[value])
        self.by_any = <uint64_t*>allocate(&self.arena, 4 * words * 8)
        self.before_chunks, self.lone_chunks, self.unindexed = self.by_any + words, self.by_any + 2 * words, self.by_any + 3 * words
        if "lasts" not in sections:
            memset(self.by_any, 0xFF, 4 * words * 8)
            return
        cdef Rows traits = read_rows(sections["start_traits"], tests.rule_count)
        require(traits.count == 3)
        for at in range(3):
            for index in range(row_size(&traits, at)):
                set_bit(self.by_any + at * words, row(&traits, at)[index])

    def __dealloc__(self):
        clear_arena(&self.arena)


@cython.final
cdef class Matcher:
    """The chunks of one batch."""

    def __cinit__(self, Patterns patterns not None):
        self.patterns, self.muted, self.unbound = patterns, -1, -1

    def __dealloc__(self):
        clear_arena(&self.arena)
        release(&self.chunks)
        release(&self.marks)

    cdef int run_level(self, int32_t level, int32_t number) except -1 nogil:
        """Run a level on a sentence, after the levels that it reads, unless it has run."""
        cdef Sentence* sentence = &self.sentences[number]
        cdef uint64_t bit = <uint64_t>1 << level
        cdef int32_t at, place = sentence.start
        if sentence.done & bit:
            return 0
        sentence.done |= bit
        for at in range(3, row_size(&self.patterns.levels, level)):
            self.run_level(row(&self.patterns.levels, level)[at], number)
        if not sentence.levels & bit:
            return 0
        if self.seen == NULL:
            self.seen = <Seen*>allocate(&self.arena, self.patterns.states.count * sizeof(Seen))
            self.visits = <Visit*>allocate(&self.arena, 2 * MAX_VISITS * sizeof(Visit))
        self.sentence = sentence
        while place < sentence.end:
            if self.tokens[place].levels & bit:
                place = self.match_at(level, place)
            else:
                place += 1
        return 0

    cdef inline uint64_t seconds(self, int32_t place, int32_t word) noexcept nogil:
        """Those of 64 rules whose second token or chunk could start at a place."""
        if place == self.sentence.end:
            return 0
        cdef const Token* token = &self.tokens[place]
        return (
            chosen_reading(token).kind.starts[word].second | token.word.kinds.starts[word].second & self.patterns.by_any[word]
            | (self.patterns.before_chunks[word] if token.opens else 0)
        )

    cdef inline uint64_t openings(self, int32_t place, int32_t word) noexcept nogil:
        """Those of 64 rules that could begin at a place, by its token or one of its chunks and by what follows."""
        cdef const Token* token = &self.tokens[place]
        cdef const Starts* chosen = &chosen_reading(token).kind.starts[word]
        cdef const Starts* some = &token.word.kinds.starts[word]
        cdef const Chunk* chunk
        cdef uint64_t by_any = self.patterns.by_any[word], begun = chosen.first | some.first & by_any, found = 0
        cdef int32_t link = token.opens
        if begun:
            found = chosen.alone | some.alone & by_any | begun & self.seconds(place + 1, word)
        while link:
            chunk = <const Chunk*>self.chunks.data + link - 1
            link, token = chunk.next_opening, &self.tokens[chunk.end - 1]
            begun = self.patterns.starts[chunk.rule * self.patterns.tests.rule_words + word]
            if begun:
                begun &= (
                    chosen_reading(token).kind.starts[word].last | token.word.kinds.starts[word].last & by_any
                    | self.patterns.unindexed[word]
                )
                found |= begun & (self.patterns.lone_chunks[word] | self.seconds(chunk.end, word))
        return found

    cdef int32_t match_at(self, int32_t level, int32_t place) except -1 nogil:
        """Try the rules that can start at a place, and return the next place to try."""
        cdef const int32_t* settings = row(&self.patterns.levels, level)
        cdef int32_t word, rule, winner = -1, end = place, count = 0
        cdef uint64_t candidates, wanted
        cdef Mark[MAX_MARKS] marks
        cdef Run run
        for word in range(settings[0] >> 6, (settings[1] + 63) >> 6):
            wanted = ~(<uint64_t>0) << max(settings[0] - 64 * word, 0)
            wanted &= ~(<uint64_t>0) >> max(64 * word + 64 - settings[1], 0)
            candidates = self.openings(place, word) & wanted
            while candidates:
                rule = 64 * word + lowest_bit(candidates)
                candidates &= candidates - 1
                if rule == self.muted:
                    continue
                self.runs += 1
                run = Run(self.runs, rule, place, 1, min(self.sentence.end, place + REACH), end)
                self.walk(&run, row(&self.patterns.rules, rule)[0])
                if run.best == end or not self.contexts_hold(rule, place, LEFTWARD):
                    continue
                if settings[2]:
                    self.add_chunk(rule, place, run.best, self.best, self.best_count)
                else:
                    winner, end, count = rule, run.best, self.best_count
                    memcpy(marks, self.best, count * sizeof(Mark))
        if winner >= 0:
            self.add_chunk(winner, place, end, marks, count)
        return max(end, place + 1)

    cdef int add_chunk(self, int32_t rule, int32_t start, int32_t end, const Mark* marks, int32_t count) except -1 nogil:
        (<Chunk*>extend(&self.chunks, sizeof(Chunk)))[0] = Chunk(
            rule, start, end, self.tokens[start].opens, self.tokens[end - 1].closes,
            self.marks.size // sizeof(Mark), count,
        )
        append(&self.marks, marks, count * sizeof(Mark))
        self.tokens[start].opens = self.chunks.size // sizeof(Chunk)
        self.tokens[end - 1].closes = self.tokens[start].opens
        self.tokens[start].levels |= self.patterns.feeds[rule]
        self.sentence.levels |= self.patterns.feeds[rule]
        self.sentence.found |= <uint64_t>1 << self.patterns.tests.rule_levels.values[rule]
        return 0

    cdef bint contexts_hold(self, int32_t rule, int32_t place, int32_t side) noexcept nogil:
        cdef const int32_t* values = row(&self.patterns.rules, rule)
        cdef const Sentence* here = self.sentence
        cdef const Sentence* beyond = here - 1 if side else here + 1
        cdef int32_t at, limit = here.start if side else here.end
        cdef Run run
        if row_size(&self.patterns.rules, rule) == 1 or rule == self.unbound:
            return True
        if self.sentences <= beyond < self.sentences + self.sentence_count and beyond.document == here.document:
            if mark_of(&self.tokens[limit - 1]) == c":":
                limit = beyond.start if side else beyond.end
        limit = max(limit, place - REACH) if side else min(limit, place + REACH)
        for at in range(1, row_size(&self.patterns.rules, rule), 2):
            if values[at] & LEFTWARD == side:
                self.runs += 1
                run = Run(self.runs, -1, place, -1 if side else 1, limit, -1)
                self.walk(&run, values[at + 1])
                if (run.best >= 0) == (values[at] & NEGATED):
                    return False
        return True

    cdef inline bint enter(self, Run* run, Visit* visit, int32_t state, int32_t place, int32_t depth) noexcept nogil:
        """Reach a state at the place between two tokens, and say whether to search on from there."""
        cdef uint64_t bit = <uint64_t>1 << ((place - run.origin) * run.step)
        cdef Seen* seen = &self.seen[state]
        cdef const int32_t* values = row(&self.patterns.states, state)
        if seen.run != run.number:
            seen.run, seen.places = run.number, 0
        if seen.places & bit or depth >= MAX_MARKS:
            return False
        seen.places |= bit
        if values[0]:
            if run.rule < 0:
                run.best = place
                return False
            if place > run.best and self.contexts_hold(run.rule, place, 0):
                run.best, self.best_count = place, depth
                memcpy(self.best, self.trail, depth * sizeof(Mark))
        visit[0] = Visit(values + 1, row(&self.patterns.states, state + 1), place, depth, -1)
        return True

    cdef void walk(self, Run* run, int32_t state) noexcept nogil:
        """Search depth first from a state, at the run's origin."""
        cdef Visit* first = self.visits + MAX_VISITS * (run.rule < 0)
        cdef Visit* visit = first
        cdef const int32_t* arc
        cdef const int32_t* test
        cdef const Token* token
        cdef const Chunk* chunk
        cdef int32_t action, place, following, depth, number
        cdef bint holds
        if not self.enter(run, visit, state, run.origin, 0):
            return
        while True:
            arc, place, depth = visit.arc, visit.place, visit.depth
            if arc == visit.last:
                if visit == first:
                    return
                visit -= 1
                continue
            action, following, token = arc[0], place, &self.tokens[place - (run.step < 0)]
            visit.arc += 3
            if action <= ALL:
                holds, following = place != run.limit and passes(token, action, arc[1]), place + run.step
            elif action == CHUNK:
                if visit.link < 0:
                    visit.link = 0 if place == run.limit else token.opens if run.step > 0 else token.closes
                test, holds = row(&self.patterns.chunk_tests, arc[1]), False
                while visit.link and not holds:
                    number = visit.link - 1
                    chunk = <const Chunk*>self.chunks.data + number
                    following = chunk.end if run.step > 0 else chunk.start
                    visit.link = chunk.next_opening if run.step > 0 else chunk.next_closing
                    holds = (
                        has_bit(self.patterns.accepts + arc[1] * self.patterns.tests.rule_words, chunk.rule)
                        and (run.limit - following) * run.step >= 0
                        # Only this sentence's chunks: whether a neighbour's exist yet is an accident.
                        and self.sentence.start <= chunk.start < self.sentence.end
                        and passes(&self.tokens[chunk.end - 1], test[0], test[1])
                    )
                if visit.link:
                    visit.arc = arc
                else:
                    visit.link = -1
                if holds and run.rule >= 0:
                    self.trail[depth] = Mark(CHUNK, number, place)
                depth += 1
            elif action <= CLOSE:
                if run.rule >= 0:
                    self.trail[depth] = Mark(action, arc[1], place)
                holds, depth = True, depth + 1
            elif action == TOUCHING:
                holds = self.sentence.start < place < self.sentence.end and self.tokens[place].gap == GLUED
            else:
                holds = place == (self.sentence.start if action == START else self.sentence.end)
            if holds and visit + 1 < first + MAX_VISITS and self.enter(run, visit + 1, arc[2], following, depth):
                visit += 1
