"""Habits, timetables and standing rules, whose days and hours have no place on the calendar."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from eustime_fst.timex.calendar import Point
    from eustime_fst.timex.context import Context
    from eustime_fst.timex.meaning import Meaning

#: The tenses that tell of habits, from the weakest sign to the strongest.
HABITS = ("scheduled", "habitual", "custom")
_TIMELESS = (None, "present", "open", *HABITS)
_DATED = ("year", "week")
#: How many deadlines, laws or recurrences show that a text lays down rules.
_ENOUGH = 2


def is_habit(context: Context, index: int, tense: str | None) -> bool:
    """Whether a bare field, in a clause of this tense, is meant of every year, month, week or day."""
    meaning = context.expressions[index].meaning
    if meaning.seek == "this" and meaning.cycle == "month" and not meaning.anchor:
        return tense in ("habitual", "custom") and not context.is_topical(index)
    if meaning.seek or tense in ("past", "perfect", "deferring"):
        return False
    if len(context.expressions) > 1:
        mates = [context.expressions[at].meaning for at in context.sentence(index)]
        if any(other.is_deictic for other in mates):
            return tense == "custom" and meaning.cycle == "year" and len(meaning.steps) == 1
        if any(_repeats(other, meaning) for other in mates) or lays_down_rules(context, index):
            return True
    if tense == "custom":
        return meaning.lean != "near" or len(meaning.steps) == 1
    if meaning.cycle == "day":
        is_timetable = context.opens_range(index) and (tense == "present" or _has_recurrences(context, index))
        return tense in HABITS or (is_timetable and tense in _TIMELESS)
    if meaning.cycle == "week":
        return context.opens_range(index) and _is_working_week(context, index, tense)
    if tense in HABITS and not meaning.lean:
        return len(meaning.steps) == 1 or (tense == "habitual" and _is_only_date(context, index))
    return tense in _TIMELESS and len(meaning.steps) == 1 and _has_recurrences(context, index)


def is_hour_of_a_weekday(context: Context, index: int) -> bool:
    """Whether a clock time stands right after one recurring weekday, with at most a mark between."""
    expression, before = context.expressions[index], context.expressions[index - 1]
    if before.meaning.period != "week" or not before.meaning.steps or before.meaning.written_hour:
        return False
    earlier = context.expressions[max(index - 2, 0)]
    is_one_of_several = index > 1 and earlier.meaning.period == "week" and earlier.token >= before.token - 3
    gap = (expression.tag.start or 0) - (before.tag.end or 0)
    return bool(expression.meaning.written_hour) and gap <= len(", ") and not is_one_of_several


def _repeats(other: Meaning, meaning: Meaning) -> bool:
    """Whether `other` says how often `meaning` comes round."""
    if other.written_hour and "generic" in other.marks:
        return meaning.cycle == "day"
    if other.period is None or "aside" in other.marks:
        return False
    return other.period == meaning.cycle or (meaning.cycle == "day" and other.period != "year")


def _is_only_date(context: Context, index: int) -> bool:
    """Among other dates, the present tells a chronicle rather than a habit."""
    itself = context.expressions[index]
    others = [other.meaning for other in context.around(index) if other is not itself and not other.group]
    return not any(other.is_deictic or (other.type == "DATE" and other.cycle in _DATED) for other in others)


def _is_working_week(context: Context, index: int, tense: str | None) -> bool:
    """A run of weekdays is a timetable if it is told as a habit, starts the week or has its hours."""
    if tense in HABITS:
        return True
    has_hours = any(
        context.expressions[at].meaning.cycle == "day" and context.opens_range(at)
        for at in context.sentence(index)
    )
    starts_week = context.expressions[index].meaning.steps[0] == ("set", "weekday", 1)
    return (has_hours or starts_week) if tense in _TIMELESS else (has_hours and starts_week)


def _has_recurrences(context: Context, index: int) -> bool:
    found = 0
    for other in context.around(index):
        meaning = other.meaning
        if meaning.is_deictic:
            return False
        is_generic = meaning.cycle == "week" and other.point is not None and not other.tag.earliest
        found += is_generic or (meaning.period is not None and "aside" not in meaning.marks)
    return found >= _ENOUGH


def lays_down_rules(context: Context, index: int) -> bool:
    """Whether the text around cites laws and sets deadlines, and names no time near its own date."""
    if context.strategy.genre:
        return False
    dct, found, recurs = context.tags.dct, 0, False
    for other in context.around(index):
        meaning = other.meaning
        if "rule" in meaning.marks:
            found += 1
        elif meaning.period is not None:
            recurs = recurs or "aside" not in meaning.marks
        elif meaning.is_deictic or _is_near(meaning, dct):
            return False
    return found + recurs >= _ENOUGH


def _is_near(meaning: Meaning, dct: Point) -> bool:
    return bool(dct.known) and meaning.is_absolute and abs(int(meaning.steps[0][2]) - dct.day.year) <= 1
