"""The `shape` of a paradigm's row: an xfst expression that the whole lemma must match."""

from __future__ import annotations

from eustime_fst.grammar.compiler.morphology.phonology import Phonology
from eustime_fst.grammar.compiler.regex import WILDCARD
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.symbols import OTHER
from eustime_fst.grammar.compiler.xfst import translate
from eustime_fst.grammar.compiler.xfst_tokens import HASH

_FAILED, _MATCHED = -1, -2


class StemShape:
    """Reads a lemma from its end, as most shapes are decided by a letter or two there."""

    def __init__(self, line: Line, phonology: Phonology) -> None:
        expression = translate(line, phonology.definitions_in(line.path))
        machine = phonology.expressions.compile(f"$^reverse($^language({expression}))", line)
        for symbol in machine.alphabet:
            if len(symbol) > 1 and symbol not in (HASH, OTHER):
                raise line.error(
                    f"{symbol} is neither a letter nor a definition; for its letters, write {{{symbol}}}"
                )
        letters = [
            "#" if symbol == HASH else symbol for symbol in machine.alphabet if symbol not in ("#", OTHER)
        ]
        self.finals = set(machine.finals)
        self._by_ending: dict[str, int] = {}
        #: For each state, where each letter leads; "" is any other.
        self.moves = [dict.fromkeys([*letters, ""], _FAILED) for _ in range(machine.size)]
        for source, symbol, _, target in machine.arcs:
            if symbol == "#":
                raise line.error("a shape is matched against the whole lemma, so it needs no .#.")
            self.moves[source][{WILDCARD: "", OTHER: "", HASH: "#"}.get(symbol, symbol)] = target
        settled = {state for state in self.finals if set(self.moves[state].values()) == {state}}
        for moves in self.moves:
            moves.update({letter: _MATCHED for letter, target in moves.items() if target in settled})

    def _state_after(self, ending: str) -> int:
        state = 0
        for letter in reversed(ending):
            moves = self.moves[state]
            state = moves[letter] if letter in moves else moves[""]
            if state < 0:
                break
        return state

    def fits(self, lemma: str) -> bool:
        if (state := self._by_ending.get(lemma[-2:])) is None:
            state = self._by_ending[lemma[-2:]] = self._state_after(lemma[-2:])
        if state >= 0:
            state = self._state_after(lemma)
        return state == _MATCHED or state in self.finals

    def can_end_in(self, ending: str) -> bool:
        return bool(self.finals) and self._state_after(ending) != _FAILED
