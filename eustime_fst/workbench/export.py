"""Writes a net in the formats of other finite-state toolkits."""

from __future__ import annotations

import gzip
from collections.abc import Callable
from typing import NamedTuple

from eustime_fst.core.fst.automaton import Automaton
from eustime_fst.core.fst.net import RESERVED, Net
from eustime_fst.workbench.parsed_grammar import OTHER

#: The symbols that foma numbers 0, 1 and 2. HFST has the same names.
EPSILON, UNKNOWN, IDENTITY = "@_EPSILON_SYMBOL_@", "@_UNKNOWN_SYMBOL_@", "@_IDENTITY_SYMBOL_@"
_ATT_NAMES = {EPSILON: "@0@", " ": "@_SPACE_@", "\t": "@_TAB_@"}


class State(NamedTuple):
    final: bool
    #: Upper symbol, lower symbol and target.
    arcs: list[tuple[str, str, int]]


def plain_states(net: Net) -> list[State]:
    """The net without its boundaries and links, minimised again so that they leave no empty arcs."""
    codes = ["" if number < OTHER else chr(number) for number in range(len(net.symbols))]
    automaton = Automaton()
    for _ in range(net.state_count - 1):
        automaton.add_state()
    for state in range(net.state_count):
        if net.is_final(state):
            automaton.set_final(state)
        for upper, lower, target in net.transitions(state):
            automaton.add_path(state, codes[upper], codes[lower], target)
    automaton = automaton.minimised()
    names = [EPSILON, EPSILON, EPSILON, UNKNOWN, *net.symbols[len(RESERVED) :]]
    states, fields = [State(bool(final), []) for final in automaton.finals()], iter(automaton.arcs())
    for source, upper, lower, target in zip(fields, fields, fields, fields, strict=True):
        pair = (IDENTITY, IDENTITY) if upper == lower == OTHER else (names[upper], names[lower])
        states[source].arcs.append((*pair, target))
    return states


def to_att(net: Net) -> bytes:
    """AT&T text, with the analysis on the input side."""
    lines = []
    for number, state in enumerate(plain_states(net)):
        for upper, lower, target in state.arcs:
            upper, lower = _ATT_NAMES.get(upper, upper), _ATT_NAMES.get(lower, lower)
            lines.append(f"{number}\t{target}\t{upper}\t{lower}\n")
        if state.final:
            lines.append(f"{number}\n")
    return "".join(lines).encode()


def to_foma(net: Net) -> bytes:
    """The file that foma's `save stack` writes and flookup reads."""
    states = plain_states(net)
    used = {symbol for state in states for arc in state.arcs for symbol in arc[:2]}
    special = (EPSILON, UNKNOWN, IDENTITY)
    numbers = {name: number for number, name in enumerate((*special, *sorted(used.difference(special))))}
    rows = []
    for number, state in enumerate(states):
        arcs = sorted((numbers[lower], numbers[upper], target) for upper, lower, target in state.arcs)
        for lower, upper, target in arcs or [(-1, -1, -1)]:
            rows.append(f"{number} {upper} {lower} {target} {state.final:d}")
    rows.append("-1 -1 -1 -1 -1")
    arc_count, final_count = sum(len(state.arcs) for state in states), sum(state.final for state in states)
    # Arity and counts; paths uncounted (-3); deterministic, pruned, minimal, without empty arcs, perhaps
    # cyclic (2); and bits for "perhaps complete" (2) and "sorted by lower symbol" (16), which speeds flookup.
    properties = f"2 {arc_count} {len(states)} {len(rows)} {final_count} -3 1 1 1 1 2 18 eustime"
    sigma = [f"{number} {name}" for name, number in numbers.items() if name in used]
    lines = ["##foma-net 1.0##", "##props##", properties, "##sigma##", *sigma, "##states##", *rows, "##end##"]
    return gzip.compress("".join(f"{line}\n" for line in lines).encode(), 6, mtime=0)


WRITERS: dict[str, Callable[[Net], bytes]] = {"att": to_att, "foma": to_foma}
