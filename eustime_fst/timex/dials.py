"""Which half of the day an hour up to twelve lies in, as its neighbours tell."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from eustime_fst.timex.calendar import Point
    from eustime_fst.timex.context import Context
    from eustime_fst.timex.document_tags import Expression


def from_sentence(context: Context, index: int) -> None:
    """An hour takes a part of the day that its sentence names, if it can fall in that part."""
    expression = context.expressions[index]
    hour = expression.meaning.open_hour
    if hour is None or len(context.expressions) == 1:
        return
    for at in sorted(context.sentence(index), key=lambda at: (at > index, abs(at - index))):
        steps = context.expressions[at].meaning.steps
        if steps and steps[-1][1] == "part":
            part = context.tags.tables.parts[str(steps[-1][2])]
            if part.start - 2 <= part.dial + (hour - part.dial) % 12 <= part.end + 1:
                expression.meaning = expression.meaning.extended((steps[-1],))
                return


def from_start(before: Expression, start: Point, expression: Expression) -> None:
    """An hour is the next such hour in a range, and in the same half of the day in a list."""
    meaning = expression.meaning
    hour, first = meaning.open_hour, start.clock // 3600
    if hour is None or start.grain != "minute":
        return
    # Figures are on a dial only beside an hour that was.
    if "dial" not in meaning.marks and not (hour < first <= hour + 12 and before.meaning.written_hour <= 12):
        return
    hour = first + (hour - first) % 12 if expression.group == "range" else first // 12 * 12 + hour % 12
    expression.meaning = meaning.at_hour(hour % 24)


def from_end(context: Context, index: int) -> None:
    """The start of a range is the last such hour before an end that names its part of the day."""
    expression, end = context.expressions[index], context.expressions[index + 1].meaning
    hour, last = expression.meaning.open_hour, end.written_hour
    if hour is None or not last or end.cycle != "day":
        return
    if last > 12:
        # Both ends are read on the same clock.
        expression.meaning = expression.meaning.at_hour(hour)
    elif end.steps[0][1] == "part" and (hour < 7 or "dial" in expression.meaning.marks):
        dial = context.tags.tables.parts[str(end.steps[0][2])].dial
        last = dial + (last - dial) % 12
        back = (last - hour) % 12 or 12
        expression.meaning = expression.meaning.at_hour((last - back) % 24)
