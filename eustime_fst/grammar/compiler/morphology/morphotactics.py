"""Joins continuation classes into one automaton, with their flag diacritics compiled away."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from eustime_fst.core.fst.automaton import Automaton
from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiler.morphology.lexc_classes import END, Entry, Flag, Lexicons

#: The features that are set, with their values, in order.
Values = tuple[tuple[str, str], ...]
#: Before a value, which cannot hold it: the feature is anything but that value.
_NOT = "@"
MAX_STATES = 8_000_000


def check_references(lexicons: Lexicons) -> None:
    for entry in (entry for entries in lexicons.classes.values() for entry in entries):
        if entry.next != END and entry.next not in lexicons.classes:
            cause = f"the class {entry.next} is not defined{near_miss(entry.next, lexicons.classes)}"
            raise entry.line.error(cause, max(entry.line.text.rfind(entry.next), 0))


def idle_tests(lexicons: Lexicons) -> Iterator[GrammarError]:
    """The flags that test for what nothing sets."""
    entries = [entry for entries in lexicons.classes.values() for entry in entries]
    values: dict[str, set[str]] = {}
    for flag in (*lexicons.foreign_flags, *(flag for entry in entries for flag in entry.flags)):
        if flag.operation in "PUN":
            values.setdefault(flag.feature, set()).add(flag.value)
    for entry in entries:
        for operation, feature, value in entry.flags:
            if operation in "RD" and feature not in values:
                yield entry.line.error(f"no entry sets the feature {feature}{near_miss(feature, values)}")
            elif operation in "RD" and value and value not in values[feature]:
                yield entry.line.error(
                    f"no entry sets {feature} to {value}{near_miss(value, values[feature])}"
                )


def live_features(lexicons: Lexicons) -> dict[str, set[str]]:
    """For each class, the features that something after it reads. The others need no states."""
    effects: dict[str, set[tuple[str, frozenset[str]]]] = {}
    live: dict[str, set[str]] = {END: set()}
    for name, entries in lexicons.classes.items():
        live[name], effects[name] = set(), set()
        for entry in filter(lambda entry: entry.pairs, entries):
            written: set[str] = set()
            for flag in entry.flags:
                if flag.operation in "PNC":
                    written.add(flag.feature)
                elif flag.feature not in written:
                    live[name].add(flag.feature)
            effects[name].add((entry.next, frozenset(written)))
    changed = True
    while changed:
        changed = False
        for name, ways in effects.items():
            before = len(live[name])
            for following, overwritten in ways:
                live[name] |= live[following] - overwritten
            changed |= len(live[name]) > before
    return live


def follow(flags: tuple[Flag, ...], values: dict[str, str]) -> dict[str, str] | None:
    """The values after an entry's flags, or None if they block it."""
    for operation, feature, value in flags:
        current = values.get(feature)
        if operation == "D" and value and _allows(current, value):
            return None
        if operation in "RD":
            if (current == value if value else current is not None) != (operation == "R"):
                return None
        elif operation == "U" and current not in (None, value) and not _allows(current, value):
            return None
        elif operation == "N":
            values = {**values, feature: _NOT + value}
        elif operation == "C":
            if current is not None:
                values = {name: kept for name, kept in values.items() if name != feature}
        elif current != value:
            values = {**values, feature: value}
    return values


def _allows(current: str | None, value: str) -> bool:
    """Whether a feature is set to be anything but some other value."""
    return current is not None and current.startswith(_NOT) and current != _NOT + value


def join(lexicons: Lexicons, root: str, warn: Callable[[GrammarError], None] | None = None) -> Automaton:
    """Without `warn`, a flag that tests for what nothing sets is an error."""
    check_references(lexicons)
    for error in idle_tests(lexicons):
        if warn is None:
            raise error
        warn(error)
    if root not in lexicons.classes:
        raise GrammarError(f"the grammar has no LEXICON {root}")
    live = live_features(lexicons)
    automaton = Automaton()
    states: dict[tuple[str, Values], int] = {(root, ()): 0, (END, ()): automaton.add_state(True)}
    # An entry that reaches the same state from several is spelt out once.
    spelt: dict[tuple[int, int], int] = {}
    queue: list[tuple[str, Values]] = [(root, ())]

    def state_of(name: str, values: dict[str, str] | None) -> int | None:
        if values is None:
            return None
        place = name, tuple(sorted(item for item in values.items() if item[0] in live[name]))
        if place not in states:
            states[place] = automaton.add_state()
            queue.append(place)
        return states[place]

    for place in queue:
        values, source = dict(place[1]), states[place]
        # Most entries of a class have the same flags and the same next class.
        targets: dict[tuple[tuple[Flag, ...], str], int | None] = {}
        for entry in filter(lambda entry: entry.pairs, lexicons.classes[place[0]]):
            if (way := (entry.flags, entry.next)) not in targets:
                targets[way] = state_of(entry.next, follow(entry.flags, values))
            if (target := targets[way]) is not None:
                if (key := (id(entry), target)) not in spelt:
                    spelt[key] = _spell(automaton, entry, target)
                automaton.add_path(source, "", "", spelt[key])
        if len(automaton) > MAX_STATES:
            raise lexicons.headers[place[0]].error("too many flag combinations reach this class")
    return automaton


def _spell(automaton: Automaton, entry: Entry, target: int) -> int:
    """Add an entry's paths to `target`, and return where they start."""
    start = middle = automaton.add_state()
    if entry.machine is not None:
        inner = [start, *(automaton.add_state() for _ in range(entry.machine.size - 1))]
        middle = automaton.add_state()
        for source, upper, lower, following in entry.machine.arcs:
            automaton.add_path(inner[source], upper, lower, inner[following])
        for state in entry.machine.finals:
            automaton.add_path(inner[state], "", "", middle)
    for upper, lower in entry.pairs:
        automaton.add_path(middle, upper, lower, target)
    return start
