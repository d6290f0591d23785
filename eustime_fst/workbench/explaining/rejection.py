"""How far a net reads a form that it rejects."""

from __future__ import annotations

from typing import NamedTuple

from eustime_fst.core.fst.net import Net
from eustime_fst.workbench.parsed_grammar import BOUNDARY, OTHER

#: How many states are searched for a way to finish a word.
PATIENCE = 20_000


class Rejection(NamedTuple):
    #: The longest start of the form that some word has.
    read: str
    #: The letters that could come next.
    expected: list[str]
    #: The shortest words that start so, each with its analysis.
    nearest: list[tuple[str, str]]


def _closed(net: Net, states: set[int]) -> set[int]:
    """With the states that arcs which read nothing lead to."""
    queue = list(states)
    for state in queue:
        for _, lower, target in net.transitions(state):
            if lower <= BOUNDARY and target not in states:
                states.add(target)
                queue.append(target)
    return states


def how_far(net: Net, form: str, examples: int = 3) -> Rejection:
    states, read = _closed(net, {0}), ""
    for letter in form:
        wanted = net.symbols.index(letter) if letter in net.symbols else OTHER
        following = {target for at in states for _, lower, target in net.transitions(at) if lower == wanted}
        if not following:
            break
        states, read = _closed(net, following), read + letter
    letters = {net.symbols[lower] for at in states for _, lower, _ in net.transitions(at) if lower > OTHER}
    nearest: dict[str, str] = {}
    level, seen = {read: states}, 0
    while read and level and len(nearest) < examples and seen < PATIENCE:
        longer: dict[str, set[int]] = {}
        for word, places in sorted(level.items()):
            if analyses := net.analyze(word):
                nearest[word] = min(analyses, key=len)
            seen += len(places)
            for _, lower, target in (arc for at in places for arc in net.transitions(at)):
                if lower > OTHER:
                    longer.setdefault(word + net.symbols[lower], set()).add(target)
        level = {word: _closed(net, places) for word, places in longer.items()}
    return Rejection(read, sorted(letters), list(nearest.items())[:examples])
