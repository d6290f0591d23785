"""Searches the variant net for the likeliest ways to read a word through the error rules.

Composing the rules with the lexicon in advance would give millions of states. A path's cost is that of its edits and
links. Its weight adds the handicaps of its tags, and decides which paths are kept.

The search goes breadth first, so that the ways of many states are on their way from memory at once.
"""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from eustime_fst.errors import NetError

from eustime_fst.core.base.int_tables cimport require
from eustime_fst.core.base.memory cimport (
    Buffer, allocate, clear_arena, extend, has_bit, lowest_bit, prefetch, reserve, set_bit,
)
from eustime_fst.core.fst.net cimport (
    BOUNDARY, EMPTY, ENDS, LAST, LINK, MAX_PATH, MAX_PATHS, MAX_WORD, Net, Path, Step, Way, lookahead, lookahead_after,
    sibling, ways_after,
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
    MAX_NODES = 30000
    MAX_LIMIT = 47
    BUCKETS = 32
    UNAFFORDABLE = 10000
    #: Stands for every letter beyond Latin-1. Letter 0 is the word's edge.
    BEYOND = 256


cdef struct Choice:  # the written letter, or an edit that fits at its place
    const uint16_t* rest  # its standard symbols after the first
    # What this choice and the cheaper ones read first:
    uint64_t firsts    # a bit for each symbol, modulo 64,
    uint32_t wanted    # the lookahead of the edits among them,
    uint16_t highest   # and the highest symbol
    uint16_t first
    uint16_t resume
    uint16_t cost
    uint16_t alike     # the next choice in its bucket, or 0


cdef struct Place:  # in the word. The walk seldom gets far, so its choices are listed when it arrives.
    uint64_t literal    # the lookahead for reading this letter and the next as they are written
    int letter
    int limit           # on cost
    int least           # the cost of its cheapest edit; -1 until they are listed
    int least_skip
    int first_skip, end_skip          # its choices that only pass over written letters, cheapest first
    uint16_t dearest[MAX_LIMIT + 1]   # of those that read something, the last that each sum can afford
    uint16_t buckets[BUCKETS]         # the cheapest choice for each first symbol, or 0


cdef enum:
    # How a node was reached.
    READING = 0
    SKIPPING = 1  # by no way of its own
    SILENTLY = 2  # so it may not skip: the node before it has done that


cdef struct Node:  # the end of a path
    const Way* way
    const uint16_t* rest  # within an edit: the standard symbols that are left
    uint16_t parent
    uint16_t depth
    uint8_t number        # of its place
    uint8_t cost, weight, how


cdef struct Walk:  # too large for a thread's stack
    const Way* ways
    const uint8_t* handicaps
    const Edit* edits
    const int32_t* first_edit
    const uint64_t* sieves
    size_t sieve_size
    const uint32_t* word
    int length
    int bound    # on weight
    int choice_count, skip_count, node_count, end_count
    Place places[MAX_WORD + 1]
    Choice choices[MAX_CHOICES]
    Choice skips[MAX_CHOICES]
    uint16_t ends[MAX_PATHS]  # the nodes that have read the whole word
    Node nodes[MAX_NODES]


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


cdef inline const uint16_t* remaining(const uint16_t* symbols) noexcept nogil:
    if symbols[0] == EMPTY:
        return NULL
    return symbols


cdef void offer(Walk* walk, int number) noexcept nogil:
    """List a place's choices, by merging the edits that write nothing with those that write its letter."""
    cdef Place* place = &walk.places[number]
    cdef uint16_t symbol = place.letter
    cdef const uint64_t* left = sieve(walk, number - 1, 0)
    cdef const uint64_t* own = sieve(walk, number, 1)
    cdef const uint64_t* right = sieve(walk, number + 1, 1)
    cdef int at, silent_end = walk.first_edit[1], end = walk.first_edit[symbol + 1] if symbol != EMPTY else 0
    cdef int silent = next_in_both(left, own, 0, silent_end)
    cdef int spelt = next_in_both(left, right, walk.first_edit[symbol], end)
    cdef int first = walk.choice_count, last = first, sum = 0
    cdef const Edit* edit
    cdef const Choice* before
    place.first_skip, place.least, place.least_skip = walk.skip_count, UNAFFORDABLE, UNAFFORDABLE
    walk.choices[first] = Choice(NULL, <uint64_t>1 << (symbol & 63), 0, symbol, symbol, number + 1, 0, 0)
    # Room is left for the written letter of every other place.
    while (silent < silent_end or spelt < end) and max(last, walk.skip_count) < MAX_CHOICES - MAX_WORD - 2:
        if spelt == end or (silent < silent_end and walk.edits[silent].cost < walk.edits[spelt].cost):
            edit, silent = &walk.edits[silent], next_in_both(left, own, silent + 1, silent_end)
        else:
            edit, spelt = &walk.edits[spelt], next_in_both(left, right, spelt + 1, end)
        if edit.cost > place.limit:
            break
        if edit.written_size > 1 and not fits(edit, walk, number):
            continue
        place.least, symbol = min(place.least, edit.cost), edit.standard[0]
        if symbol == EMPTY:
            place.least_skip = min(place.least_skip, edit.cost)
            walk.skips[walk.skip_count] = Choice(NULL, 0, 0, 0, EMPTY, number + edit.written_size, edit.cost, 0)
            walk.skip_count += 1
            continue
        while sum < edit.cost:
            place.dearest[sum], sum = last, sum + 1
        before, last = &walk.choices[last], last + 1
        walk.choices[last] = Choice(
            remaining(&edit.standard[1]), before.firsts | <uint64_t>1 << (symbol & 63),
            before.wanted | lookahead(symbol), max(before.highest, symbol), symbol, number + edit.written_size, edit.cost, 0,
        )
    for at in range(sum, place.limit + 1):
        place.dearest[at] = last
    walk.choice_count, place.end_skip = last + 1, walk.skip_count
    memset(place.buckets, 0, sizeof(place.buckets))
    for at in range(last, first - 1, -1):
        walk.choices[at].alike = place.buckets[walk.choices[at].first & (BUCKETS - 1)]
        place.buckets[walk.choices[at].first & (BUCKETS - 1)] = at


cdef inline bint can_go_on(Walk* walk, uint64_t ahead, int number, int cost, int weight, int how) noexcept nogil:
    """Whether a state with this lookahead could read on from a place, as it is written or by an edit."""
    cdef const Place* place = &walk.places[number]
    cdef int spare = min(walk.bound - weight, place.limit - cost)
    if spare < 0:
        return False
    if place.least < 0:
        offer(walk, number)
    if (
        (ahead & place.literal == place.literal) | (ahead & walk.choices[place.dearest[spare]].wanted != 0)
        | (how != SILENTLY) & (spare >= place.least_skip)
    ):
        return True
    if not ahead & <uint32_t>place.literal:
        return False
    if place[1].least < 0:
        offer(walk, number + 1)
    return min(walk.bound - weight, place[1].limit - cost) >= place[1].least


cdef inline void reach(
    Walk* walk, int parent, const Way* way, const uint16_t* rest, int number, int cost, int weight, int how
) noexcept nogil:
    """Add a node, unless it is too dear or a dead end."""
    cdef int depth = walk.nodes[parent].depth + (how != SKIPPING)
    if how != SKIPPING:
        cost, weight = cost + LINK_COST * (way.upper == LINK), weight + walk.handicaps[way.upper]
    if rest != NULL:
        if weight > walk.bound or not way.ahead & lookahead(rest[0]):
            return
    elif not can_go_on(walk, way.ahead, number, cost, weight, how):
        return
    if walk.node_count < MAX_NODES and depth < MAX_PATH:
        prefetch(ways_after(walk.ways, way))
        walk.nodes[walk.node_count] = Node(way, rest, parent, depth, number, cost, weight, how)
        walk.node_count += 1


cdef inline void finish_edit(Walk* walk, int at, Node node) noexcept nogil:
    """Read the next of an edit's standard symbols."""
    cdef const Way* way = ways_after(walk.ways, node.way)
    while way.lower <= node.rest[0]:
        if way.lower <= BOUNDARY:
            reach(walk, at, way, node.rest, node.number, node.cost, node.weight, READING)
        elif way.lower == node.rest[0]:
            reach(walk, at, way, remaining(node.rest + 1), node.number, node.cost, node.weight, READING)
        if way.next & LAST:
            break
        way += 1


cdef inline void choose(Walk* walk, int at, Node node) noexcept nogil:
    """Try every choice that the path can afford."""
    cdef const Place* place = &walk.places[node.number]
    cdef const Way* way = ways_after(walk.ways, node.way)
    cdef const Choice* choice
    cdef int spare = min(walk.bound - node.weight, place.limit - node.cost), last = place.dearest[spare], index
    cdef uint64_t firsts = walk.choices[last].firsts
    cdef uint16_t highest = walk.choices[last].highest
    if (spare >= place.least_skip) & (node.how != SILENTLY):
        for index in range(place.first_skip, place.end_skip):
            choice = &walk.skips[index]
            if choice.cost > spare:
                break
            reach(walk, at, node.way, NULL, choice.resume, node.cost + choice.cost, node.weight + choice.cost, SKIPPING)
    if node.number == walk.length and node.way.next & ENDS:
        walk.ends[walk.end_count] = at
        walk.end_count += 1
        # A standard reading, which may be a rare one, does not hide the listed variants.
        walk.bound = min(walk.bound, node.weight + SLACK + (0 if node.cost else LINK_COST))
        if node.weight <= ORDINARY:
            walk.bound = min(walk.bound, ORDINARY)
    while way.lower <= BOUNDARY:
        reach(walk, at, way, NULL, node.number, node.cost, node.weight, SILENTLY)
        way = sibling(walk.ways, way)
    while way.lower <= highest:
        if firsts >> (way.lower & 63) & 1:
            index = place.buckets[way.lower & (BUCKETS - 1)]
            while 0 < index <= last:
                choice = &walk.choices[index]
                index = choice.alike
                if choice.first == way.lower:
                    reach(walk, at, way, choice.rest, choice.resume, node.cost + choice.cost, node.weight + choice.cost, READING)
        if way.next & LAST:
            break
        way += 1


cdef void run(Walk* walk) noexcept nogil:
    cdef int at = 0
    cdef Node node
    walk.nodes[0] = Node(walk.ways, NULL, 0, 0, 0, 0, 0, SKIPPING)
    walk.node_count, walk.end_count = 1, 0
    offer(walk, 0)
    while at < walk.node_count and walk.end_count < MAX_PATHS:
        node = walk.nodes[at]
        if node.weight > walk.bound:
            pass
        elif node.rest == NULL:
            choose(walk, at, node)
        else:
            finish_edit(walk, at, node)
        at += 1


cdef bint precedes(const Node* nodes, int a, int b) noexcept nogil:
    """Whether one path takes an earlier choice than another where they part."""
    cdef int after_a = 0, after_b = 0
    while a != b:
        if a > b:
            after_a, a = a, nodes[a].parent
        else:
            after_b, b = b, nodes[b].parent
    return after_a < after_b


cdef int write_paths(Walk* walk, Buffer* paths) except -1 nogil:
    """Those within the final bound, in the order of their choices, which settles ties between readings."""
    cdef int at, index, end, count = 0
    cdef const Node* node
    cdef Path* path
    for at in range(walk.end_count):
        end, index = walk.ends[at], count
        if walk.nodes[end].weight <= walk.bound:
            while index and precedes(walk.nodes, end, walk.ends[index - 1]):
                walk.ends[index] = walk.ends[index - 1]
                index -= 1
            walk.ends[index], count = end, count + 1
    for at in range(count):
        node = &walk.nodes[walk.ends[at]]
        path = <Path*>extend(paths, sizeof(Path) + node.depth * sizeof(Step))
        path[0] = Path(node.depth, node.cost)
        while node.depth:
            if node.how != SKIPPING:
                (<Step*>(path + 1))[node.depth - 1] = Step(node.way.lower, node.way.upper)
            node = &walk.nodes[node.parent]
    return count


cdef inline bint fits(const Edit* edit, const Walk* walk, int place) noexcept nogil:
    """Whether the rest of a long edit, and its right context, are there."""
    cdef int at, end = place + edit.written_size
    if end > walk.length:
        return False
    for at in range(1, edit.written_size):
        if edit.written[at] != walk.places[place + at].letter:
            return False
    return has_bit(edit.right, min(walk.word[end], BEYOND) if end < walk.length else 0)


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
        cdef int at
        if length > MAX_WORD:
            return 0
        limit = min(limit, MAX_LIMIT)
        for at in range(length, -1, -1):
            place = &walk.places[at]
            place.limit, place.least = min(limit, OPENING_COST + COST_A_PLACE * at), -1
            if at == length:
                place.letter, place.literal = EMPTY, lookahead(EMPTY)
            else:
                place.letter = self.net.symbol(word[at])
                place.literal = lookahead_after(place.letter, <uint32_t>place[1].literal)
        walk.word, walk.length, walk.ways = word, length, self.net.ways
        walk.handicaps, walk.edits, walk.first_edit = self.handicaps, self.edits, self.first
        walk.sieves, walk.sieve_size = self.sieves, self.sieve_size
        walk.bound, walk.choice_count, walk.skip_count = limit + GRACE, 1, 0
        run(walk)
        return write_paths(walk, paths)
