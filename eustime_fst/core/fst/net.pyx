"""A compiled transducer, and lookup in both directions.

A net is a container of kind "net" with four sections: `states` and `arcs`, arrays of the structures in
net.pxd; `reach`, for each state a Bloom filter of the upper symbols that can follow it; and `header`, JSON
with the symbols' names and the notes that its builder left. Generation reads these in place. Analysis reads
`ways`, which are made from them when the net is opened.
"""

import json
import re

from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from eustime_fst.core.base import container
from eustime_fst.errors import NetError

from eustime_fst.core.base.letters cimport decode, put_utf8
from eustime_fst.core.base.memory cimport (
    Buffer, Text, allocate, append, bytes_of, clear_arena, extend, keep, prefetch, release, reserve,
)

KIND, VERSION = "net", 1
RESERVED = ("", "@BOUNDARY@", "@LINK@", "@OTHER@")
LONGEST_WORD = MAX_WORD

cdef enum:
    PADDED = 16
    MOST_ARCS = 0x3FFFFFF0


cdef int record(Search* search, int length) except -1 nogil:
    """Keep the trail as a result."""
    (<Path*>extend(search.paths, sizeof(Path)))[0] = Path(length, 0)
    append(search.paths, search.trail, length * sizeof(Step))
    search.found += 1
    if search.found >= MAX_PATHS:
        search.steps = 0
    return 0


cdef struct Input:
    uint64_t wanted  # the lookahead, or the reach, that a state needs in order to go on from here
    uint16_t symbol


cdef struct Turning:  # a way on that analysis has put off
    const Way* way
    uint16_t place  # in the input
    uint16_t depth
    bint ends       # whether its state is final


cdef struct Fork:  # the same in generation
    uint32_t state
    uint32_t arc
    uint16_t place
    uint16_t depth


cdef int upward(Search* search, const Way* ways, const Input* word) except -1 nogil:
    """Follow every path that reads the word, which ends in EMPTY."""
    cdef Turning[MAX_PATH] turnings
    cdef Turning* turning = turnings
    cdef const Input* rest = word
    cdef const Way* way = ways_after(ways, ways)
    cdef const Way* taken
    cdef uint64_t wanted
    cdef int depth = 0
    cdef bint forked, ends = ways.next & ENDS
    search.steps -= 1
    while True:
        # Take the first way on from `way`, and put off the rest if there is a second.
        taken, forked, wanted = NULL, False, rest.wanted
        while way.lower <= BOUNDARY:
            if way.ahead & wanted == wanted:
                forked = taken != NULL
                if forked:
                    break
                taken = way
            way = sibling(ways, way)
        if forked:
            pass
        elif rest.symbol == EMPTY:
            if ends:
                record(search, depth)
        else:
            wanted = rest[1].wanted
            while way.lower < rest.symbol and not way.next & LAST:
                way += 1
            while way.lower == rest.symbol:
                if way.ahead & wanted == wanted:
                    forked = taken != NULL
                    if forked:
                        break
                    taken = way
                way = sibling(ways, way)
        if forked:
            prefetch(ways_after(ways, way))
            turning[0] = Turning(way, rest - word, depth, ends)
            turning += 1
        if taken != NULL and search.steps > 0 and depth + 1 < MAX_PATH:
            search.steps -= 1
            search.trail[depth] = Step(taken.lower, taken.upper)
            rest += taken.lower > BOUNDARY
            way, ends, depth = ways_after(ways, taken), taken.next & ENDS, depth + 1
        elif turning == &turnings[0]:
            return 0
        else:
            turning -= 1
            way, rest, depth, ends = turning.way, word + turning.place, turning.depth, turning.ends


cdef int downward(Search* search, const State* states, const Arc* arcs, const uint64_t* reach, const Input* analysis) except -1 nogil:
    """Follow every path that writes the analysis. Generation is rare, so the arcs have no order for it."""
    cdef Fork[MAX_PATH] forks
    cdef Fork* fork
    cdef const State* state
    cdef const Arc* arc
    cdef int depth = -1, place = 0
    cdef uint32_t target = 0
    while True:
        if search.steps > 0 and depth + 1 < MAX_PATH:
            search.steps, depth, state = search.steps - 1, depth + 1, states + target
            forks[depth] = Fork(target, state.first, place, depth)
            if analysis[place].symbol == EMPTY and state.count & FINAL:
                record(search, depth)
        while depth >= 0:
            fork = &forks[depth]
            state, arc = states + fork.state, arcs + fork.arc
            if fork.arc == state.first + (state.count & ~FINAL):
                depth -= 1
                continue
            fork.arc += 1
            if arc.upper <= LINK or arc.upper == analysis[fork.place].symbol:
                target, place = arc.target, fork.place + (arc.upper > LINK)
                if reach[target] & analysis[place].wanted == analysis[place].wanted:
                    search.trail[depth] = Step(arc.lower, arc.upper)
                    break
        else:
            return 0


cdef inline Way way_to(const State* target, uint16_t lower, uint16_t upper) noexcept nogil:
    cdef uint32_t first = target.first + 2 if target.count & ~FINAL else 1
    return Way(target.ahead, first << 2 | (ENDS if target.count & FINAL else 0), lower, upper)


cdef class Net:
    def __init__(self, sections, path=None):
        cdef size_t number, state_bytes, arc_bytes, reach_bytes
        try:
            header = json.loads(bytes(sections["header"]))
            self.symbols, self.notes = header["symbols"], header["notes"]
            names = [name.encode() for name in self.symbols]
            self.sections = sections["states"], sections["arcs"], sections["reach"]
        except (KeyError, ValueError, TypeError, AttributeError, RecursionError):
            raise NetError("this net is corrupt", path) from None
        self.states = <const State*>bytes_of(self.sections[0], &state_bytes)
        self.arcs = <const Arc*>bytes_of(self.sections[1], &arc_bytes)
        self.reach = <const uint64_t*>bytes_of(self.sections[2], &reach_bytes)
        self.state_count = min(state_bytes // sizeof(State), reach_bytes // sizeof(uint64_t))
        self.arc_count = arc_bytes // sizeof(Arc)
        self.symbol_count = len(names)
        if not len(RESERVED) <= len(names) <= 0xFFFF or not self.validate():
            self.state_count = 0
            raise NetError("this net is corrupt", path)
        self.lay_ways()
        self.names = <Text*>allocate(&self.arena, len(names) * sizeof(Text))
        self.letters = <uint32_t*>allocate(&self.arena, len(names) * sizeof(uint32_t))
        for number in range(DIRECT):
            self.direct[number] = OTHER
        self.longest_name = max(PADDED, max(map(len, names)))
        for number in range(len(names)):
            name = names[number] if number >= len(RESERVED) else b""
            padded = name.ljust(PADDED)
            self.names[number] = Text(<char*>keep(&self.arena, <char*>padded, len(padded)), len(name))
            if name and len(self.symbols[number]) == 1:
                self.letters[number] = ord(self.symbols[number])
                if self.letters[number] < DIRECT:
                    self.direct[self.letters[number]] = number

    def __dealloc__(self):
        clear_arena(&self.arena)
        free(self.ways)

    @staticmethod
    def open(path):
        return Net(container.read(path, KIND, VERSION), path)

    @staticmethod
    def from_bytes(data):
        return Net(container.unpack(data, KIND, VERSION))

    cdef int validate(self) except -1:
        """Whether every index stays in bounds, so that lookup need not check."""
        cdef size_t at
        cdef const State* state
        cdef const Arc* arc
        for at in range(self.state_count):
            state = self.states + at
            if state.silent > state.count & ~FINAL or <size_t>state.first + (state.count & ~FINAL) > self.arc_count:
                return False
        for at in range(self.arc_count):
            arc = self.arcs + at
            if arc.target >= self.state_count or max(arc.lower, arc.upper) >= self.symbol_count:
                return False
        return self.state_count > 0 and self.arc_count < MOST_ARCS

    cdef int lay_ways(self) except -1:
        """The way in, the dead end, and then one for each arc."""
        cdef size_t at
        cdef const State* state
        free(self.ways)
        self.ways = <Way*>malloc((self.arc_count + 2) * sizeof(Way))
        if self.ways == NULL:
            raise MemoryError
        self.ways[0], self.ways[1] = way_to(self.states, EMPTY, EMPTY), Way(0, 4 | LAST, NO_SYMBOL, EMPTY)
        for at in range(self.arc_count):
            self.ways[at + 2] = way_to(self.states + self.arcs[at].target, self.arcs[at].lower, self.arcs[at].upper)
        for at in range(self.state_count):
            state = self.states + at
            if state.count & ~FINAL:
                self.ways[state.first + (state.count & ~FINAL) + 1].next |= LAST
        return 0

    cdef uint16_t symbol(self, uint32_t letter) noexcept nogil:
        cdef size_t number
        if letter < DIRECT:
            return self.direct[letter]
        for number in range(self.symbol_count):
            if self.letters[number] == letter:
                return number
        return OTHER

    cdef int look_up(self, const uint32_t* word, int length, Buffer* paths) except -1 nogil:
        """Add the paths that read the word to `paths`, and return their number."""
        cdef Search search
        cdef Input[MAX_WORD + 1] symbols
        cdef uint16_t symbol
        cdef int at
        if length > MAX_WORD:
            return 0
        symbols[length] = Input(lookahead(EMPTY), EMPTY)
        for at in range(length - 1, -1, -1):
            symbol = self.direct[word[at]] if word[at] < DIRECT else self.symbol(word[at])
            symbols[at] = Input(lookahead_after(symbol, <uint32_t>symbols[at + 1].wanted), symbol)
        search.paths, search.steps, search.found = paths, MAX_STEPS, 0
        upward(&search, self.ways, symbols)
        return search.found

    cdef int look_down(self, const uint16_t* symbols, int length, Buffer* paths) except -1 nogil:
        """The same for the paths that write the symbols: at most MAX_PATH, and none EMPTY."""
        cdef Search search
        cdef Input[MAX_PATH + 1] rest
        cdef int at
        rest[length] = Input(0, EMPTY)
        for at in range(length - 1, -1, -1):
            rest[at] = Input(rest[at + 1].wanted | reach_of(symbols[at]), symbols[at])
        search.paths, search.steps, search.found = paths, MAX_STEPS, 0
        downward(&search, self.states, self.arcs, self.reach, rest)
        return search.found

    cdef int spell(
        self, const Path* path, bint upper, const uint32_t* word, int length, char boundary, Buffer* out
    ) except -1 nogil:
        """Write one side of a path. OTHER stands for the unknown letters of `word`, in turn."""
        cdef const Step* steps = steps_of(path)
        cdef const Text* names = self.names
        cdef char* end = <char*>reserve(out, (path.length + 1) * self.longest_name)
        cdef const uint16_t* symbols = &steps.upper if upper else &steps.lower
        cdef int at, source = 0, marked = BOUNDARY if boundary else -1
        cdef uint16_t symbol
        cdef Text name
        for at in range(path.length):
            symbol = symbols[2 * at]
            name = names[symbol]
            # Names are padded, so that most are copied in one move, with no branch on their size.
            memcpy(end, name.data, PADDED)
            if name.size > PADDED:
                memcpy(end, name.data, name.size)
            end += name.size
            if symbol == OTHER:
                while source < length and self.symbol(word[source]) != OTHER:
                    source += 1
                if source < length:
                    end += put_utf8(end, word[source])
                    source += 1
            end[0] = boundary
            end += symbol == marked
        out.size = end - out.data
        return 0

    cdef list strings(self, Buffer* paths, bint upper, const uint32_t* word, int length):
        cdef Buffer out = Buffer(NULL, 0, 0)
        cdef size_t at = 0
        found = {}
        try:
            while at < paths.size:
                out.size = 0
                self.spell(<Path*>(paths.data + at), upper, word, length, 0, &out)
                found[decode(Text(out.data, out.size))] = None
                at += path_size(<Path*>(paths.data + at))
        finally:
            release(&out)
        return list(found)

    def analyze(self, str word not None):
        """The upper sides of a word, spelt exactly so."""
        cdef uint32_t[MAX_WORD] letters
        cdef Buffer paths = Buffer(NULL, 0, 0)
        cdef int length = min(len(word), MAX_WORD + 1), at
        for at in range(min(length, MAX_WORD)):
            letters[at] = ord(word[at])
        try:
            self.look_up(letters, length, &paths)
            return self.strings(&paths, True, letters, length)
        finally:
            release(&paths)

    def generate(self, str analysis not None):
        """The lower sides of an analysis."""
        cdef uint16_t[MAX_PATH + 1] symbols
        cdef uint32_t[MAX_PATH] unknown
        cdef Buffer paths = Buffer(NULL, 0, 0)
        cdef int others = 0, at
        if self.splitter is None:
            self.numbers = {name: at for at, name in enumerate(self.symbols) if at >= len(RESERVED)}
            long = sorted([name for name in self.numbers if len(name) > 1], key=len, reverse=True)
            self.splitter = re.compile("|".join([*map(re.escape, long), "."]), re.DOTALL)
        names = self.splitter.findall(analysis)
        if len(names) > MAX_PATH:
            return []
        for at, name in enumerate(names):
            symbols[at] = self.numbers.get(name, OTHER)
            if symbols[at] == OTHER:
                unknown[others] = ord(name)
                others += 1
        symbols[len(names)] = EMPTY
        try:
            self.look_down(symbols, len(names), &paths)
            return self.strings(&paths, False, unknown, others)
        finally:
            release(&paths)

    def transitions(self, size_t state):
        """The arcs out of a state, as upper symbol, lower symbol and target. State 0 is the start."""
        if state >= self.state_count:
            raise IndexError("no such state")
        cdef const Arc* arcs = self.arcs + self.states[state].first
        return [(arcs[at].upper, arcs[at].lower, arcs[at].target) for at in range(self.states[state].count & ~FINAL)]

    def is_final(self, size_t state):
        if state >= self.state_count:
            raise IndexError("no such state")
        return bool(self.states[state].count & FINAL)
