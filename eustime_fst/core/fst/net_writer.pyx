"""Lays a finished automaton out as the bytes of a net."""

import json
from collections import Counter

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy

from eustime_fst.core.base import container
from eustime_fst.core.fst.net import KIND, RESERVED, VERSION

from eustime_fst.core.base.memory cimport bytes_of
from eustime_fst.core.fst.net cimport BOUNDARY, EMPTY, FINAL, Arc, State, lookahead, lookahead_after, reach_of


cdef int by_lower(const void* left, const void* right) noexcept nogil:
    cdef const Arc* a = <const Arc*>left
    cdef const Arc* b = <const Arc*>right
    return <int>a.lower - b.lower if a.lower != b.lower else <int>a.upper - b.upper


cdef void spread(State* states, size_t count, const Arc* arcs) noexcept nogil:
    """Give each state the lookahead of those that it reaches without reading."""
    cdef bint changed = True
    cdef size_t at, index
    cdef uint64_t ahead
    cdef State* state
    while changed:
        changed = False
        for at in range(count):
            state = &states[count - 1 - at]
            for index in range(state.first, state.first + state.silent):
                ahead = state.ahead | states[arcs[index].target].ahead
                changed |= ahead != state.ahead
                state.ahead = ahead


cdef bytearray reaches(const State* states, size_t count, const Arc* arcs):
    """A verb's tags come after all its letters, so without these generation would try its every form."""
    cdef bytearray data = bytearray(count * sizeof(uint64_t))
    cdef uint64_t* reach = <uint64_t*><char*>data
    cdef bint changed = True
    cdef size_t at, state, index
    cdef uint64_t before
    while changed:
        changed = False
        for at in range(count):
            state = count - 1 - at
            before = reach[state]
            for index in range(states[state].first, states[state].first + (states[state].count & ~FINAL)):
                reach[state] |= reach_of(arcs[index].upper) | reach[arcs[index].target]
            changed |= reach[state] != before
    return data


cdef tuple depth_first(const State* states, size_t count, const Arc* arcs, size_t arc_count):
    """Number the states depth first, so that the letters of a stem lie side by side."""
    cdef bytearray state_bytes = bytearray(count * sizeof(State)), arc_bytes = bytearray(arc_count * sizeof(Arc))
    cdef bytearray scratch = bytearray(4 * (count + arc_count + 1))
    cdef State* new_states = <State*><char*>state_bytes
    cdef Arc* new_arcs = <Arc*><char*>arc_bytes
    cdef uint32_t* numbers = <uint32_t*><char*>scratch  # one more than each state's new number
    cdef uint32_t* stack = numbers + count
    cdef size_t size = count > 0, placed = 0, laid = 0, state, width, at
    while size:
        size -= 1
        state = stack[size]
        if numbers[state]:
            continue
        width = states[state].count & ~FINAL
        new_states[placed] = State(states[state].ahead, laid, states[state].silent, states[state].count)
        memcpy(new_arcs + laid, arcs + states[state].first, width * sizeof(Arc))
        placed, laid = placed + 1, laid + width
        numbers[state] = placed
        for at in range(width):
            stack[size + at] = new_arcs[laid - 1 - at].target
        size += width
    for at in range(laid):
        new_arcs[at].target = numbers[new_arcs[at].target] - 1
    return state_bytes[: placed * sizeof(State)], arc_bytes[: laid * sizeof(Arc)]


def lay_out(automaton, dict names, dict notes):
    """`automaton` is minimised; `names` spells each code point that stands for a longer symbol."""
    rows, final_bytes = automaton.arcs(), automaton.finals()
    cdef size_t state_count, size, arc_count = len(rows) // 4, at, index
    cdef const uint32_t* fields = <const uint32_t*>bytes_of(rows, &size)
    cdef const uint8_t* finals = <const uint8_t*>bytes_of(final_bytes, &state_count)
    # Common letters get low numbers, and so a lookahead bit of their own and an early place in each scan.
    counts = Counter(rows[2::4])
    codes = sorted({*counts, *rows[1::4]} - {0}, key=lambda code: (-counts[code], code))
    spelling = {code: names.get(chr(code), chr(code)) for code in codes}
    symbols = list(dict.fromkeys([*RESERVED, *spelling.values()]))
    number = {0: EMPTY} | {code: symbols.index(name) for code, name in spelling.items()}

    state_bytes, arc_bytes = bytearray(state_count * sizeof(State)), bytearray(arc_count * sizeof(Arc))
    cdef State* states = <State*><char*>state_bytes
    cdef Arc* arcs = <Arc*><char*>arc_bytes
    cdef State* state
    for at in range(arc_count):
        arcs[at] = Arc(number[fields[4 * at + 2]], number[fields[4 * at + 1]], fields[4 * at + 3])
        state = &states[fields[4 * at]]
        if state.count == 0:
            state.first = at
        state.count += 1
        if state.count == FINAL:
            raise OverflowError("a state has too many arcs")
        if arcs[at].lower <= BOUNDARY:
            state.silent += 1
        else:
            state.ahead |= lookahead(arcs[at].lower)
    for at in range(state_count):
        qsort(arcs + states[at].first, states[at].count, sizeof(Arc), by_lower)
        if finals[at]:
            states[at].count |= FINAL
            states[at].ahead |= lookahead(EMPTY)
    spread(states, state_count, arcs)
    for at in range(state_count):
        state = &states[at]
        for index in range(state.first + state.silent, state.first + (state.count & ~FINAL)):
            state.ahead |= lookahead_after(arcs[index].lower, <uint32_t>states[arcs[index].target].ahead)
    spread(states, state_count, arcs)
    state_bytes, arc_bytes = depth_first(states, state_count, arcs, arc_count)
    reach = reaches(<State*><char*>state_bytes, len(state_bytes) // sizeof(State), <Arc*><char*>arc_bytes)
    header = json.dumps({"symbols": symbols, "notes": notes}).encode()
    return container.pack(KIND, VERSION, {"header": header, "states": state_bytes, "arcs": arc_bytes, "reach": reach})
