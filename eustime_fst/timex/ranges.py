"""Ranges and lists: what one member lends to another, and the textless tags between them."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from eustime_fst.timex import calendar, calendar_steps, dials
from eustime_fst.timex.calendar import DAYS, FULL, MONTH, MONTHS, NOWHERE, YEAR, Point
from eustime_fst.timex.calendar_steps import STAY, Aim
from eustime_fst.timex.document_tags import with_value
from eustime_fst.timex.meaning import duration

if TYPE_CHECKING:
    from eustime_fst.timex.document_tags import DocumentTags, Expression

_FORWARD, _BACKWARD = Aim(1), Aim(-1)
_DAYS = (("month",), ("day",), ("weekday",), ("weekend",))
#: A range that starts within so many days is the one that a future verb means.
_SOON = 120


def follow(tags: DocumentTags, before: Expression, expression: Expression) -> bool:
    """Resolves a later member from the one before it, if that tells what it lacks."""
    meaning, point = expression.meaning, before.point
    if before.meaning.type == "SET" and before.meaning.written_hour and meaning.cycle == "day":
        recur(tags, before, expression)
        return True
    if point is None or not meaning.cycle or meaning.seek in ("next", "last") or meaning.anchor == "always":
        return False
    if not (point.known & YEAR or before.meaning.cycle or meaning.cycle != "year") or meaning.type == "SET":
        return False
    if MONTHS.get(point.grain, 0) >= 12 if meaning.cycle == "year" else not point.has_day:
        return False
    is_range = expression.group == "range"
    if meaning.cycle == "day":
        dials.from_start(before, point, expression)
        tags.count_from(expression, before, _FORWARD if is_range else STAY)
    else:
        tags.count_from(expression, before, Aim(1, is_range and point.grain == "day", soft=not is_range))
        if before.tag.anchorTimeID == "t0" and not before.group and before.meaning.cycle == meaning.cycle:
            _keep_near(tags, before, expression)
    return True


def recur(tags: DocumentTags, before: Expression, expression: Expression) -> None:
    """An hour that follows a recurring day recurs with it."""
    with suppress(ValueError, OverflowError):
        dials.from_start(
            before, calendar_steps.locate(before.meaning, NOWHERE, STAY, tags.tables), expression
        )
    lent = tuple(o for o in before.meaning.operations if o[0] in ("recur", "quant") or o[1:2] in _DAYS)
    expression.meaning = expression.meaning.extended(lent)
    expression.tag.type, expression.tag.quant = "SET", expression.meaning.quant
    tags.count_from(expression, None)


def _keep_near(tags: DocumentTags, before: Expression, expression: Expression) -> None:
    """A range that is told as over ends by the document date; one that is running holds that date."""
    start, end, today = before.tag.earliest, expression.tag.earliest, str(calendar.extent(tags.dct)[1])
    if start is None or end is None or end[:10] <= today:
        return
    if before.tense == "past":
        tags.count_from_dct(expression, _BACKWARD)
        tags.count_from(before, expression, _BACKWARD)
    elif start[:10] > today and before.meaning.cycle == "year" and not before.meaning.seek:
        _keep_running(tags, before, expression)


def _keep_running(tags: DocumentTags, before: Expression, expression: Expression) -> None:
    if before.point is None or expression.point is None:
        return
    # The range a year earlier, if that one has not ended and the later one is not about to start.
    with suppress(ValueError, OverflowError):
        last = calendar.shifted(calendar.extent(expression.point)[1], "year", -1)
        if last >= tags.dct.day and (calendar.extent(before.point)[0] - tags.dct.day).days > _SOON:
            tags.count_from_dct(before, _BACKWARD)
            tags.count_from(expression, before, _FORWARD)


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
        tag = tags.add_textless("DURATION", duration(tuple(amounts)))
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
