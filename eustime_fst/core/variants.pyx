"""Searches the variant net for the likeliest ways to read a word through the error rules.

Composing the rules with the lexicon in advance would give millions of states. A path's cost is that of its edits and
links. Its weight adds the handicaps of its tags, and decides which paths are kept.
"""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memmove, memset

from eustime_fst.errors import NetError

from .memory cimport Buffer, allocate, clear_arena, has_bit, set_bit
from .net cimport (
    BOUNDARY, EMPTY, FINAL, LINK, MAX_PATH, MAX_WORD, Arc, Net, Path, Search, State, Step, lookahead, path_size,
    record, steps_of,
)
from .rows cimport require

cdef enum:
    MAX_CHOICES = 4096
    #: A reading this much heavier than the lightest is kept too.
    SLACK = 5
    #: Handicaps may take a path's weight this far over the limit on its cost.
    GRACE = 3
    #: The first bound on weight. Most variants are within it, and are found without trying the dear rules.
    FIRST_ROUND = 16
    #: What a path may have spent grows along the word.
    #: The net forks most near its start, and writers seldom err twice there.
    OPENING_COST = 13
    COST_A_PLACE = 4
    #: Far more than any real word takes.
    MAX_VISITS = 20000


cdef struct Choice:  # the written letter, or an edit that fits at its place
    const uint16_t* standard
    uint64_t wanted  # the lookahead of what this choice and the cheaper ones read first
    uint16_t first
    uint16_t resume
    uint16_t cost


cdef struct Walk:
    Search search
    const uint8_t* handicaps
    int length
    int bound  # on weight
    int limits[MAX_WORD + 1]  # on cost, at each place
    uint16_t word[MAX_WORD + 1][2]  # each letter, as a string
    int first[MAX_WORD + 2]  # each place's choices that read something, cheapest first
    int first_skip[MAX_WORD + 2]  # and those that only pass over written letters
    Choice choices[MAX_CHOICES]
    Choice skips[MAX_CHOICES]


cdef inline int arrive(Walk* walk, const State* state, int place, int cost, int weight, int depth) except -1 nogil:
    """Read on from a place in the word, or from past the letters that the writer may have added there."""
    if walk.first_skip[place] < walk.first_skip[place + 1]:
        skip(walk, state, place, cost, weight, depth)
    return choose(walk, state, place, cost, weight, depth)


cdef int skip(Walk* walk, const State* state, int place, int cost, int weight, int depth) except -1 nogil:
    cdef const Choice* choice
    cdef int at
    for at in range(walk.first_skip[place], walk.first_skip[place + 1]):
        choice = &walk.skips[at]
        if weight + choice.cost > walk.bound or cost + choice.cost > walk.limits[place] or walk.search.steps <= 0:
            break
        arrive(walk, state, choice.resume, cost + choice.cost, weight + choice.cost, depth)
    return 0


cdef int choose(Walk* walk, const State* state, int place, int cost, int weight, int depth) except -1 nogil:
    """Try every choice that the path can afford. They share one pass over the silent arcs."""
    cdef const Choice* cheapest = walk.choices + walk.first[place]
    cdef const Choice* last = cheapest
    cdef const Choice* choice = walk.choices + walk.first[place + 1] - 1
    cdef const Arc* arc = walk.search.arcs + state.first
    cdef const Arc* end = arc + (state.count & ~FINAL)
    cdef int spare = min(walk.bound - weight, walk.limits[place] - cost), dearer, heavier
    walk.search.steps -= 1
    if spare < 0 or walk.search.steps <= 0 or depth >= MAX_PATH:
        return 0
    if choice.cost <= spare:
        last = choice
    while last < choice and last[1].cost <= spare:
        last += 1
    if not state.ahead & last.wanted:
        return 0
    if place == walk.length and state.count & FINAL:
        record(&walk.search, depth, cost)
        # A standard reading, which may be a rare one, does not hide the listed variants.
        walk.bound = min(walk.bound, weight + SLACK if cost else LINK_COST + SLACK + weight)
    while arc < end:
        if arc.lower <= BOUNDARY:
            if walk.search.states[arc.target].ahead & last.wanted:
                walk.search.trail[depth] = Step(arc.lower, arc.upper)
                dearer, heavier = cost + LINK_COST * (arc.upper == LINK), weight + walk.handicaps[arc.upper]
                choose(walk, walk.search.states + arc.target, place, dearer, heavier, depth + 1)
        elif lookahead(arc.lower) & last.wanted:
            choice = cheapest
            while choice <= last:
                if choice.first == arc.lower:
                    dearer, heavier = cost + choice.cost, weight + choice.cost
                    follow(walk, arc, choice.standard + 1, choice.resume, dearer, heavier, depth)
                choice += 1
        arc += 1
    return 0


cdef int follow(
    Walk* walk, const Arc* arc, const uint16_t* rest, int resume, int cost, int weight, int depth
) except -1 nogil:
    """Take an arc, read the rest of a choice's standard symbols, and go on at `resume`."""
    cdef const State* state = walk.search.states + arc.target
    cdef const Arc* end
    cost += LINK_COST * (arc.upper == LINK)
    weight += walk.handicaps[arc.upper]
    if weight > walk.bound or depth >= MAX_PATH:
        return 0
    walk.search.trail[depth] = Step(arc.lower, arc.upper)
    if rest[0] == EMPTY:
        return arrive(walk, state, resume, cost, weight, depth + 1)
    if not state.ahead & lookahead(rest[0]) or walk.search.steps <= 0:
        return 0
    walk.search.steps -= 1
    arc = walk.search.arcs + state.first
    end = arc + (state.count & ~FINAL)
    while arc < end and arc.lower <= rest[0]:
        if arc.lower <= BOUNDARY or arc.lower == rest[0]:
            follow(walk, arc, rest + (arc.lower > BOUNDARY), resume, cost, weight, depth + 1)
        arc += 1
    return 0


cdef inline bint fits(const Edit* edit, const Walk* walk, const uint32_t* word, int place) noexcept nogil:
    cdef int at, end = place + edit.written_size
    if end > walk.length:
        return False
    for at in range(1, edit.written_size):
        if edit.written[at] != walk.word[place + at][0]:
            return False
    return has_bit(edit.left, min(word[place - 1], 256u) if place else 0) and has_bit(
        edit.right, min(word[end], 256u) if end < walk.length else 0
    )


cdef int weight_of(const Path* path, const uint8_t* handicaps) noexcept nogil:
    cdef int at, weight = path.cost
    for at in range(path.length):
        if steps_of(path)[at].upper != LINK:
            weight += handicaps[steps_of(path)[at].upper]
    return weight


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
            self.handicaps = <uint8_t*>allocate(&self.arena, net.symbol_count)
            handicaps = net.notes.get("handicaps", {})
            for at, name in enumerate(net.symbols):
                self.handicaps[at] = LINK_COST if at == LINK else handicaps.get(name, 0)
        except (ValueError, TypeError, AttributeError, OverflowError):
            raise NetError("this net's error rules are corrupt") from None
        for at in range(net.symbol_count):
            self.first[at + 1] += self.first[at]

    def __dealloc__(self):
        clear_arena(&self.arena)

    cdef void offer(self, void* space, const uint32_t* word, int dearest) noexcept nogil:
        """List each place's choices, by merging the edits that write nothing with those that write its letter."""
        cdef Walk* walk = <Walk*>space
        cdef int place, count = 0, skipped = 0, silent, spelt, end
        cdef uint16_t symbol
        cdef uint64_t wanted
        cdef const Edit* edit
        for place in range(walk.length + 1):
            symbol, walk.first[place], walk.first_skip[place] = walk.word[place][0], count, skipped
            wanted = lookahead(symbol)
            walk.choices[count] = Choice(&walk.word[place][0], wanted, symbol, place + 1, 0)
            count += 1
            silent, spelt = 0, self.first[symbol]
            end = self.first[symbol + 1] if symbol != EMPTY else spelt
            # Room is left for the written letter of every later place.
            while (silent < self.first[1] or spelt < end) and max(count, skipped) < MAX_CHOICES - MAX_WORD - 1:
                if spelt == end or (silent < self.first[1] and self.edits[silent].cost < self.edits[spelt].cost):
                    edit, silent = &self.edits[silent], silent + 1
                else:
                    edit, spelt = &self.edits[spelt], spelt + 1
                if edit.cost > dearest:
                    break
                if not fits(edit, walk, word, place):
                    continue
                if edit.standard[0] == EMPTY:
                    walk.skips[skipped] = Choice(NULL, 0, EMPTY, place + edit.written_size, edit.cost)
                    skipped += 1
                else:
                    wanted |= lookahead(edit.standard[0])
                    walk.choices[count] = Choice(
                        &edit.standard[0], wanted, edit.standard[0], place + edit.written_size, edit.cost
                    )
                    count += 1
        walk.first[walk.length + 1], walk.first_skip[walk.length + 1] = count, skipped

    cdef int search(self, const uint32_t* word, int length, int limit, Buffer* paths) except -1 nogil:
        """Add the lightest paths that cost at most `limit` to `paths`, and return their number."""
        cdef Walk walk
        cdef int place, kept = 0
        cdef size_t start = paths.size, source = start, end, size
        if length > MAX_WORD:
            return 0
        for place in range(length + 1):
            walk.limits[place] = min(limit, OPENING_COST + COST_A_PLACE * place)
            walk.word[place][0] = self.net.symbol(word[place]) if place < length else <uint16_t>EMPTY
            walk.word[place][1] = EMPTY
        walk.length, walk.handicaps = length, self.handicaps
        for place in range(2):
            walk.bound = limit + GRACE if place else min(FIRST_ROUND, limit + GRACE)
            paths.size = start
            self.net.begin(&walk.search, paths)
            walk.search.steps = MAX_VISITS
            self.offer(&walk, word, min(walk.bound, limit))
            arrive(&walk, self.net.states, 0, 0, 0, 0)
            if walk.search.found or limit + GRACE <= FIRST_ROUND:
                break
        end, paths.size = paths.size, start
        while source < end:
            size = path_size(<Path*>(paths.data + source))
            if weight_of(<Path*>(paths.data + source), self.handicaps) <= walk.bound:
                memmove(paths.data + paths.size, paths.data + source, size)
                paths.size += size
                kept += 1
            source += size
        return kept
