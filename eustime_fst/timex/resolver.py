"""Chooses the reference of each expression: the document date, an earlier expression, or none."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from eustime_fst.timex import calendar, dials, habits, offsets, ranges, stories
from eustime_fst.timex.calendar import DAY, FULL, MONTH, MONTHS, YEAR, Point
from eustime_fst.timex.calendar_steps import STAY, Aim
from eustime_fst.timex.context import ANCHOR_REACH, NARRATIVE_REACH, NEAR_REACH, STORY_REACH, unit_needs
from eustime_fst.timex.document_tags import Basis, spelt, with_value
from eustime_fst.timex.tense import aim

if TYPE_CHECKING:
    from eustime_fst.timex.context import Context
    from eustime_fst.timex.document_tags import Expression
    from eustime_fst.timex.meaning import Meaning

#: A story moves forward, unless that would skip most of a year.
_ONWARD = Aim(1, soft=True)
_WORDS, _BEING_DATED, _DATE, _TEXT = Basis


class Resolver:
    __slots__ = ("_context", "_expressions", "_is_narrative", "tags")

    def __init__(self, context: Context) -> None:
        self._context, self.tags, self._expressions = context, context.tags, context.expressions
        self._is_narrative = context.strategy.genre == "narrative"

    def basis(self, meaning: Meaning) -> Basis:
        """What `resolve` reads for this meaning, in a text with no year before Christ so far."""
        if meaning.value:
            if meaning.lengths and (meaning.offset or meaning.reach):
                return _TEXT
            return _BEING_DATED if meaning.value.endswith("_REF") else _WORDS
        if meaning.is_absolute:
            return _TEXT if "doubtful" in meaning.marks or "bc" in meaning.marks else _WORDS
        if meaning.anchor or meaning.open_hour or meaning.cycle == "day" or self._is_narrative:
            return _TEXT
        return _DATE if meaning.cycle is None or meaning.seek in ("next", "last") else _TEXT

    def tie(self, index: int) -> None:
        """Joins a later member of a group, which has its value, to the one before it."""
        ranges.tie(self.tags, self._expressions[index - 1], self._expressions[index])

    def resolve(self, index: int) -> None:
        """Gives an expression its value. Where this reads more of the text, `basis` has to say so."""
        expression, tags = self._expressions[index], self.tags
        expression.is_done = True
        meaning, tag = expression.meaning, expression.tag
        if meaning.value:
            tag.value = meaning.value
            if tags.trace is not None:
                tags.note(expression, "; ".join(map(spelt, meaning.operations)), "", tag.value)
            if meaning.lengths and (meaning.offset or meaning.reach) and expression.group != "frame":
                offsets.measure(self._context, index)
            elif tag.value.endswith("_REF") and meaning.anchor != "none":
                tag.anchorTimeID = tags.dct_id
            return
        if meaning.is_absolute:
            self._absolute(index)
            return
        if meaning.open_hour is not None and not expression.group:
            if self._context.opens_range(index):
                dials.from_end(self._context, index)
            dials.from_sentence(self._context, index)
        if expression.group and ranges.follow(tags, self._expressions[index - 1], expression):
            return
        if meaning.type == "SET" or "generic" in meaning.marks:
            tags.count_from(expression, None)
        elif meaning.anchor in ("always", "needed", "parallel", "told"):
            self._from_anchor(index)
        elif meaning.cycle == "day":
            self._from_named_day(index)
        elif not ((meaning.anchor or self._is_narrative) and self._from_context(index)):
            self._from_dct(index)

    def _absolute(self, index: int) -> None:
        expression, tags = self._expressions[index], self.tags
        marks = expression.meaning.marks
        if "doubtful" in marks and not stories.is_likely_year(self._context, index):
            return
        tags.count_from(expression, None)
        if "bc" in marks:
            tags.has_bc = True
        elif tags.has_bc and "ad" not in marks and stories.is_before_christ(self._context, index):
            expression.meaning = expression.meaning.extended((("mark", "bc"),))
            tags.count_from(expression, None)

    def _from_anchor(self, index: int) -> None:
        """That year, the morrow, then: they mean nothing without an earlier expression."""
        expression, context, tags = self._expressions[index], self._context, self.tags
        meaning = expression.meaning
        needs = _needs(meaning)
        anchor = context.anchor(index, needs, STORY_REACH if needs == YEAR else ANCHOR_REACH)
        if meaning.anchor == "told" and anchor and context.tense(expression) != "past":
            anchor = None
        if anchor and not meaning.steps and "birth" in anchor.meaning.marks:
            anchor = None
        if meaning.is_year and anchor and anchor.point and MONTHS.get(anchor.point.grain, 0) > 12:
            anchor = None  # A decade names no one year.
        if meaning.anchor == "parallel":
            # The anchor's place in its year, in the year that the expression names.
            tags.count_from_dct(expression)
            year, point = expression.point, anchor.point if anchor else None
            if anchor and year and point and year.known & YEAR and not point.days and not point.prefix:
                with suppress(ValueError, OverflowError):
                    day = calendar.shifted(point.day, "year", year.day.year - point.day.year)
                    tags.write(expression, with_value(point._replace(day=day)), anchor.point_id)
        elif anchor or meaning.anchor != "needed":
            tags.count_from(expression, anchor, _stated_aim(meaning, STAY))
            if not meaning.steps:
                tags.note(expression, "anchor", expression.tag.value, expression.tag.value)

    def _from_context(self, index: int) -> bool:
        """Counts from an earlier expression, if the genre or the words allow it and there is one."""
        expression, context, tags = self._expressions[index], self._context, self.tags
        meaning = expression.meaning
        if self._is_narrative and (meaning.cycle or meaning.anchor or not tags.dct.known):
            anchor = context.anchor(index, YEAR, NARRATIVE_REACH)
            if anchor:
                tags.count_from(expression, anchor, _stated_aim(meaning, _ONWARD))
                return True
        if meaning.anchor not in ("near", "story") or not meaning.steps:
            return False
        needs = _needs(meaning)
        anchor = stories.story(context, index, YEAR if meaning.cycle == "year" else needs | YEAR)
        if anchor is None and habits.lays_down_rules(context, index) and context.tense(expression) != "past":
            tags.count_from(expression, None)
            return True
        if anchor is None and meaning.anchor == "near":
            anchor = context.anchor(index, needs, NEAR_REACH if meaning.cycle else ANCHOR_REACH)
            name, field, number = meaning.steps[0]
            # "The next" counts from the present unless its verb is past.
            looks_ahead = meaning.seek == "next" or (name == "add" and float(number) > 0)
            if looks_ahead and tags.dct.known and context.tense(expression) != "past":
                return False
            if anchor is None and (name, field) == ("add", "day") and context.tense(expression) == "past":
                tags.count_from(expression, None)
                return True
        if anchor:
            tags.count_from(expression, anchor, _stated_aim(meaning, STAY))
        return anchor is not None

    def _from_dct(self, index: int) -> None:
        expression, context, tags = self._expressions[index], self._context, self.tags
        meaning = expression.meaning
        if meaning.cycle is None or meaning.seek in ("next", "last"):
            tags.count_from_dct(expression, _stated_aim(meaning, STAY))
            return
        has_company = len(self._expressions) > 1
        if not (tags.dct.known or has_company):
            tags.count_from(expression, None)
            return
        if has_company and meaning.cycle == "year" and not meaning.seek and self._from_clause(index):
            return
        tense, anchor = context.tense(expression), None
        if habits.is_habit(context, index, tense):
            tags.count_from(expression, None)
            return
        if index and not meaning.seek and meaning.cycle != "month":
            anchor = stories.story(context, index, YEAR if meaning.cycle == "year" else FULL)
        if anchor:
            tags.count_from(expression, anchor, _ONWARD)
        else:
            tags.count_from_dct(expression, aim(meaning, tense, context.strategy.prefer))

    def _from_clause(self, index: int) -> bool:
        """A bare month, day or season takes the year that its clause names, if the tense allows."""
        at = stories.year_of_clause(self._context, index)
        if at is None:
            return False
        expression, year = self._expressions[index], self._expressions[at]
        if not year.is_done:
            self.resolve(at)
        if year.point is None or not year.point.known:
            return False
        dct, tense = self.tags.dct, self._context.tense(expression)
        gap = stories.signed_year(year.point) - dct.day.year if dct.known else 0
        if gap and tense in ("perfect", "deferring", *(("future", "planned") if gap < 0 else ("past",))):
            return False
        self.tags.count_from(expression, year)
        return True

    def _from_named_day(self, index: int) -> None:
        """A clock time or a part of the day takes the day named near it, else the document's."""
        expression, context, tags = self._expressions[index], self._context, self.tags
        if expression.meaning.seek == "this" and not self._is_narrative:
            tags.count_from_dct(expression)
            return
        if len(self._expressions) == 1 and not tags.dct.known:
            tags.count_from(expression, None)
            return
        if index and habits.is_hour_of_a_weekday(context, index):
            ranges.recur(tags, self._expressions[index - 1], expression)
            return
        mates = context.sentence(index)
        anchor = context.anchor(index, DAY, NARRATIVE_REACH if self._is_narrative else ANCHOR_REACH)
        if anchor and anchor.point and anchor.group and self._spans_days(anchor, anchor.point, index):
            tags.count_from(expression, None)
            return
        if anchor and anchor.token >= self._expressions[mates.start].token:
            tags.count_from(expression, anchor)
            return
        tense = context.tense(expression)
        for later in range(index + 1, mates.stop):
            other = self._expressions[later]
            meaning = other.meaning
            # A day that only bounds something, as in "until Sunday", is not the day of this hour.
            is_free = not (meaning.anchor or other.group or meaning.lean in ("past", "future", "until"))
            if meaning.cycle != "day" and meaning.steps and is_free:
                if not other.is_done:
                    self.resolve(later)
                if other.point and other.point.has_day and context.tense(other) == tense:
                    is_run = context.opens_range(later) and not other.point.known & DAY
                    tags.count_from(expression, None if is_run else other)
                    return
        if anchor and anchor.point and tense not in habits.HABITS[1:] and self._agrees(anchor.point, tense):
            tags.count_from(expression, anchor)
        elif habits.is_habit(context, index, tense) or (
            tense == "past" and (expression.meaning.steps[-1][1] != "part" or stories.story(context, index))
        ):
            tags.count_from(expression, None)
        else:
            tags.count_from_dct(expression)

    def _spans_days(self, last: Expression, point: Point, index: int) -> bool:
        """Whether these are the hours of a run of days, and so of none of them."""
        is_daily = last.group == "range" and not point.is_time and self._context.opens_range(index)
        return is_daily or not point.known & DAY

    def _agrees(self, point: Point, tense: str | None) -> bool:
        """Whether a verb in this tense can speak of that day."""
        dct = self.tags.dct
        if self._is_narrative or point.known != FULL or dct.known != FULL:
            return True
        gap = (point.day - dct.day).days
        if tense in ("perfect", "deferring"):
            return gap == 0
        return gap <= 0 if tense == "past" else gap >= 0 or tense != "future"


def _stated_aim(meaning: Meaning, otherwise: Aim) -> Aim:
    return aim(meaning, None, "tense") if meaning.seek else otherwise


def _needs(meaning: Meaning) -> int:
    """The fields that an anchor must tell."""
    if meaning.anchor == "parallel":
        return YEAR | MONTH
    return unit_needs(meaning.cycle or str(meaning.steps[0][1])) if meaning.steps else 0
