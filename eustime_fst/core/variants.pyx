"""Searches the variant net for the cheapest ways to read a word through the error rules.

Composing the rules with the lexicon in advance would give millions of states.
"""

from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcmp, memmove, memset

from eustime_fst.errors import NetError

from .memory cimport Buffer, allocate, clear_arena, has_bit, set_bit
from .net cimport (
    BOUNDARY, EMPTY, FINAL, LINK, MAX_PATH, MAX_WORD, OTHER, Arc, Net, Path, Search, State, Step, lookahead,
    path_size, record,
)
from .rows cimport require

cdef enum:
    MAX_CHOICES = 2048
    #: Readings this much dearer than the cheapest are kept too.
    SLACK = 2
    #: The bound on cost rises by this much a round, so that a cheap reading is found cheaply.
    ROUND = 10


cdef struct Choice:  # an edit that fits at a place in the word
    const uint16_t* standard
    uint16_t resume
    uint16_t cost


cdef struct Walk:
    Search search
    uint16_t word[MAX_WORD + 1]
    int length
    int bound
    int first[MAX_WORD + 2]  # each place's choices, cheapest first
    Choice choices[MAX_CHOICES]


cdef int arrive(Walk* walk, const State* state, int place, int cost, int depth) except -1 nogil:
    """Read on from a place in the word: as it is written, or through each edit that fits."""
    cdef uint16_t[2] literal
    cdef const Choice* choice
    cdef int at
    literal[0], literal[1] = walk.word[place], EMPTY
    if state.ahead & lookahead(literal[0]):
        read(walk, state, literal, place + 1, cost, depth)
    for at in range(walk.first[place], walk.first[place + 1]):
        choice = &walk.choices[at]
        if cost + choice.cost > walk.bound:
            break
        if choice.standard[0] == EMPTY:
            arrive(walk, state, choice.resume, cost + choice.cost, depth)
        elif state.ahead & lookahead(choice.standard[0]):
            read(walk, state, choice.standard, choice.resume, cost + choice.cost, depth)
    return 0


cdef int read(Walk* walk, const State* state, const uint16_t* symbols, int resume, int cost, int depth) except -1 nogil:
    """Read some standard symbols, or the end of the word if there are none, and go on at `resume`."""
    cdef uint16_t symbol = symbols[0]
    cdef const Arc* arc = walk.search.arcs + state.first
    cdef const Arc* end = arc + (state.count & ~FINAL)
    cdef const State* target
    cdef int total
    if walk.search.steps <= 0 or depth >= MAX_PATH:
        return 0
    walk.search.steps -= 1
    if symbol == EMPTY and state.count & FINAL:
        record(&walk.search, depth, cost)
        walk.bound = min(walk.bound, cost + SLACK)
    while arc < end and arc.lower <= max(symbol, <uint16_t>BOUNDARY):
        if arc.lower <= BOUNDARY or arc.lower == symbol:
            target, total = walk.search.states + arc.target, cost + (LINK_COST if arc.upper == LINK else 0)
            if total <= walk.bound:
                walk.search.trail[depth] = Step(arc.lower, arc.upper)
                if arc.lower <= BOUNDARY:
                    if target.ahead & lookahead(symbol):
                        read(walk, target, symbols, resume, total, depth + 1)
                elif symbols[1] == EMPTY:
                    arrive(walk, target, resume, total, depth + 1)
                elif target.ahead & lookahead(symbols[1]):
                    read(walk, target, symbols + 1, resume, total, depth + 1)
        arc += 1
    return 0


cdef void allow(uint64_t* bits, letters):
    if letters is None:
        memset(bits, 0xFF, 5 * sizeof(uint64_t))
    for letter in letters or ():
        set_bit(bits, min(ord(letter), 256))


cdef class Variants:
    def __init__(self, Net net not None):
        cdef Edit* edit
        cdef size_t at, index
        self.net = net
        try:
            listed = sorted(
                [(net.symbol(ord(written[0])) if written else EMPTY, cost, standard, written, left, right)
                 for standard, written, left, right, cost in net.notes.get("edits", ())],
                key=lambda edit: edit[:2],
            )
            self.edits = <Edit*>allocate(&self.arena, len(listed) * sizeof(Edit))
            self.first = <int32_t*>allocate(&self.arena, (net.symbol_count + 1) * sizeof(int32_t))
            for at, (symbol, cost, standard, written, left, right) in enumerate(listed):
                require(cost > 0 and 0 < max(len(standard), len(written)) <= LONGEST_EDIT)
                edit = &self.edits[at]
                edit.written_size, edit.cost = len(written), cost
                for index in range(len(standard)):
                    edit.standard[index] = net.symbol(ord(standard[index]))
                for index in range(len(written)):
                    edit.written[index] = net.symbol(ord(written[index]))
                allow(edit.left, left)
                allow(edit.right, right)
                self.first[symbol + 1] += 1
        except (ValueError, TypeError, AttributeError, OverflowError):
            raise NetError("this net's error rules are corrupt") from None
        for at in range(net.symbol_count):
            self.first[at + 1] += self.first[at]

    def __dealloc__(self):
        clear_arena(&self.arena)

    cdef int search(self, const uint32_t* word, int length, int limit, Buffer* paths) except -1 nogil:
        """Add the cheapest paths within `limit` to `paths`, and return their number."""
        cdef Walk walk
        cdef int place, count = 0, at, index, turn, bound = 0, kept = 0
        cdef uint16_t symbol
        cdef const Edit* edit
        cdef size_t start = paths.size, source, size
        if length > MAX_WORD:
            return 0
        for place in range(length):
            walk.word[place] = self.net.symbol(word[place])
        walk.word[length], walk.length = EMPTY, length
        for place in range(length + 1):
            walk.first[place] = count
            for turn in range(1 + (place < length)):
                symbol = walk.word[place] if turn else <uint16_t>EMPTY
                for at in range(self.first[symbol], self.first[symbol + 1]):
                    edit = &self.edits[at]
                    index = place + edit.written_size
                    if (
                        edit.cost > limit or index > length or count == MAX_CHOICES
                        or not has_bit(edit.left, min(word[place - 1], 256u) if place else 0)
                        or not has_bit(edit.right, min(word[index], 256u) if index < length else 0)
                        or memcmp(edit.written, walk.word + place, edit.written_size * sizeof(uint16_t))
                    ):
                        continue
                    index = count
                    while index > walk.first[place] and walk.choices[index - 1].cost > edit.cost:
                        walk.choices[index] = walk.choices[index - 1]
                        index -= 1
                    walk.choices[index] = Choice(&edit.standard[0], place + edit.written_size, edit.cost)
                    count += 1
        walk.first[length + 1] = count

        self.net.begin(&walk.search, paths)
        while bound < limit and not walk.search.found:
            walk.bound = bound = min(bound + ROUND, limit)
            arrive(&walk, self.net.states, 0, 0, 0)
        source, size, paths.size = start, paths.size, start
        while source < size:
            index = path_size(<Path*>(paths.data + source))
            if (<Path*>(paths.data + source)).cost <= walk.bound:
                memmove(paths.data + paths.size, paths.data + source, index)
                paths.size += index
                kept += 1
            source += index
        return kept
