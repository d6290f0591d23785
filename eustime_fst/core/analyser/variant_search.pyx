"""Searches the variant net for the likeliest ways to read a word through the error rules.

Composing the rules with the lexicon in advance would give millions of states. A path's cost is that of its edits and
links. Its weight adds the handicaps of its tags, and decides which paths are kept.
"""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memmove, memset

from eustime_fst.errors import NetError

from eustime_fst.core.base.int_tables cimport require
from eustime_fst.core.base.memory cimport Buffer, allocate, clear_arena, has_bit, lowest_bit, reserve, set_bit
from eustime_fst.core.fst.net cimport (
    BOUNDARY, EMPTY, FINAL, LINK, MAX_PATH, MAX_WORD, Arc, Net, Path, Search, State, Step, lookahead,
    lookahead_after, path_size, record, steps_of,
)

cdef enum:
    MAX_CHOICES = 4096
    #: A reading this much heavier than the lightest is kept too.
    SLACK = 5
    #: Handicaps may take a path's weight this far over the limit on its cost.
    GRACE = 3
    #: Most variants are within this weight, and one that is rules out all that are not.
    ORDINARY = 16
    #: What a path may have spent grows along the word.
    #: The net forks most near its start, and writers seldom err twice there.
    OPENING_COST = 13
    COST_A_PLACE = 4
    #: Far more than any real word takes.
    MAX_VISITS = 20000
    BUCKETS = 32
    UNAFFORDABLE = 10000
    #: Stands for every letter beyond Latin-1. Letter 0 is the word's edge.
    BEYOND = 256


cdef struct Choice:  # the written letter, or an edit that fits at its place
    const uint16_t* standard
    uint64_t wanted  # the lookahead of what this choice and the cheaper ones read first
    uint16_t first
    uint16_t resume
    uint16_t cost
    uint16_t alike   # the next choice in its bucket, or 0


cdef struct Place:  # in the word. The walk seldom gets far, so its choices are listed when it arrives.
    uint16_t letter[2]  # as a string
    uint64_t literal    # the lookahead for reading this letter and the next as they are written
    int limit           # on cost
    int least           # the cost of its cheapest edit; -1 until they are listed
    int first, last     # its choices that read something, cheapest first
    int first_skip, end_skip  # and those that only pass over written letters
    uint16_t buckets[BUCKETS]  # the cheapest choice for each first symbol, or 0


cdef struct Spot:  # where a path is, and what it has spent
    int number  # of its place
    int cost, weight, depth


cdef enum Task:
    SKIPPING, EXPLORING, FOLLOWING


cdef struct Frame:  # the ways on from a state that are yet to be tried
    Task task
    Spot spot
    const State* state
    const Arc* arc         # the next to try,
    int at                 # or the next skip, or the next choice for that arc
    const uint16_t* rest   # in following: the standard symbols that are left
    const Choice* last     # in exploring: the dearest choice that the path can afford.
    uint64_t wanted        # A state needs some of this lookahead,
    uint64_t needed        # and all of this


cdef struct Walk:  # too large for a thread's stack
    Search search
    const uint8_t* handicaps
    const Edit* edits
    const int32_t* first_edit
    const uint64_t* sieves
    size_t sieve_size
    const uint32_t* word
    int length
    int bound    # on weight
    int limit    # on cost
    int choice_count, skip_count
    Frame* top
    # Each is further along the path or the word than the one under it. The first is never used.
    Frame frames[MAX_PATH + MAX_WORD + 3]
    Place places[MAX_WORD + 1]
    Choice choices[MAX_CHOICES]
    Choice skips[MAX_CHOICES]


cdef inline const uint64_t* sieve(const Walk* walk, int place, int side) noexcept nogil:
    """The edits that allow this place's letter on their left (side 0), or as the next that they look at."""
    cdef uint32_t letter = min(walk.word[place], BEYOND) if 0 <= place < walk.length else 0
    return walk.sieves + (2 * letter + side) * walk.sieve_size


cdef inline int next_in_both(const uint64_t* left, const uint64_t* right, int at, int end) noexcept nogil:
    """The first bit from `at` that both sets have, or `end`."""
    cdef uint64_t bits
    while at < end:
        bits = (left[at >> 6] & right[at >> 6]) >> (at & 63)
        if bits:
            return min(at + lowest_bit(bits), end)
        at = (at | 63) + 1
    return end


cdef void offer(Walk* walk, int number) noexcept nogil:
    """List a place's choices, by merging the edits that write nothing with those that write its letter."""
    cdef Place* place = &walk.places[number]
    cdef uint16_t symbol = place.letter[0]
    cdef uint64_t wanted = lookahead(symbol)
    cdef const uint64_t* left = sieve(walk, number - 1, 0)
    cdef const uint64_t* own = sieve(walk, number, 1)
    cdef const uint64_t* right = sieve(walk, number + 1, 1)
    cdef int at, silent_end = walk.first_edit[1], end = walk.first_edit[symbol + 1] if symbol != EMPTY else 0
    cdef int silent = next_in_both(left, own, 0, silent_end)
    cdef int spelt = next_in_both(left, right, walk.first_edit[symbol], end)
    cdef const Edit* edit
    place.first, place.first_skip, place.least = walk.choice_count, walk.skip_count, UNAFFORDABLE
    walk.choices[walk.choice_count] = Choice(&place.letter[0], wanted, symbol, number + 1, 0, 0)
    walk.choice_count += 1
    # Room is left for the written letter of every other place.
    while (silent < silent_end or spelt < end) and max(walk.choice_count, walk.skip_count) < MAX_CHOICES - MAX_WORD - 1:
        if spelt == end or (silent < silent_end and walk.edits[silent].cost < walk.edits[spelt].cost):
            edit, silent = &walk.edits[silent], next_in_both(left, own, silent + 1, silent_end)
        else:
            edit, spelt = &walk.edits[spelt], next_in_both(left, right, spelt + 1, end)
        if edit.cost > min(walk.bound, place.limit):
            break
        if edit.written_size > 1 and not fits(edit, walk, number):
            continue
        place.least = min(place.least, edit.cost)
        if edit.standard[0] == EMPTY:
            walk.skips[walk.skip_count] = Choice(NULL, 0, EMPTY, number + edit.written_size, edit.cost, 0)
            walk.skip_count += 1
        else:
            wanted |= lookahead(edit.standard[0])
            walk.choices[walk.choice_count] = Choice(
                &edit.standard[0], wanted, edit.standard[0], number + edit.written_size, edit.cost, 0
            )
            walk.choice_count += 1
    place.last, place.end_skip = walk.choice_count - 1, walk.skip_count
    memset(place.buckets, 0, sizeof(place.buckets))
    for at in range(place.last, place.first - 1, -1):
        walk.choices[at].alike = place.buckets[walk.choices[at].first & (BUCKETS - 1)]
        place.buckets[walk.choices[at].first & (BUCKETS - 1)] = at


cdef inline uint64_t needed(Walk* walk, int number, int spare) noexcept nogil:
    """The lookahead that a state must have in full, for a path that cannot afford an edit here."""
    cdef const Place* place = &walk.places[number]
    if place.least < 0:
        offer(walk, number)
    if spare >= place.least:
        return 0
    if number < walk.length and place[1].least < 0:
        offer(walk, number + 1)
    return place.literal if number == walk.length or spare < place[1].least else <uint32_t>place.literal


cdef inline Frame* push(Walk* walk, Task task, const State* state, Spot spot) noexcept nogil:
    walk.top += 1
    walk.top.task, walk.top.state, walk.top.spot = task, state, spot
    return walk.top


cdef inline int arrive(Walk* walk, const State* state, Spot spot) except -1 nogil:
    """Read on from a place in the word, or from past the letters that the writer may have added there."""
    cdef uint64_t wanted = needed(walk, spot.number, min(walk.bound - spot.weight, walk.limit - spot.cost))
    cdef const Place* place = &walk.places[spot.number]
    if state.ahead & wanted != wanted:
        return 0
    if wanted or place.first_skip == place.end_skip:
        return choose(walk, state, spot)
    push(walk, SKIPPING, state, spot).at = place.first_skip
    return 0


cdef inline int skip_on(Walk* walk, Frame* frame) except -1 nogil:
    cdef Spot spot = frame.spot
    cdef const Place* place = &walk.places[spot.number]
    cdef const Choice* choice
    while frame.at < place.end_skip:
        choice = &walk.skips[frame.at]
        if spot.weight + choice.cost > walk.bound or spot.cost + choice.cost > place.limit or walk.search.steps <= 0:
            break
        walk.search.steps -= 1
        frame.at += 1
        arrive(walk, frame.state, Spot(choice.resume, spot.cost + choice.cost, spot.weight + choice.cost, spot.depth))
        if walk.top != frame:
            return 0
    walk.top -= 1
    return choose(walk, frame.state, spot)


cdef inline int choose(Walk* walk, const State* state, Spot spot) except -1 nogil:
    """Try every choice that the path can afford."""
    cdef const Place* place = &walk.places[spot.number]
    cdef const Choice* last = walk.choices + place.first
    cdef const Choice* dearest = walk.choices + place.last
    cdef int spare = min(walk.bound - spot.weight, place.limit - spot.cost)
    cdef uint64_t whole = 0
    if spare < 0:
        return 0
    if dearest.cost <= spare:
        last = dearest
    while last < dearest and last[1].cost <= spare:
        last += 1
    if not state.ahead & last.wanted:
        return 0
    if state.silent:
        whole = needed(walk, spot.number, min(walk.bound - spot.weight, walk.limit - spot.cost))
    return explore(walk, state, spot, last, whole)


cdef inline int explore(Walk* walk, const State* state, Spot spot, const Choice* last, uint64_t whole) except -1 nogil:
    """The choices share one pass over the silent arcs. Those come in long chains, which need no frame."""
    cdef const Arc* arc
    while True:
        walk.search.steps -= 1
        if walk.search.steps <= 0 or spot.depth >= MAX_PATH:
            return 0
        arc = walk.search.arcs + state.first
        if state.count != 1 or not state.silent or walk.handicaps[arc.upper]:
            break
        walk.search.trail[spot.depth] = Step(arc.lower, arc.upper)
        state, spot.depth = walk.search.states + arc.target, spot.depth + 1
    if spot.number == walk.length and state.count & FINAL:
        record(&walk.search, spot.depth, spot.cost)
        # A standard reading, which may be a rare one, does not hide the listed variants.
        walk.bound = min(walk.bound, spot.weight + SLACK + (0 if spot.cost else LINK_COST))
        if spot.weight <= ORDINARY:
            walk.bound = min(walk.bound, ORDINARY)
    cdef Frame* frame = push(walk, EXPLORING, state, spot)
    frame.arc, frame.at, frame.last, frame.wanted, frame.needed = arc, -1, last, last.wanted, whole
    return 0


cdef inline int explore_on(Walk* walk, Frame* frame) except -1 nogil:
    cdef Spot spot = frame.spot
    cdef const Arc* arc = frame.arc
    cdef const Arc* end = walk.search.arcs + frame.state.first + frame.state.silent
    cdef const State* target
    cdef const Choice* choice
    cdef uint64_t wanted = frame.wanted
    cdef int at = frame.at, cost, handicap
    while arc < end:
        target = walk.search.states + arc.target
        if target.ahead & wanted and target.ahead & frame.needed == frame.needed:
            walk.search.trail[spot.depth] = Step(arc.lower, arc.upper)
            handicap = walk.handicaps[arc.upper]
            if handicap:
                cost = spot.cost + LINK_COST * (arc.upper == LINK)
                choose(walk, target, Spot(spot.number, cost, spot.weight + handicap, spot.depth + 1))
            else:
                explore(walk, target, Spot(spot.number, spot.cost, spot.weight, spot.depth + 1), frame.last, frame.needed)
            if walk.top != frame:
                frame.arc = arc + 1
                return 0
        arc += 1
    end = walk.search.arcs + frame.state.first + (frame.state.count & ~FINAL)
    while arc < end:
        if lookahead(arc.lower) & wanted:
            if at < 0:
                at = walk.places[spot.number].buckets[arc.lower & (BUCKETS - 1)]
            while at and walk.choices + at <= frame.last:
                choice = walk.choices + at
                at = choice.alike
                if choice.first == arc.lower != EMPTY:
                    follow(
                        walk, arc, choice.standard + 1,
                        Spot(choice.resume, spot.cost + choice.cost, spot.weight + choice.cost, spot.depth),
                    )
                    if walk.top != frame:
                        frame.arc, frame.at = arc, at
                        return 0
            at = -1
        elif lookahead(arc.lower) > wanted:
            break
        arc += 1
    walk.top -= 1
    return 0


cdef inline int follow(Walk* walk, const Arc* arc, const uint16_t* rest, Spot spot) except -1 nogil:
    """Take an arc, read the rest of a choice's standard symbols, and go on at the spot's place."""
    cdef const State* state = walk.search.states + arc.target
    spot.cost += LINK_COST * (arc.upper == LINK)
    spot.weight += walk.handicaps[arc.upper]
    if spot.weight > walk.bound or spot.depth >= MAX_PATH:
        return 0
    walk.search.trail[spot.depth] = Step(arc.lower, arc.upper)
    spot.depth += 1
    if rest[0] == EMPTY:
        return arrive(walk, state, spot)
    if not state.ahead & lookahead(rest[0]) or walk.search.steps <= 0:
        return 0
    walk.search.steps -= 1
    cdef Frame* frame = push(walk, FOLLOWING, state, spot)
    frame.arc, frame.rest = walk.search.arcs + state.first, rest
    return 0


cdef inline int follow_on(Walk* walk, Frame* frame) except -1 nogil:
    cdef const Arc* arc = frame.arc
    cdef const Arc* end = walk.search.arcs + frame.state.first + (frame.state.count & ~FINAL)
    while arc < end and arc.lower <= frame.rest[0]:
        if arc.lower <= BOUNDARY or arc.lower == frame.rest[0]:
            follow(walk, arc, frame.rest + (arc.lower > BOUNDARY), frame.spot)
            if walk.top != frame:
                frame.arc = arc + 1
                return 0
        arc += 1
    walk.top -= 1
    return 0


cdef int run(Walk* walk) except -1 nogil:
    """Search depth first. Each step goes on with the top frame until it has pushed another, or is done."""
    walk.top = walk.frames
    arrive(walk, walk.search.states, Spot(0, 0, 0, 0))
    while walk.top != &walk.frames[0]:
        if walk.top.task == EXPLORING:
            explore_on(walk, walk.top)
        elif walk.top.task == SKIPPING:
            skip_on(walk, walk.top)
        else:
            follow_on(walk, walk.top)
    return 0


cdef inline bint fits(const Edit* edit, const Walk* walk, int place) noexcept nogil:
    """Whether the rest of a long edit, and its right context, are there."""
    cdef int at, end = place + edit.written_size
    if end > walk.length:
        return False
    for at in range(1, edit.written_size):
        if edit.written[at] != walk.places[place + at].letter[0]:
            return False
    return has_bit(edit.right, min(walk.word[end], BEYOND) if end < walk.length else 0)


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
        set_bit(bits, min(ord(letter), BEYOND))


cdef class VariantSearch:
    cdef int sift(self, size_t edit, int side, letters) except -1:
        cdef size_t letter
        for letter in range(BEYOND + 1 if letters is None else 0):
            set_bit(self.sieves + (2 * letter + side) * self.sieve_size, edit)
        for allowed in letters or ():
            letter = min(ord(allowed), BEYOND)
            set_bit(self.sieves + (2 * letter + side) * self.sieve_size, edit)
        return 0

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
            self.sieve_size = len(listed) // 64 + 1
            self.sieves = <uint64_t*>allocate(&self.arena, 2 * (BEYOND + 1) * self.sieve_size * 8)
            for at, (symbol, cost, standard, written, left, right) in enumerate(listed):
                require(cost > 0 and 0 < max(len(standard), len(written)) <= LONGEST_EDIT)
                edit = &self.edits[at]
                edit.written_size, edit.cost = len(written), cost
                for index in range(len(standard)):
                    edit.standard[index] = net.symbol(ord(standard[index]))
                for index in range(len(written)):
                    edit.written[index] = net.symbol(ord(written[index]))
                allow(edit.right, right)
                self.sift(at, 0, left)
                self.sift(at, 1, written[1:2] or right)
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

    cdef int search(self, const uint32_t* word, int length, int limit, Buffer* paths, Buffer* scratch) except -1 nogil:
        """Add the lightest paths that cost at most `limit` to `paths`, and return their number."""
        cdef Walk* walk = <Walk*>reserve(scratch, sizeof(Walk))
        cdef Place* place
        cdef int at, kept = 0
        cdef size_t start = paths.size, source = start, end, size
        if length > MAX_WORD:
            return 0
        for at in range(length, -1, -1):
            place = &walk.places[at]
            place.limit, place.least, place.letter[1] = min(limit, OPENING_COST + COST_A_PLACE * at), -1, EMPTY
            if at == length:
                place.letter[0], place.literal = EMPTY, lookahead(EMPTY)
            else:
                place.letter[0] = self.net.symbol(word[at])
                place.literal = lookahead_after(place.letter[0], <uint32_t>place[1].literal)
        walk.word, walk.length, walk.limit = word, length, limit
        walk.handicaps, walk.edits, walk.first_edit = self.handicaps, self.edits, self.first
        walk.sieves, walk.sieve_size = self.sieves, self.sieve_size
        walk.bound, walk.choice_count, walk.skip_count = limit + GRACE, 1, 0
        self.net.begin(&walk.search, paths)
        walk.search.steps = MAX_VISITS
        run(walk)
        end, paths.size = paths.size, start
        while source < end:
            size = path_size(<Path*>(paths.data + source))
            if weight_of(<Path*>(paths.data + source), self.handicaps) <= walk.bound:
                memmove(paths.data + paths.size, paths.data + source, size)
                paths.size += size
                kept += 1
            source += size
        return kept
