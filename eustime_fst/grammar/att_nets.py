"""Makes a net of a transducer that was read from AT&T text. Its lower side has the words."""

from __future__ import annotations

import graphlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from eustime_fst.core.fst.att import IDENTITY, UNKNOWN, WILDCARDS, Arc, Transducer
from eustime_fst.core.fst.automaton import Automaton
from eustime_fst.core.fst.net import RESERVED
from eustime_fst.core.fst.net_writer import lay_out
from eustime_fst.errors import InputError
from eustime_fst.grammar.compiler.morphology.lexc_classes import FLAG, Flag
from eustime_fst.grammar.compiler.morphology.morphotactics import Values, follow

#: The most states that flags may add.
MAX_ADDED_STATES = 4_000_000
#: A net numbers its symbols in 16 bits, and an automaton's codes stop short of the surrogates.
MAX_SYMBOLS = 50_000
OTHER = RESERVED[3]
#: The ends of what has been read that a longer symbol starts with.
Pending = frozenset[str]


def compile_att(transducer: Transducer, letters: Iterable[str] = ()) -> bytes:
    """The bytes of the net, with flag diacritics compiled away.

    Lookup loses count of unknown letters in a net that copies some and replaces others. There, the
    `letters` of the words to come get arcs of their own.
    """
    flags = _flags(transducer)
    known = transducer.symbols() - {*flags, *WILDCARDS}
    lowers = {arc.lower for arc in transducer.arcs}
    long = {symbol for symbol in lowers & known if len(symbol) > 1}
    added = set("".join(long)).union(letters if lowers.issuperset(WILDCARDS) else ()) - known - {"\0"}
    names = [OTHER, *sorted(known | added)]
    if len(names) > MAX_SYMBOLS:
        raise InputError(f"it has over {MAX_SYMBOLS:,} symbols", transducer.path)
    codes = {name: chr(number) for number, name in enumerate(names, 1)}
    spelling = {code: name for name, code in codes.items()}
    codes |= dict.fromkeys(WILDCARDS, codes[OTHER]) | dict.fromkeys(["", *flags], "")

    arcs: defaultdict[int, list[Arc]] = defaultdict(list)
    for arc in _runnable_arcs(transducer, sorted(added)):
        arcs[arc.source].append(arc)
    automaton = _unfold(transducer, arcs, flags, long, codes).minimised()
    if not any(automaton.finals()):
        raise InputError("no path leads from its start to a final state", transducer.path)
    _refuse_loops(automaton, transducer, flags, spelling)
    if lowers.intersection(WILDCARDS):
        # A letter stays known, and so matches no wildcard, even if minimising has dropped all its arcs.
        for name in filter(lambda name: len(name) == 1, names):
            state = automaton.add_state()
            automaton.add_path(state, codes[name], codes[name], state)
    try:
        return lay_out(automaton, spelling, {})
    except OverflowError as error:
        raise InputError(str(error), transducer.path) from None


def _flags(transducer: Transducer) -> dict[str, Flag]:
    found = (FLAG.fullmatch(symbol) for symbol in transducer.symbols())
    return {flag[0]: Flag(flag[1], flag[2], flag[3] or "") for flag in found if flag}


def _runnable_arcs(transducer: Transducer, added: list[str]) -> Iterator[Arc]:
    """The arcs, and beside each wildcard one for each letter that is no longer unknown."""
    for arc in transducer.arcs:
        cause = None
        if arc.upper == UNKNOWN:
            cause = f"it is infinitely ambiguous: {UNKNOWN} puts any symbol at all into an analysis"
        elif arc.lower.startswith("@E.") and FLAG.fullmatch(arc.lower):
            cause = f"{arc.lower}: the flag operation E is not supported"
        elif reserved := [symbol for symbol in (arc.upper, arc.lower) if symbol in RESERVED[1:]]:
            cause = f"the symbol {reserved[0]} is reserved; rename it"
        if cause:
            raise InputError(cause, transducer.path, arc.line)
        yield arc
        if arc.lower in WILDCARDS:
            for letter in added:
                yield arc._replace(upper=letter if arc.upper == IDENTITY else arc.upper, lower=letter)


def _live_features(arcs: list[Arc], flags: Mapping[str, Flag]) -> dict[int, set[str]]:
    """For each state, the features that something after it tests. The others need no states."""
    into: defaultdict[int, list[Arc]] = defaultdict(list)
    tested: defaultdict[str, set[int]] = defaultdict(set)
    for arc in arcs if flags else ():
        into[arc.target].append(arc)
        if (flag := flags.get(arc.lower)) and flag.operation in "RDU":
            tested[flag.feature].add(arc.source)
    live: defaultdict[int, set[str]] = defaultdict(set)
    for feature, states in tested.items():
        setters = {
            name for name, flag in flags.items() if flag.feature == feature and flag.operation in "PNC"
        }
        stack = list(states)
        while stack:
            if feature not in live[state := stack.pop()]:
                live[state].add(feature)
                stack += [arc.source for arc in into[state] if arc.lower not in setters]
    return live


def _unfold(
    transducer: Transducer,
    arcs: Mapping[int, list[Arc]],
    flags: Mapping[str, Flag],
    long: set[str],
    codes: Mapping[str, str],
) -> Automaton:
    """A state for each state, setting of the flags and pending symbol that a word can reach.

    As in foma and HFST, a flag acts on the side that is read, and a word is cut into the longest symbols.
    Lookup reads letters, so a path is barred where its symbols would spell a longer one.
    """
    starts = {symbol[:end] for symbol in long for end in range(1, len(symbol))}

    @cache
    def after(pending: Pending, symbol: str) -> Pending | None:
        if symbol in WILDCARDS:
            return frozenset()
        if any(start + symbol[:end] in long for start in pending for end in range(1, len(symbol) + 1)):
            return None
        return frozenset(starts.intersection(start + symbol for start in ("", *pending)))

    spelt = {symbol: "".join(codes[letter] for letter in symbol) for symbol in long}
    live, automaton = _live_features(transducer.arcs, flags), Automaton()
    queue: list[tuple[int, Values, Pending]] = [(0, (), frozenset())]
    numbers = {queue[0]: 0}
    for place in queue:
        source = numbers[place]
        if place[0] in transducer.finals:
            automaton.set_final(source)
        for arc in arcs.get(place[0], ()):
            values, pending = place[1:]
            if flag := flags.get(arc.lower):
                if (changed := follow((flag,), dict(values))) is None:
                    continue
                values = tuple(sorted(changed.items()))
            elif long and arc.lower:
                if (left := after(pending, arc.lower)) is None:
                    continue
                pending = left
            if values:
                values = tuple(item for item in values if item[0] in live.get(arc.target, ()))
            if (following := (arc.target, values, pending)) not in numbers:
                numbers[following] = automaton.add_state()
                queue.append(following)
            automaton.add_path(
                source, codes[arc.upper], spelt.get(arc.lower, codes[arc.lower]), numbers[following]
            )
        if len(queue) > len(arcs) + MAX_ADDED_STATES:
            raise InputError(
                "its flag diacritics have too many combinations to compile away", transducer.path
            )
    return automaton


def _loop(steps: Iterable[tuple[int, int]]) -> set[tuple[int, int]]:
    """The steps of one loop, if there is any."""
    sorter = graphlib.TopologicalSorter[int]()
    for source, target in steps:
        sorter.add(target, source)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        return set(zip(error.args[1], error.args[1][1:], strict=False))
    return set()


def _refuse_loops(
    automaton: Automaton, transducer: Transducer, flags: Mapping[str, Flag], spelling: Mapping[str, str]
) -> None:
    """Only the finished automaton shows whether a loop that reads nothing can be taken."""
    fields = iter(automaton.arcs())
    arcs = zip(fields, fields, fields, fields, strict=True)
    silent = {(source, target): spelling[chr(upper)] for source, upper, lower, target in arcs if not lower}
    if written := {silent[step] for step in _loop(silent)}:
        empty = {"", *flags}
        suspects = [
            a for a in transducer.arcs if a.lower in empty and (a.upper in written or a.upper in empty)
        ]
        loop = _loop((arc.source, arc.target) for arc in suspects)
        line = next((arc.line for arc in suspects if arc[:2] in loop and arc.upper in written), None)
        cause = f"it is infinitely ambiguous: a loop writes {' '.join(sorted(written))} and reads nothing"
        raise InputError(cause, transducer.path, line)
