"""Transducers under construction: adding paths, composing and minimising.

A symbol is a code point and 0 is the empty string. State 0 is the start.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport qsort
from libc.string cimport memset

from eustime_fst.core.base.memory cimport (
    Arena, Buffer, Slot, Table, allocate, append, clear_arena, clear_table, extend, has_bit, intern, mix, release,
    set_bit,
)

cdef enum:
    WILDCARD = 0x10FFFF

ANY = chr(WILDCARD)


cdef struct Arc:
    uint32_t source
    uint32_t upper
    uint32_t lower
    uint32_t target


cdef int by_label(const void* left, const void* right) noexcept nogil:
    cdef const Arc* a = <const Arc*>left
    cdef const Arc* b = <const Arc*>right
    if a.upper != b.upper:
        return -1 if a.upper < b.upper else 1
    if a.lower != b.lower:
        return -1 if a.lower < b.lower else 1
    return (a.target > b.target) - (a.target < b.target)


cdef class Workspace:
    """The memory of one operation, and the new states that it has named and has yet to expand."""

    cdef Arena arena
    cdef Table names
    cdef Buffer queue, members, moves

    def __dealloc__(self):
        clear_arena(&self.arena)
        clear_table(&self.names)
        release(&self.queue)
        release(&self.members)
        release(&self.moves)

    cdef uint32_t* numbers(self, size_t count) except NULL:
        return <uint32_t*>allocate(&self.arena, count * sizeof(uint32_t))

    cdef int32_t state_for(self, const uint32_t* name, size_t length) except -1:
        cdef Slot* slot = intern(&self.names, &self.arena, name, length * sizeof(uint32_t))
        if slot.value == NULL:
            slot.value = <void*>self.names.count
            append(&self.queue, slot, sizeof(Slot))
        return <size_t>slot.value - 1

    cdef Slot name_of(self, size_t state) noexcept:
        return (<Slot*>self.queue.data)[state]


cdef struct Index:  # the arcs of state s are arcs[first[s]:first[s + 1]]
    Arc* arcs
    uint32_t* first


cdef class Automaton:
    cdef Buffer arc_list, final

    def __cinit__(self):
        self.add_state()

    def __dealloc__(self):
        release(&self.arc_list)
        release(&self.final)

    def __len__(self):
        return self.final.size

    cpdef int add_state(self, bint final=False) except -1:
        (<uint8_t*>extend(&self.final, 1))[0] = final
        return self.final.size - 1

    def set_final(self, size_t state):
        if state >= self.final.size:
            raise IndexError("no such state")
        self.final.data[state] = True

    def add_path(self, size_t source, str upper, str lower, size_t target):
        """Pair the two strings symbol by symbol; the shorter ends in empty ones."""
        cdef Py_ssize_t length = max(len(upper), len(lower), 1), at
        cdef size_t following
        if max(source, target) >= self.final.size:
            raise IndexError("no such state")
        for at in range(length):
            following = target if at == length - 1 else self.add_state()
            self.add_arc(
                source, ord(upper[at]) if at < len(upper) else 0, ord(lower[at]) if at < len(lower) else 0,
                following,
            )
            source = following

    cdef int add_arc(self, uint32_t source, uint32_t upper, uint32_t lower, uint32_t target) except -1:
        (<Arc*>extend(&self.arc_list, sizeof(Arc)))[0] = Arc(source, upper, lower, target)
        return 0

    def arcs(self):
        """Source, upper, lower and target of each arc, as 32-bit numbers."""
        return memoryview(self.arc_list.data[:self.arc_list.size] if self.arc_list.size else b"").cast("I")

    def finals(self):
        """A byte a state: whether it is final."""
        return self.final.data[:self.final.size]

    cdef Index index(self, Workspace work, bint backward=False, const uint8_t* wanted=NULL) except *:
        cdef size_t count = self.arc_list.size // sizeof(Arc), states = self.final.size, at
        cdef Arc* arcs = <Arc*>self.arc_list.data
        cdef uint32_t* first = work.numbers(states + 2)
        cdef Arc* ordered = <Arc*>allocate(&work.arena, self.arc_list.size)
        cdef uint32_t key
        for at in range(count):
            if wanted == NULL or wanted[arcs[at].target]:
                first[(arcs[at].target if backward else arcs[at].source) + 2] += 1
        for at in range(states):
            first[at + 2] += first[at + 1]
        for at in range(count):
            if wanted == NULL or wanted[arcs[at].target]:
                key = (arcs[at].target if backward else arcs[at].source) + 1
                ordered[first[key]] = arcs[at]
                first[key] += 1
        return Index(ordered, first)

    cdef Index useful_arcs(self, Workspace work) except *:
        """The arcs from which a final state can be reached."""
        cdef Index into = self.index(work, True)
        cdef uint8_t* useful = <uint8_t*>allocate(&work.arena, self.final.size)
        cdef uint32_t* stack = work.numbers(self.final.size)
        cdef size_t height = 0, state, at
        for state in range(self.final.size):
            if self.final.data[state]:
                useful[state], stack[height] = True, state
                height += 1
        while height:
            height -= 1
            state = stack[height]
            for at in range(into.first[state], into.first[state + 1]):
                if not useful[into.arcs[at].source]:
                    useful[into.arcs[at].source], stack[height] = True, into.arcs[at].source
                    height += 1
        return self.index(work, False, useful)

    def compose(self, Automaton rule not None, str alphabet not None):
        """Pass the lower side through `rule`, in which ANY is each symbol outside `alphabet`."""
        cdef Workspace work = Workspace()
        cdef Automaton result = Automaton()
        cdef Index ours = self.useful_arcs(work), theirs = rule.index(work)
        cdef uint64_t* known = <uint64_t*>allocate(&work.arena, (WILDCARD >> 3) + 8)
        cdef uint32_t[3] name = [0, 0, 0]  # our state, the rule's, and whether the rule has just inserted
        cdef const uint32_t* pair
        cdef size_t state = 0, at, low, high, middle
        cdef uint32_t symbol
        cdef Arc arc, step
        for letter in alphabet:
            set_bit(known, ord(letter))
        for at in range(rule.final.size):
            qsort(theirs.arcs + theirs.first[at], theirs.first[at + 1] - theirs.first[at], sizeof(Arc), by_label)
        work.state_for(name, 3)
        result.final.size = 0
        while state < work.names.count:
            pair = <const uint32_t*>work.name_of(state).key
            result.add_state(self.final.data[pair[0]] and rule.final.data[pair[1]])
            for at in range(theirs.first[pair[1]], theirs.first[pair[1] + 1]):
                step = theirs.arcs[at]
                if step.upper:
                    break
                name[:] = [pair[0], step.target, 1]
                result.add_arc(state, 0, step.lower, work.state_for(name, 3))
            for at in range(ours.first[pair[0]], ours.first[pair[0] + 1]):
                arc = ours.arcs[at]
                if arc.lower == 0:
                    # Silent arcs go before insertions only, or each order would give a path of its own.
                    if not pair[2]:
                        name[:] = [arc.target, pair[1], 0]
                        result.add_arc(state, arc.upper, 0, work.state_for(name, 3))
                    continue
                symbol = arc.lower if has_bit(known, arc.lower) else <uint32_t>WILDCARD
                low, high = theirs.first[pair[1]], theirs.first[pair[1] + 1]
                while low < high:
                    middle = (low + high) // 2
                    if theirs.arcs[middle].upper < symbol:
                        low = middle + 1
                    else:
                        high = middle
                while low < theirs.first[pair[1] + 1] and theirs.arcs[low].upper == symbol:
                    step = theirs.arcs[low]
                    name[:] = [arc.target, step.target, 0]
                    result.add_arc(
                        state, arc.upper, arc.lower if step.lower == WILDCARD else step.lower,
                        work.state_for(name, 3),
                    )
                    low += 1
            state += 1
        return result

    cdef Automaton determinised(self):
        """One arc for each state and symbol pair, in label order, and none that is empty on both sides."""
        cdef Workspace work = Workspace()
        cdef Automaton result = Automaton()
        cdef Index index = self.useful_arcs(work)
        cdef uint32_t* seen = work.numbers(self.final.size)
        cdef uint32_t* stack = work.numbers(self.final.size)
        cdef uint32_t member = 0
        cdef size_t state = 0, height, at, count
        cdef Arc* moves
        cdef Arc* arc
        cdef Slot name
        work.state_for(&member, 1)
        result.final.size = 0
        while state < work.names.count:
            name = work.name_of(state)
            result.add_state()
            height, work.moves.size = name.size // sizeof(uint32_t), 0
            for at in range(height):
                stack[at] = (<const uint32_t*>name.key)[at]
                seen[stack[at]] = state + 1
            while height:
                height -= 1
                member = stack[height]
                result.final.data[state] |= self.final.data[member]
                for at in range(index.first[member], index.first[member + 1]):
                    arc = &index.arcs[at]
                    if arc.upper or arc.lower:
                        append(&work.moves, arc, sizeof(Arc))
                    elif seen[arc.target] != state + 1:
                        seen[arc.target], stack[height] = state + 1, arc.target
                        height += 1
            moves, count = <Arc*>work.moves.data, work.moves.size // sizeof(Arc)
            if count > 1:
                qsort(moves, count, sizeof(Arc), by_label)
            work.members.size = 0
            for at in range(count):
                if at == 0 or by_label(&moves[at - 1], &moves[at]):
                    append(&work.members, &moves[at].target, sizeof(uint32_t))
                if at + 1 == count or moves[at + 1].upper != moves[at].upper or moves[at + 1].lower != moves[at].lower:
                    member = work.state_for(<uint32_t*>work.members.data, work.members.size // sizeof(uint32_t))
                    result.add_arc(state, moves[at].upper, moves[at].lower, member)
                    work.members.size = 0
            state += 1
        return result

    def minimised(self):
        """The smallest automaton that is deterministic over symbol pairs. Its arcs are in source order."""
        cdef Automaton source = self.determinised(), result = Automaton()
        cdef Workspace work = Workspace()
        cdef Index index = source.index(work)
        cdef uint32_t* leader = source.equivalents(work, index)
        cdef uint32_t* number = work.numbers(source.final.size)  # one more than the new number
        cdef uint32_t* order = work.numbers(source.final.size)
        cdef uint32_t* stack = work.numbers(source.arc_list.size // sizeof(Arc) + 1)
        cdef size_t height = 1, count = 0, state, at, new
        # Depth-first numbering keeps the states of one word close together in the file.
        stack[0] = leader[0]
        while height:
            height -= 1
            state = stack[height]
            if not number[state]:
                order[count] = state
                count += 1
                number[state] = count
                for at in range(index.first[state], index.first[state + 1]):
                    stack[height] = leader[index.arcs[at].target]
                    height += 1
        result.final.size = 0
        for new in range(count):
            state = order[new]
            result.add_state(source.final.data[state])
            for at in range(index.first[state], index.first[state + 1]):
                result.add_arc(
                    new, index.arcs[at].upper, index.arcs[at].lower, number[leader[index.arcs[at].target]] - 1
                )
        return result

    cdef uint32_t* equivalents(self, Workspace work, Index index) except NULL:
        """For each state, the first with the same future: Moore's refinement, on 64-bit signatures."""
        cdef size_t states = self.final.size, capacity = 16, classes = 0, before, state, at
        while capacity < 2 * states:
            capacity *= 2
        cdef uint64_t* old = <uint64_t*>allocate(&work.arena, states * 8)
        cdef uint64_t* new = <uint64_t*>allocate(&work.arena, states * 8)
        cdef uint32_t* table = work.numbers(capacity)
        cdef uint32_t* leader = work.numbers(states)
        cdef uint64_t signature
        cdef Arc* arc
        while True:
            before, classes = classes, 0
            memset(table, 0, capacity * sizeof(uint32_t))
            for state in range(states):
                signature = mix(old[state], 0x5851F42D4C957F2DULL + self.final.data[state])
                for at in range(index.first[state], index.first[state + 1]):
                    arc = &index.arcs[at]
                    signature = mix(mix(signature, <uint64_t>arc.upper << 32 | arc.lower) + 1, old[arc.target])
                new[state] = signature
                at = signature & (capacity - 1)
                while table[at] and new[table[at] - 1] != signature:
                    at = (at + 1) & (capacity - 1)
                if not table[at]:
                    table[at] = state + 1
                    classes += 1
                leader[state] = table[at] - 1
            if classes == before:
                return leader
            old, new = new, old
