"""The year that the text itself has set: in the same clause, or earlier in a story."""

from __future__ import annotations

from itertools import chain
from typing import TYPE_CHECKING

from eustime_fst.timex.calendar import FULL, MONTH, MONTHS, YEAR, Point
from eustime_fst.timex.context import NEAR_REACH, STORY_REACH

if TYPE_CHECKING:
    from eustime_fst.timex.context import Context
    from eustime_fst.timex.document_tags import Expression

#: How many years before the document date a year must lie to set a story: anywhere, and among news.
_OLD, _HISTORIC = 4, 16
#: How far from a dated neighbour a number may lie and still be taken for a year.
_SAME_AGE = 150
_LAST_WORDS = 3


def year_of_clause(context: Context, index: int) -> int | None:
    """The expression that names the year of a bare month or day in its own clause."""
    expressions, dct = context.expressions, context.tags.dct
    expression, mates = expressions[index], context.sentence(index)
    for at in chain(range(index - 1, mates.start - 1, -1), range(index + 1, mates.stop)):
        other = expressions[at]
        meaning = other.meaning
        if not meaning.is_year or "aside" in meaning.marks or other.group or context.opens_range(at):
            continue
        # A year that describes a noun dates the clause only if the document date could not.
        if meaning.lean == "near":
            point = other.point
            if at > index or point is None or (dct.known and abs(point.day.year - dct.day.year) <= 1):
                continue
        elif meaning.lean or (at > index and (meaning.anchor or not _closes_sentence(context, other))):
            continue
        if context.strategy.tenses.share_clause(context.batch, other.token, expression.token):
            return at
    return None


def _closes_sentence(context: Context, expression: Expression) -> bool:
    """A year that comes later is an afterthought of the same clause only at the very end."""
    batch = context.batch
    return batch.sentence_range(batch.sentence(expression.token))[1] - expression.token <= _LAST_WORDS


def story(context: Context, index: int, needs: int = YEAR) -> Expression | None:
    """The last date, if the text is telling of a time long before its own and goes on from there."""
    anchor = _last_date(context, index)
    if anchor is None or anchor.point is None or anchor.point.known & needs != needs:
        return None
    expression, point, dct = context.expressions[index], anchor.point, context.tags.dct
    age = dct.day.year - signed_year(point) if dct.known else _HISTORIC
    if age <= 1 or (dct.known and context.strategy.genre == "news" and not point.known & MONTH):
        return None
    tense, is_near = context.tense(expression), expression.token - anchor.token <= NEAR_REACH
    is_exact = is_near and bool(point.known & MONTH or point.days)
    if tense == "past" and is_exact and needs != FULL:
        return anchor
    if dct.known:
        if age < _OLD or context.tense(anchor) not in ("past", tense, None):
            return None
        if context.is_topical(index):
            return anchor if tense == "past" and is_near and age >= _HISTORIC else None
    if tense == "past":
        return anchor if is_near or age >= _HISTORIC else None
    if not is_near or age < _HISTORIC or needs == FULL or (dct.known and expression.meaning.lean):
        return None
    if not dct.known and (tense == "perfect" or (is_exact and len(expression.meaning.steps) > 1)):
        return anchor
    # History is also told with no verb, or in the tense in which its year was.
    return anchor if tense is None or (tense != "future" and tense == context.tense(anchor)) else None


def _last_date(context: Context, index: int) -> Expression | None:
    expressions = context.expressions
    token = expressions[index].token
    for before in range(index - 1, -1, -1):
        other = expressions[before]
        meaning, point = other.meaning, other.point
        if token - other.token > STORY_REACH or meaning.is_deictic:
            break
        if point is not None and point.known & YEAR and not point.impossible and "aside" not in meaning.marks:
            return other if MONTHS.get(point.grain, 0) <= 12 else None
    return None


def signed_year(point: Point) -> int:
    return -point.day.year if point.prefix == "BC" else point.day.year


def is_before_christ(context: Context, index: int) -> bool:
    """Whether a year or century with no era goes on from one before Christ."""
    expression = context.expressions[index]
    anchor = context.anchor(index, YEAR, STORY_REACH)
    if anchor is None or anchor.point is None or anchor.point.prefix != "BC" or expression.point is None:
        return False
    gap = anchor.point.day.year - expression.point.day.year
    if expression.group:
        return gap >= 0 or expression.group == "list"
    return expression.point.grain not in ("century", "millennium") and -_SAME_AGE // 3 <= gap <= _SAME_AGE


def is_likely_year(context: Context, index: int) -> bool:
    """Whether a number that may be a year stands among dates of its time."""
    expression = context.expressions[index]
    if expression.group == "range" and context.expressions[index - 1].tag.value:
        return True
    year = int(expression.meaning.steps[0][2])
    for other in context.around(index):
        meaning = other.meaning
        if meaning.is_absolute and "doubtful" not in meaning.marks:
            _, field, number = meaning.steps[0]
            if abs((int(number) * 100 - 50 if field == "century" else int(number)) - year) <= _SAME_AGE:
                return True
    return False
