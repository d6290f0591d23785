"""Turns the context of a constraint rule into the steps that the core takes, outwards from the token.

The steps never go back, so a context is a series of single tokens and gaps, and has gaps on one side only.
"""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax.patterns import (
    END,
    START,
    Capture,
    Not,
    Parser,
    Pattern,
    Repeat,
    Symbol,
    coded,
    one_token,
    series,
)
from eustime_fst.grammar.compiler.syntax.token_tests import ALL, ANY, BODY

#: As in core/tagger/constraints.pyx.
EDGE, REACH = 3, 15


class Step(NamedTuple):
    #: From the token that the step before it found.
    offset: int
    tests: list[int]
    #: What stops a step that searches on from there, or None if it looks at one token.
    barriers: list[int] | None = None


def coded_tests(pattern: Pattern | None, line: Line) -> list[int]:
    """Each test's number and mode. No reading is chosen yet, so a plain test passes if any reading does."""
    symbols = one_token(pattern, line, edges=True)
    return [coded(s._replace(action=s.action or ANY)) if s.action <= ALL else EDGE for s in symbols]


def read_context(parser: Parser, line: Line) -> list[Step]:
    if re.match(r"[-+]?[0-9]", line.text):
        return _by_position(parser, line)
    items = series(parser.parse(line))
    places = [at for at, item in enumerate(items) if isinstance(item, Capture)]
    if len(places) != 1 or not isinstance(own := items[places[0]], Capture) or own.name != "_":
        raise line.error("a context has one _ for the token, as in: [ADI] _; put a choice of tests in ( )")
    left, right, any_token = (
        items[: places[0]],
        items[places[0] + 1 :],
        parser.parse(replace(line, text="[]")),
    )
    sides = [_side(left[::-1], -1, line, any_token), _side(right, 1, line, any_token)]
    first, second = sorted(sides, key=lambda side: any(step.barriers is not None for step in side))
    if any(step.barriers is not None for step in first):
        raise line.error("a context has gaps on one side of _ only; write two lines")
    if second:
        second[0] = second[0]._replace(offset=second[0].offset - sum(step.offset for step in first))
    steps = ([Step(0, coded_tests(own.item, line))] if own.item else []) + first + second
    if not steps or any(abs(step.offset) > REACH for step in steps):
        raise line.error(f"a context tests some token, at most {REACH} places away")
    return steps


def _side(items: list[Pattern], way: int, line: Line, any_token: Pattern) -> list[Step]:
    steps: list[Step] = []
    gap: list[int] | None = None
    for at, item in enumerate(items):
        is_last = at == len(items) - 1
        if isinstance(item, Repeat):
            is_gap = (item.least, item.most) == (0, None) and (
                isinstance(item.item, Not) or item.item == any_token
            )
            if not is_gap or gap is not None or is_last:
                raise line.error("a gap here is []* or !TESTS*, between two tokens")
            gap = coded_tests(item.item.item, line) if isinstance(item.item, Not) else []
            continue
        if Symbol(START if way > 0 else END, 0) in one_token(item, line, edges=True):
            raise line.error(":start stands to the left of _, and :end to its right")
        tests = coded_tests(item, line)
        if gap is not None and not is_last and not set(tests) <= set(gap):
            raise line.error(
                "a gap ends at the nearest token that fits; to say so, add its tests to the gap's !"
            )
        steps.append(Step(way, tests, gap and [test for test in gap if test not in tests]))
        gap = None
    return steps


def _by_position(parser: Parser, line: Line) -> list[Step]:
    """Format 1 counts places, as Constraint Grammar does: `-1.. TESTS until TESTS then 1 TESTS`."""

    def split(part: Line, word: str) -> list[Line]:
        marks = [m for m in re.finditer(rf"\[{BODY}\]|(?<![\w$-])({word})(?![\w-])", part.text) if m[1]]
        bounds = zip([0, *(m.end() for m in marks)], [*(m.start() for m in marks), None], strict=True)
        return [replace(part, text=part.text[start:end], column=part.column + start) for start, end in bounds]

    steps = []
    for part in split(line, "then"):
        place = re.match(r"\s*([-+]?[0-9]{1,3})(\.\.)?(?=[\s\[])", part.text)
        if not place or abs(int(place[1])) > REACH or (place[2] and not int(place[1])):
            raise part.error(f"expected a place from -{REACH} to {REACH}, such as -1, or 1.. to look further")
        tests, *barriers = split(replace(part, text=part.text[place.end() :]), "until")
        if len(barriers) > bool(place[2]):
            raise part.error("until is not expected here")
        found = [coded_tests(parser.parse(each), line) for each in (tests, *barriers)]
        steps.append(Step(int(place[1]), found[0], (found[1] if barriers else []) if place[2] else None))
    return steps
