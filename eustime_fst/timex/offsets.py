"""Lengths that lead to a date: so long ago, so much later."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from eustime_fst.timex import calendar, calendar_steps
from eustime_fst.timex.context import ANCHOR_REACH, unit_needs
from eustime_fst.timex.document_tags import with_value

if TYPE_CHECKING:
    from eustime_fst.timex.calendar import Point
    from eustime_fst.timex.context import Context
    from eustime_fst.timex.document_tags import Placed
    from eustime_fst.timex.meaning import Length


def measure(context: Context, index: int) -> None:
    """The two ends of a length that is counted from now, or from an earlier expression."""
    expression, tags = context.expressions[index], context.tags
    meaning, tag = expression.meaning, expression.tag
    way = -1 if (meaning.offset or meaning.reach) == "back" else 1
    ref, ref_id = tags.dct, tags.dct_id
    if meaning.anchor:
        anchor = context.anchor(index, unit_needs(meaning.lengths[-1][1]), ANCHOR_REACH)
        if anchor is None or anchor.point is None:
            return
        if meaning.anchor == "told" and context.tense(expression) != "past":
            return
        ref, ref_id = anchor.point, anchor.point_id
    placed = _reached(ref, meaning.lengths, way)
    far_id = tags.add_point(placed, ref_id) if placed else None
    tag.beginPoint, tag.endPoint = (far_id, ref_id) if way < 0 else (ref_id, far_id)
    if placed and tags.trace is not None:
        tags.note(expression, f"count {meaning.offset or meaning.reach}", calendar.value(ref), placed[1])
    if placed and meaning.offset:
        expression.point, _, tag.earliest, tag.latest = placed


@lru_cache(maxsize=4096)
def _reached(ref: Point, lengths: tuple[Length, ...], way: int) -> Placed | None:
    try:
        point = calendar_steps.moved_by(ref, lengths, way) if ref.known and not ref.prefix else None
        return with_value(point) if point and point.known else None
    except (ValueError, OverflowError):
        return None
