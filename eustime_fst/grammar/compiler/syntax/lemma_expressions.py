"""Combines the tests' lemma expressions into one automaton, so that one pass decides them all."""

from __future__ import annotations

from collections.abc import Mapping

from eustime_fst.grammar.compiler.regex import WILDCARD, Machine
from eustime_fst.grammar.compiler.rule_files import Line

LATIN_1, MAX_STATES = 256, 20_000


def combine_shapes(
    shapes: Mapping[str, tuple[Machine, Line]],
) -> tuple[list[int], list[tuple[list[str], list[int]]]]:
    """Each letter's column, and for each state the expressions that end there and its target by column.

    The last letter stands for all beyond Latin-1. State 0 is dead, and 1 is the start.
    """
    names = list(shapes)
    letters = [*map(chr, range(LATIN_1)), WILDCARD]
    # The states of all the expressions are numbered together, from 1, and called places.
    moves: list[dict[int, int]] = [{} for _ in letters]
    ends: dict[int, str] = {}
    start, size = [], 1
    for name, (machine, line) in shapes.items():
        if odd := [symbol for symbol in machine.alphabet if symbol not in letters]:
            raise line.error(f"a lemma expression takes single Latin-1 characters, not {odd[0]}")
        others = [at for at, letter in enumerate(letters) if letter not in machine.alphabet]
        for source, upper, lower, target in machine.arcs:
            if upper != lower:
                raise line.error("a lemma expression cannot rewrite; write \\: for a colon")
            for at in others if upper == WILDCARD else [ord(upper)]:
                moves[at][size + source] = size + target
        start.append(size)
        ends |= {size + final: name for final in machine.finals}
        size += max(machine.size, 1)
    distinct = [move for at, move in enumerate(moves) if move not in moves[:at]]
    queue = [(), tuple(start)]
    numbers = {queue[1]: 1, (): 0}
    states = []
    for state in queue:
        targets = []
        for move in distinct:
            following = tuple(filter(None, map(move.get, state)))
            if (number := numbers.setdefault(following, len(queue))) == len(queue):
                queue.append(following)
            targets.append(number)
        states.append(([ends[place] for place in state if place in ends], targets))
        if len(queue) > MAX_STATES:
            raise shapes[names[-1]][1].error("the lemma expressions are too intricate together")
    return [distinct.index(move) for move in moves], states
