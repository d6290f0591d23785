"""The tense of an expression's clause, and the way that it points on the calendar."""

from __future__ import annotations

from typing import TYPE_CHECKING

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiled_cascade import CLAUSES
from eustime_fst.timex.calendar_steps import NEAREST, STAY, Aim

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch, Match
    from eustime_fst.grammar.compiled_cascade import Cascade
    from eustime_fst.grammar.sources import Grammar
    from eustime_fst.timex.meaning import Meaning

TENSES = ("past", "perfect", "present", "habitual", "future", "planned", "open")
_WAYS = {"past": -1, "perfect": -1, "future": 1, "planned": 1}
_FIRM = ("past", "future")
_COLUMNS = ("carrier", "aux", "next")


class Tenses:
    """Reads verb groups by the rows of `lexicon/time/tenses.tsv`."""

    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self._level = cascade.levels.get(CLAUSES)
        self._is_main = ["main" in rule.labels for rule in cascade.rules]
        self._rows: list[tuple[list[tuple[int, int]], str]] = []
        for row in grammar.rows("lexicon/time/tenses*.tsv", (*_COLUMNS, "tense")):
            names = [(place, row[column]) for place, column in enumerate(_COLUMNS) if row[column] != "-"]
            for _, name in names:
                if name not in cascade.tests:
                    raise row.error(f"no one-token definition {name}{near_miss(name, cascade.tests)}")
            if row["tense"] not in TENSES:
                raise row.error(f"the tense is one of {', '.join(TENSES)}, not {row['tense']}")
            self._rows.append(([(place, cascade.tests[name]) for place, name in names], row["tense"]))

    def at(self, batch: ChunkedBatch, token: int) -> str | None:
        """The tense of the token's clause, or of the clause that it depends on."""
        if self._level is None:
            return None
        sentence = batch.sentence(token)
        clauses = batch.matches(self._level, sentence)
        before, after, is_inside = [], [], False
        for clause in clauses:
            if clause.end <= token:
                before.append(clause)
            elif clause.start > token:
                after.append(clause)
            elif tense := self._of(batch, clause):
                # Straight after one verb and before another, an expression goes with the firmer.
                if tense not in _FIRM and clause.start == token and before and before[-1].end == token:
                    earlier = self._of(batch, before[-1])
                    return earlier if earlier in _FIRM else tense
                return tense
            else:
                is_inside = True
        if not clauses and batch.sentence_range(sentence)[0] > batch.document_range(batch.document(token))[0]:
            # A sentence without a verb goes on from the one before.
            tenses = [self._of(batch, clause) for clause in batch.matches(self._level, sentence - 1)]
            return next((tense for tense in tenses[::-1] if tense in _FIRM), None)
        # A tenseless verb shares the tense of the next; words outside any clause belong to a main one.
        others = after + before[::-1]
        if not is_inside:
            others.sort(key=lambda clause: not self._is_main[clause.rule])
        for clause in others:
            if tense := self._of(batch, clause):
                return tense
        return None

    def _of(self, batch: ChunkedBatch, clause: Match) -> str | None:
        for name, _, _, group in clause.captures:
            if name == "group" and group is not None:
                break
        else:
            return None
        carrier = aux = -1
        for name, _, end, _ in group.captures:
            if name == "aux":
                aux = end - 1
            elif name in ("verb", "modal", "light"):
                carrier = end - 1
        # A synthetic verb is its own auxiliary.
        last = group.end - 1
        tokens = (
            carrier if carrier >= 0 else last,
            aux if aux >= 0 else last,
            min(group.end, batch.sentence_range(batch.sentence(last))[1] - 1),
        )
        passes = batch.passes
        for tests, tense in self._rows:
            for place, test in tests:
                if not passes(tokens[place], test):
                    break
            else:
                return tense
        return None


def aim(meaning: Meaning, tense: str | None, prefer: str) -> Aim:
    """Which occurrence of a bare weekday, day or month is meant."""
    if meaning.seek in ("next", "last"):
        return Aim(1 if meaning.seek == "next" else -1, strict=True)
    way, is_weekly = _WAYS.get(tense or "", 0), meaning.cycle == "week"
    is_firm = tense in _FIRM
    if meaning.seek == "this":
        if prefer == "tense" and (is_firm or (way and is_weekly)):
            return Aim(way, soft=meaning.cycle == "year")
        return NEAREST if meaning.cycle == "year" else STAY
    if prefer != "tense":
        return Aim({"past": -1, "future": 1}.get(prefer, 0))
    if meaning.lean == "near":
        return Aim(way, soft=True) if is_firm or tense == "planned" else NEAREST
    if meaning.lean == "ahead" and tense == "past":
        return Aim(1) if is_weekly else NEAREST
    if meaning.lean and not is_firm:
        return Aim(1 if meaning.lean != "past" or tense == "planned" else -1, soft=True)
    if not way or (tense == "perfect" and not is_weekly and meaning.steps[-1][1] != "month"):
        return NEAREST
    # The remote past is not used of today, so today's weekday then means last week's.
    is_last_week = tense == "past" and is_weekly and meaning.steps[0][1] == "weekday"
    return Aim(way, strict=is_last_week, soft=not is_firm or (meaning.lean == "future" and way < 0))
