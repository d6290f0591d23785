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

TENSES = (
    "past", "perfect", "deferring", "present", "scheduled", "habitual", "custom", "future", "planned", "open",
)  # fmt: skip
_WAYS = {"past": -1, "perfect": -1, "deferring": -1, "future": 1, "planned": 1}
#: Under a future verb, a date so many days ago still belongs to this year.
_GRACE = 7
_FIRM = ("past", "future")
_COLUMNS = ("carrier", "aux", "next")


class Tenses:
    """Reads verb groups by the rows of `lexicon/time/tenses.tsv`."""

    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self._level = cascade.levels.get(CLAUSES)
        self._is_main = ["main" in rule.labels for rule in cascade.rules]
        self._is_non_finite = ["non-finite" in rule.labels for rule in cascade.rules]
        self._rows: list[tuple[list[tuple[int, int]], str]] = []
        for row in grammar.rows("lexicon/time/tenses*.tsv", (*_COLUMNS, "tense")):
            cells = [row[column] for column in _COLUMNS] + [row["particle"] or "-"]
            names = [
                (place, grammar.meant(name, row.path, cascade.tests))
                for place, name in enumerate(cells)
                if name != "-"
            ]
            if missing := next((name for _, name in names if name not in cascade.tests), None):
                if not grammar.is_own(row.path):
                    continue  # A cascade that an earlier release compiled lacks the newer forms.
                raise row.error(f"no one-token definition {missing}{near_miss(missing, cascade.tests)}")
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
                if not self._is_main[clause.rule] and (yields_to := self._yields_to(clause, tense)):
                    mains = (c for c in clauses if c.start > token and self._is_main[c.rule])
                    if (main := next(mains, None)) and (firm := self._of(batch, main)) in yields_to:
                        return firm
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

    def share_clause(self, batch: ChunkedBatch, one: int, other: int) -> bool:
        """Whether two tokens of a sentence go with the same verb."""
        if self._level is None:
            return False
        first, last = sorted((one, other))
        clauses = batch.matches(self._level, batch.sentence(first))
        ended = sum([first < clause.end <= last for clause in clauses])
        return not ended or (ended == 1 and clauses[-1].end <= last)

    def _yields_to(self, clause: Match, tense: str) -> tuple[str, ...]:
        """The main verb's tenses that win: a habit describes a noun, and a participle is done by then."""
        if tense == "perfect" and (group := _group_of(clause)) and self._is_non_finite[group.rule]:
            return ("past",)
        return _FIRM if tense == "habitual" else ()

    def _of(self, batch: ChunkedBatch, clause: Match) -> str | None:
        if (group := _group_of(clause)) is None:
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
            max((aux if aux >= 0 else last) - 1, group.start),
        )
        return batch.first_passed(tokens, self._rows)


def _group_of(clause: Match) -> Match | None:
    for name, _, _, group in clause.captures:
        if name == "group" and group is not None:
            return group
    return None


def aim(meaning: Meaning, tense: str | None, prefer: str) -> Aim:
    """Which occurrence of a bare weekday, day or month is meant."""
    if meaning.seek in ("next", "last"):
        return Aim(1 if meaning.seek == "next" else -1, strict=True)
    way, is_weekly = _WAYS.get(tense or "", 0), meaning.cycle == "week"
    is_firm = tense in _FIRM
    is_timeless = tense in (None, "present", "scheduled")
    if meaning.seek == "this":
        if prefer == "tense" and (is_firm or (way and is_weekly)):
            return Aim(way, soft=meaning.cycle == "year")
        if prefer == "tense" and meaning.cycle != "month" and (is_timeless or way > 0):
            return Aim(1, soft=True, grace=2 * is_weekly)
        return NEAREST if meaning.cycle == "year" else STAY
    if prefer != "tense":
        return Aim({"past": -1, "future": 1}.get(prefer, 0))
    if meaning.lean and (leaning := _leaning(meaning, tense)):
        return leaning
    if is_weekly and is_timeless:
        # With no tense to tell, a weekday announces more often than it recalls.
        return Aim(1, grace=1)
    if not way or (way < 0 and not (is_firm or is_weekly) and meaning.steps[-1][1] != "month"):
        return NEAREST
    # The remote past is not used of today, so today's weekday then means last week's.
    is_last_week = tense == "past" and is_weekly and meaning.steps[0][1] == "weekday"
    is_soft = not is_firm or (meaning.lean in ("future", "until") and way < 0)
    return Aim(way, is_last_week, is_soft, _GRACE if way > 0 and meaning.cycle == "year" else 0)


def _leaning(meaning: Meaning, tense: str | None) -> Aim | None:
    """The way that a case ending points, where it outweighs the tense."""
    lean, is_firm = meaning.lean, tense in _FIRM
    if lean == "near":
        return Aim(_WAYS[tense], soft=True) if tense in ("past", "future", "planned") else NEAREST
    if lean == "ahead" and tense == "past":
        return Aim(1) if meaning.cycle == "week" else NEAREST
    if lean == "past" and tense == "future" and meaning.cycle == "year":
        return Aim(1, soft=True)
    if is_firm:
        return None
    if lean != "past" and (tense == "deferring" or (tense == "planned" and lean != "ahead")):
        return Aim(1, grace=_GRACE * (meaning.cycle == "year"))
    if lean == "until" and tense == "perfect":
        return Aim(-1, soft=True)
    return Aim(1 if lean != "past" or tense == "planned" else -1, soft=True)
