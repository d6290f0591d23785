"""pyfoma's own lookup, which the benchmark times beside ours."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable

from eustime_fst.core.fst.att import Transducer
from eustime_fst.grammar.compiler.toolkit import FST, State


def analyser(transducer: Transducer) -> Callable[[str], Iterable[str]]:
    fst = FST()
    states = defaultdict(State, {0: fst.initialstate})
    for arc in transducer.arcs:
        label = tuple("\\." if symbol == "." else symbol for symbol in (arc.upper, arc.lower))
        states[arc.source].add_transition(states[arc.target], label)
        fst.alphabet.update(filter(None, label))
    for number in transducer.finals:
        states[number].finalweight = 0.0
        fst.finalstates.add(states[number])
    fst.states = set(states.values())
    return lambda word: fst.analyze(word)
