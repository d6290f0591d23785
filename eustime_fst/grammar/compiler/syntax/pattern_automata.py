"""A token pattern as an automaton, which pyfoma compiles as an expression of tests and marks."""

from __future__ import annotations

from typing import NamedTuple

from eustime_fst.grammar.compiler.regex import RegexCompiler
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax.patterns import (
    CHUNK,
    CLOSE,
    EDGE,
    END,
    OPEN,
    START,
    Capture,
    Choice,
    Pattern,
    Repeat,
    Series,
    Symbol,
)


class Compiled(NamedTuple):
    """For each state: whether it is final, and its arcs in the order of the pattern's text."""

    states: list[tuple[bool, list[tuple[Symbol, int]]]]

    def first(self) -> tuple[set[Symbol], bool]:
        """The tests that can come first, and whether it can match no token at all."""
        arcs, is_final = self.ways_on(0)
        return {symbol for symbol, _ in arcs}, is_final

    def ways_on(self, start: int) -> tuple[list[tuple[Symbol, int]], bool]:
        """The arcs that can read next from a state, and whether the match can end there instead."""
        found, queue = [], [start]
        for state in queue:
            for symbol, target in self.states[state][1]:
                if symbol.action <= CHUNK:
                    found.append((symbol, target))
                elif target not in queue:
                    queue.append(target)
        return found, any(self.states[state][0] for state in queue)

    def holds_anywhere(self) -> bool:
        """Whether it matches with no token and no anchor."""
        return self.states[0][0]


def _pieces(pattern: Pattern, line: Line) -> list[str | Symbol]:
    """A pyfoma expression: operators as text, and symbols."""
    match pattern:
        case Symbol(action, _):
            return ["(", Symbol(START, 0), "|", Symbol(END, 0), ")"] if action == EDGE else [pattern]
        case Series(items):
            return ["(", *(piece for item in items for piece in _pieces(item, line)), ")"]
        case Choice(items):
            return ["(", *[piece for item in items for piece in ("|", *_pieces(item, line))][1:], ")"]
        case Repeat(item, least, most):
            mark = {(0, 1): "?", (0, None): "*", (1, None): "+"}.get((least, most))
            return ["(", *_pieces(item, line), ")", mark or f"{{{least},{'' if most is None else most}}}"]
        case Capture(name, item) if item is not None and not name[0].isdigit():
            return ["(", Symbol(OPEN, name), *_pieces(item, line), Symbol(CLOSE, name), ")"]
        case Capture(name, _):
            raise line.error(f"{name} marks a word in constraints and unit schemes; here, write name=[test]")
    raise line.error("a cascade rule cannot hold !; negate inside the test, or use not-before or not-after")


def compile_pattern(pattern: Pattern, line: Line, regex: RegexCompiler, backward: bool = False) -> Compiled:
    pieces = _pieces(pattern, line)
    # Numbering the symbols within the pattern lets patterns of one shape share pyfoma's result.
    symbols = list(dict.fromkeys(piece for piece in pieces if isinstance(piece, Symbol)))
    number = {symbol: at for at, symbol in enumerate(symbols)}
    text = "".join(piece if isinstance(piece, str) else f"'s{number[piece]}'" for piece in pieces)
    machine = regex.compile(f"$^reverse({text})" if backward else text, line)
    states: list[tuple[bool, list[tuple[Symbol, int]]]]
    states = [(state in machine.finals, []) for state in range(machine.size)]
    for source, name, _, target in sorted(machine.arcs, key=lambda arc: int(arc[1][1:])):
        states[source][1].append((symbols[int(name[1:])], target))
    return Compiled(states)
