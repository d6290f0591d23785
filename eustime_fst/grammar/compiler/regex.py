"""Regular expressions through pyfoma, remembered so that a rebuild repeats none of its work."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.rule_files import Line

#: In a label, any symbol outside the alphabet. pyfoma's own "." would clash with the full stop.
WILDCARD = "@ANY@"
REMEMBERED = 6000
#: Raise it when an expression comes to give another `Machine`, or remembered results would go on being used.
MEMO_VERSION = 1
_PIECE = re.compile(r"\\.|'(?:\\.|[^'\\])*'|\[(?:\\.|[^\]\\])+\]|\$(\w+)")
#: A repetition that pyfoma would not finish. It is mostly a year in xfst's braces, read as format 1.
_ENDLESS = re.compile(r"(?<![\\'])\{(?:\d*,)?[1-9]\d{3,},?\}")


class Machine(NamedTuple):
    """A transducer with state 0 as its start. The empty symbol is ""."""

    arcs: list[tuple[int, str, str, int]]
    finals: list[int]
    alphabet: list[str]

    @property
    def size(self) -> int:
        return 1 + max((max(arc[0], arc[3]) for arc in self.arcs), default=0)


def expand(line: Line, definitions: Mapping[str, str]) -> str:
    """Write each `$Name` out, so that an expression's text alone decides its meaning."""

    def replace(piece: re.Match[str]) -> str:
        name = piece[1]
        if name is not None and name not in definitions:
            raise line.error(f"${name} is not defined{near_miss(name, definitions)}", piece.start())
        return piece[0] if name is None else f"({definitions[name]})"

    return _PIECE.sub(replace, line.text)


class RegexCompiler:
    def __init__(self, memos: list[Path] | None = None) -> None:
        self._known: dict[str, Any] = {}
        self._changed = False
        for path in memos or ():
            try:
                self._known.update(json.loads(path.read_bytes()))
            except (OSError, ValueError, TypeError):
                continue  # a lost memo only costs time

    def compile(self, expression: str, line: Line) -> Machine:
        key = hashlib.sha256(f"{MEMO_VERSION} {expression}".encode()).hexdigest()[:24]
        known = self._known.pop(key, None)
        if known is None:
            known, self._changed = _compile(expression, line), True
        self._known[key] = known
        return Machine(*known)

    def dump(self) -> bytes | None:
        """The most recently used results, if there are new ones."""
        if not self._changed:
            return None
        self._changed = False
        return json.dumps(dict(list(self._known.items())[-REMEMBERED:]), separators=(",", ":")).encode()


def _compile(expression: str, line: Line) -> Machine:
    from eustime_fst.grammar.compiler.toolkit import FST, algorithms
    from eustime_fst.grammar.compiler.xfst_rules import FUNCTIONS

    if repeat := _ENDLESS.search(expression):
        raise line.error(f"{repeat[0]} repeats too often; for xfst's letters in braces, set format = 2")
    # pyfoma's search for the cheapest path takes exponential time on nested unions, and we have no weights.
    search, algorithms.dijkstra = algorithms.dijkstra, lambda fst, state: 0.0
    try:
        return from_pyfoma(FST.re(expression, functions=FUNCTIONS))
    except SyntaxError as error:
        # pyfoma's messages for a missing operand say nothing about the cause.
        vague = "making sense" in error.msg or "happening here" in error.msg
        cause = "an operator lacks its operand" if vague else error.msg.rstrip(".")
        raise line.error(f"this expression does not parse: {cause}") from None
    except (TypeError, ValueError, AttributeError, IndexError, KeyError, RecursionError) as error:
        raise line.error(f"this expression does not compile: {error}") from None
    finally:
        algorithms.dijkstra = search


def from_pyfoma(fst: Any) -> Machine:
    def symbol(name: str) -> str:
        return {".": WILDCARD, "\\.": "."}.get(name, name)

    numbers, queue, arcs = {fst.initialstate: 0}, [fst.initialstate], []
    for state in queue:
        for label, transition in sorted(state.all_transitions(), key=lambda pair: pair[0]):
            if transition.targetstate not in numbers:
                numbers[transition.targetstate] = len(queue)
                queue.append(transition.targetstate)
            arcs.append(
                (numbers[state], symbol(label[0]), symbol(label[-1]), numbers[transition.targetstate])
            )
    finals = sorted(numbers[state] for state in fst.finalstates if state in numbers)
    return Machine(arcs, finals, sorted({symbol(name) for name in fst.alphabet} - {"", WILDCARD}))
