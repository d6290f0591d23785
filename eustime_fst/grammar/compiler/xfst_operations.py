"""The xfst operators that pyfoma lacks or means otherwise, as functions that its expressions can call.

Raise `MEMO_VERSION` in regex.py when one of them comes to give another result.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from eustime_fst.grammar.compiler.toolkit import FST, State

#: pyfoma's symbols for any unknown one, and for the edge of the word.
UNKNOWN, EDGE = ".", "#"
Arc = tuple[Any, tuple[str, ...], Any]


def build(start: Any, arcs: Iterable[Arc], finals: Iterable[Any], alphabet: Iterable[str]) -> Any:
    """A minimal transducer from states under any names."""
    fst = FST(alphabet=set(alphabet))
    states = {start: fst.initialstate}
    for source, label, target in arcs:
        for name in (source, target):
            if name not in states:
                states[name] = State()
        # A pair of equal symbols and the symbol alone must be one label.
        states[source].add_transition(states[target], label[:1] if label[0] == label[-1] else label, 0.0)
    fst.states = set(states.values())
    fst.finalstates = {states[name] for name in finals if name in states}
    for state in fst.finalstates:
        state.finalweight = 0.0
    return fst.trim().epsilon_remove().determinize_as_dfa().minimize_as_dfa()


def arcs_of(fst: Any) -> list[Arc]:
    return [(state, label, arc.targetstate) for state in fst.states for label, arc in state.all_transitions()]


def relabelled(fst: Any, change: Callable[[tuple[str, ...]], tuple[str, ...]]) -> Any:
    arcs = [(source, change(label), target) for source, label, target in arcs_of(fst)]
    return build(fst.initialstate, arcs, fst.finalstates, fst.alphabet)


def tidy(fst: Any) -> Any:
    """pyfoma's products take an empty arc for a symbol, so their operands must have none."""
    return relabelled(fst, lambda label: label)


def upper(fst: Any) -> Any:
    return relabelled(fst, lambda label: label[:1])


def lower(fst: Any) -> Any:
    return relabelled(fst, lambda label: label[-1:])


def language(fst: Any) -> Any:
    fst = tidy(fst)
    if any(len(label) > 1 for _, label, _ in arcs_of(fst)):
        raise ValueError("a pair such as a:b stands where only plain strings can; take a side with .u or .l")
    return fst


def nonempty(fst: Any) -> Any:
    fst = language(fst)
    if fst.initialstate in fst.finalstates:
        raise ValueError("what a rule replaces cannot be empty; write [..] -> x to insert")
    return fst


def both(first: Any, second: Any) -> Any:
    return tidy(tidy(first).intersection(tidy(second)))


def minus(first: Any, second: Any) -> Any:
    return tidy(tidy(first).difference(tidy(second)))


def composed(first: Any, second: Any) -> Any:
    first, second = tidy(first), tidy(second)
    if _has(first, lambda label: label[0] == UNKNOWN != label[-1]) and _has(second, _writes_unknown):
        raise ValueError("? cannot be paired with ?")
    return tidy(first.compose(second))


def cross(first: Any, second: Any) -> Any:
    """Pairs symbols from the left, as foma does, so that a pair of strings has one path."""
    first, second = language(first), language(second)
    if all(_has(side, lambda label: UNKNOWN in label) for side in (first, second)):
        raise ValueError("? cannot be paired with ?")
    alphabet = first.alphabet | second.alphabet

    def steps(fst: Any, state: Any) -> list[tuple[str, Any]]:
        """None is the state of a side that has ended."""
        found = [] if state is None else [(a[0], arc.targetstate) for a, arc in state.all_transitions()]
        found += [(s, target) for a, target in found if a == UNKNOWN for s in alphabet - fst.alphabet - {a}]
        return [*found, ("", None)] if state is None or state in fst.finalstates else found

    queue = [(first.initialstate, second.initialstate)]
    seen, arcs = set(queue), []
    for pair in queue:
        for a, left in steps(first, pair[0]):
            for b, right in steps(second, pair[1]):
                arcs.append((pair, (a, b), (left, right)))
                if (left, right) not in seen:
                    seen.add((left, right))
                    queue.append((left, right))
    return build(queue[0], arcs, [(None, None)], alphabet)


def ignoring(fst: Any, noise: Any) -> Any:
    # The union gives both the same alphabet; its two first arcs lead to them.
    joint = tidy(FST.re("'@1@' $a | '@2@' $b", {"a": fst, "b": noise}))
    starts = {label[0]: arc.targetstate for label, arc in joint.initialstate.all_transitions()}
    inner = [arc for arc in arcs_of(joint) if arc[1][0] not in ("@1@", "@2@")]
    arcs = list(inner)
    for state in joint.states if "@2@" in starts else ():
        arcs += [((state, source), label, (state, target)) for source, label, target in inner]
        arcs += [(state, ("",), (state, starts["@2@"]))]
        arcs += [((state, final), ("",), state) for final in joint.finalstates]
    return build(starts.get("@1@"), arcs, joint.finalstates, joint.alphabet - {"@1@", "@2@"})


def once(fst: Any) -> Any:
    """The strings that hold exactly one of these, counting those that overlap."""
    twice = "$^both($any+ $a $any*, $a $any*) | $^both($a $any+, $a)"
    names = {"a": language(fst), "any": FST.re(".-#")}
    return FST.re(f"$^minus($any* $a $any*, $any* ({twice}) $any*)", names, {both, minus})


def _has(fst: Any, test: Callable[[tuple[str, ...]], bool]) -> bool:
    return any(test(label) for _, label, _ in arcs_of(fst))


def _writes_unknown(label: tuple[str, ...]) -> bool:
    return label[-1] == UNKNOWN != label[0]


OPERATIONS = {tidy, upper, lower, language, nonempty, both, minus, composed, cross, ignoring, once}
