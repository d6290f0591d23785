"""The tense of an expression's clause, and the way that it points on the calendar."""

from __future__ import annotations

from typing import TYPE_CHECKING

from eustime_fst.errors import near_miss
from eustime_fst.timex.fold import NEAREST, STAY, Aim

if TYPE_CHECKING:
    from eustime_fst.cascade import Cascade
    from eustime_fst.core.batch import Batch, Match
    from eustime_fst.grammar import Grammar
    from eustime_fst.timex.meaning import Meaning

TENSES = ("past", "perfect", "present", "habitual", "future", "planned", "open")
_WAYS = {"past": -1, "perfect": -1, "future": 1, "planned": 1}
_COLUMNS = ("carrier", "aux")


class Tenses:
    """Reads verb groups by the rows of `lexicon/time/tenses.tsv`."""

    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self._level = cascade.levels.get("clauses")
        self._is_main = ["main" in rule.labels for rule in cascade.rules]
        self._rows: list[tuple[int | None, int | None, str]] = []
        for row in grammar.rows("lexicon/time/tenses*.tsv", (*_COLUMNS, "tense")):
            for name in (row[column] for column in _COLUMNS):
                if name != "-" and name not in cascade.tests:
                    raise row.error(f"no one-token definition {name}{near_miss(name, cascade.tests)}")
            if row["tense"] not in TENSES:
                raise row.error(f"the tense is one of {', '.join(TENSES)}, not {row['tense']}")
            self._rows.append((cascade.tests.get(row["carrier"]), cascade.tests.get(row["aux"]), row["tense"]))

    def at(self, batch: Batch, token: int) -> str | None:
        """The tense of the token's clause, else of the next main clause, else of the nearest other."""
        if self._level is None:
            return None
        clauses = batch.matches(self._level, batch.sentence(token))
        before, after = [], []
        for clause in clauses:
            if clause.end <= token:
                before.append(clause)
            elif clause.start > token:
                after.append(clause)
            elif tense := self._of(batch, clause):
                return tense
        others = after + before[::-1]
        others.sort(key=lambda clause: not self._is_main[clause.rule])
        for clause in others:
            if tense := self._of(batch, clause):
                return tense
        return None

    def _of(self, batch: Batch, clause: Match) -> str | None:
        group = next((chunk for name, _, _, chunk in clause.captures if name == "group"), None)
        carrier = aux = -1
        for name, _, end, _ in group.captures if group else ():
            if name == "aux":
                aux = end - 1
            elif name in ("verb", "modal", "light"):
                carrier = end - 1
        # A synthetic verb is its own auxiliary.
        carrier, aux = (carrier if carrier >= 0 else aux), (aux if aux >= 0 else carrier)
        for carrier_test, aux_test, tense in self._rows if carrier >= 0 else ():
            if (aux_test is None or batch.passes(aux, aux_test)) and (
                carrier_test is None or batch.passes(carrier, carrier_test)
            ):
                return tense
        return None


def aim(meaning: Meaning, tense: str | None, prefer: str) -> Aim:
    """Which occurrence of a bare weekday, day or month is meant."""
    if meaning.seek in ("next", "last"):
        return Aim(1 if meaning.seek == "next" else -1, strict=True)
    way, is_weekly = _WAYS.get(tense or "", 0), meaning.cycle == "week"
    is_firm = tense in ("past", "future")
    if meaning.seek == "this":
        if prefer == "tense" and (is_firm or (way and is_weekly)):
            return Aim(way, soft=meaning.cycle == "year")
        return NEAREST if meaning.cycle == "year" else STAY
    if prefer != "tense":
        return Aim({"past": -1, "future": 1}.get(prefer, 0))
    if meaning.lean == "near":
        return Aim(way, soft=True) if is_firm else NEAREST
    if meaning.lean and not is_firm:
        return Aim(1 if meaning.lean == "future" or tense == "planned" else -1, soft=True)
    if not way:
        return NEAREST
    # The remote past is not used of today, so today's weekday then means last week's.
    is_last_week = tense == "past" and is_weekly and meaning.steps[0][1] == "weekday"
    return Aim(way, strict=is_last_week, soft=not is_firm or (meaning.lean == "future" and way < 0))
