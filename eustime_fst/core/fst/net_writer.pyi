from typing import Any

from eustime_fst.core.fst.automaton import Automaton

def lay_out(automaton: Automaton, names: dict[str, str], notes: dict[str, Any]) -> bytes: ...
