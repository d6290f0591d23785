"""Ranges and lists: what one member lends to another, and the textless tags between them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from eustime_fst.timex import calendar, calendar_steps
from eustime_fst.timex.calendar import DAYS, FULL, MONTH, MONTHS, YEAR, Point
from eustime_fst.timex.calendar_steps import STAY, Aim
from eustime_fst.timex.document_tags import with_value
from eustime_fst.timex.meaning import duration, meaning_of

if TYPE_CHECKING:
    from eustime_fst.timex.document_tags import DocumentTags, Expression

_FORWARD, _BACKWARD = Aim(1), Aim(-1)


def follow(tags: DocumentTags, before: Expression, expression: Expression) -> bool:
    """Resolves a later member from the one before it, if that tells what it lacks."""
    meaning, point = expression.meaning, before.point
    if point is None or not meaning.cycle or meaning.seek in ("next", "last") or meaning.anchor == "always":
        return False
    if not (point.known & YEAR or before.meaning.cycle) or (meaning.cycle != "year" and not point.has_day):
        return False
    if meaning.cycle == "year" and MONTHS.get(point.grain, 0) >= 12:
        return False
    is_range = expression.group == "range"
    if meaning.cycle == "day":
        _settle_dial(point, expression, is_range)
        tags.count_from(expression, before, _FORWARD if is_range else STAY)
    else:
        tags.count_from(expression, before, Aim(1, is_range and point.grain == "day", soft=not is_range))
        _keep_in_past(tags, before, expression)
    return True


def _settle_dial(before: Point, expression: Expression, is_range: bool) -> None:
    """An hour of the dial is the next such hour in a range, and in the same half of the day in a list."""
    meaning = expression.meaning
    if "dial" not in meaning.marks or meaning.steps[0][1] != "hour" or before.grain != "minute":
        return
    hour, start = int(meaning.steps[0][2]), before.clock // 3600
    if hour <= 12:
        hour = start + (hour - start) % 12 if is_range else start // 12 * 12 + hour % 12
        kept = (o for o in meaning.operations if o[:2] not in (("set", "hour"), ("mark", "dial")))
        expression.meaning = meaning_of((*kept, ("set", "hour", hour % 24)), meaning.rule)


def _keep_in_past(tags: DocumentTags, before: Expression, expression: Expression) -> None:
    """A range that is told as over ends by the document date, so it is counted back from its end."""
    end = expression.tag.earliest
    if end is None or before.tense != "past" or before.tag.anchorTimeID != "t0" or before.group:
        return
    if before.meaning.cycle == expression.meaning.cycle and end[:10] > str(calendar.extent(tags.dct)[1]):
        tags.count_from_dct(expression, _BACKWARD)
        tags.count_from(before, expression, _BACKWARD)


def tie(tags: DocumentTags, before: Expression, expression: Expression) -> None:
    """Completes two neighbouring members once both have a value."""
    if expression.group == "frame":
        _frame(tags, before, expression)
    if expression.group != "range" or expression.point is None or before.meaning.lengths:
        return
    # The year may be written only once, at the end.
    lacks_year = before.meaning.cycle == "year" and not before.meaning.seek and not before.group
    if lacks_year and expression.meaning.is_absolute and expression.point.known & MONTH:
        tags.count_from(before, expression, _BACKWARD)
    if before.point and (amounts := calendar.distance(before.point, expression.point)):
        tag = tags.add_textless("DURATION", duration(amounts))
        tag.beginPoint, tag.endPoint = before.tag.id, expression.tag.id


def _frame(tags: DocumentTags, frame: Expression, expression: Expression) -> None:
    """The ends of the first or last stretch of a date: the first six months of a year."""
    meaning, tag = expression.meaning, expression.tag
    if frame.point is None or not frame.tag.earliest or len(meaning.lengths) != 1 or not meaning.edge:
        return
    amount, unit = meaning.lengths[0]
    if isinstance(amount, str) or amount < 1 or not (unit in MONTHS or unit in DAYS):
        return
    way = 1 if meaning.edge == "first" else -1
    edge = Point(calendar.extent(frame.point)[way < 0], FULL)
    try:
        ends = [with_value(calendar_steps.add(edge, unit, way * count)) for count in (0, int(amount) - 1)][
            ::way
        ]
    except (ValueError, OverflowError):
        return
    tag.beginPoint, tag.endPoint = (tags.add_point(end, frame.tag.id) for end in ends)
