"""Gives the expressions of one document their values, each from the reference that its context selects."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from eustime_fst.model import Timex
from eustime_fst.timex import calendar, fold
from eustime_fst.timex.calendar import DAY, FULL, MONTH, MONTHS, NOWHERE, WEEKDAY, YEAR, Point
from eustime_fst.timex.fold import STAY, Aim
from eustime_fst.timex.meaning import Meaning, duration
from eustime_fst.timex.operations import Operation
from eustime_fst.timex.tense import aim

if TYPE_CHECKING:
    from eustime_fst.core.batch import Batch
    from eustime_fst.timex.tables import Tables
    from eustime_fst.timex.tense import Tenses

#: How many tokens back an anchor may stand, and one that is only a possibility.
ANCHOR_REACH, NEAR_REACH = 100, 45
_CACHE_SIZE = 50_000
_FORWARD, _BACKWARD = Aim(1), Aim(-1)

#: A point, its value and its bounds.
Placed = tuple[Point | None, str, str | None, str | None]
_UNPLACED: Placed = (None, "XXXX-XX-XX", None, None)


class Step(NamedTuple):
    """One thing that the resolver did for the tag `id`, from the value `reference` to the value `result`."""

    id: str
    operation: str
    reference: str
    result: str


class Expression:
    """A tag in the making. `group` is the kind of tie to the expression before it, if there is one."""

    __slots__ = ("group", "is_done", "meaning", "point", "tag", "tense", "token")

    def __init__(self, tag: Timex, token: int, meaning: Meaning, group: str | None) -> None:
        self.tag, self.token, self.meaning, self.group = tag, token, meaning, group
        #: What later expressions may count from: its own point, or the one that its length leads to.
        self.point: Point | None = None
        self.tense: str | None = ""
        self.is_done = False


class Knowledge:
    """What all documents share."""

    def __init__(self, tables: Tables, tenses: Tenses, prefer: str, genre: str) -> None:
        self.tables, self.tenses, self.prefer, self.is_narrative = (
            tables,
            tenses,
            prefer,
            genre == "narrative",
        )
        self.placed: dict[tuple[Meaning, Point, Aim], Placed] = {}


class Resolver:
    def __init__(
        self, knowledge: Knowledge, batch: Batch, dct: Point, expressions: list[Expression],
        trace: list[Step] | None,
    ) -> None:  # fmt: skip
        self._knowledge, self._batch, self._dct = knowledge, batch, dct
        self._expressions, self._trace = expressions, trace
        self._dct_id = "t0" if dct.known else None
        self._empty: list[Timex] = []

    def tags(self) -> list[Timex]:
        """The document's tags in text order, then the textless ones."""
        for index, expression in enumerate(self._expressions):
            if not expression.is_done:
                self._resolve(index)
            if expression.group:
                self._tie(self._expressions[index - 1], expression)
        return [expression.tag for expression in self._expressions if expression.tag.value] + self._empty

    def _resolve(self, index: int) -> None:
        expression = self._expressions[index]
        expression.is_done = True
        meaning, tag = expression.meaning, expression.tag
        if meaning.value:
            tag.value = meaning.value
            if meaning.lengths and (meaning.offset or meaning.reach):
                self._measure(index)
            elif tag.value.endswith("_REF") and meaning.anchor != "none":
                tag.anchorTimeID = self._dct_id
        elif meaning.is_absolute or meaning.type == "SET" or "generic" in meaning.marks:
            self._place(expression, NOWHERE, None, STAY)
        elif not (expression.group and self._follow(index)):
            self._relate(index)
        if self._trace is not None and not meaning.steps:
            said = "; ".join(_spelt(operation) for operation in meaning.operations)
            self._trace.append(Step(tag.id, said, self._value_of(tag.anchorTimeID), tag.value))

    # Choosing the reference.

    def _relate(self, index: int) -> None:
        expression, knowledge = self._expressions[index], self._knowledge
        meaning = expression.meaning
        if meaning.anchor in ("always", "needed", "parallel"):
            anchor = self._anchor(index, _needs(meaning), ANCHOR_REACH)
            if meaning.anchor == "parallel":
                self._parallel(expression, anchor)
            elif anchor or meaning.anchor == "always":
                self._count_from(
                    expression, anchor, STAY if not meaning.seek else aim(meaning, None, "tense")
                )
            return
        if meaning.cycle == "day":
            self._find_day(index)
            return
        if knowledge.is_narrative and (meaning.cycle or meaning.anchor or not self._dct.known):
            anchor = self._anchor(index, YEAR, None)
            if anchor:
                onward = _FORWARD if meaning.cycle == "week" else Aim(1, soft=True)
                self._count_from(expression, anchor, aim(meaning, None, "tense") if meaning.seek else onward)
                return
        if meaning.anchor == "near":
            anchor = self._anchor(index, _needs(meaning), NEAR_REACH if meaning.cycle else ANCHOR_REACH)
            if anchor and (not _looks_ahead(meaning) or self._tense(expression) == "past"):
                self._count_from(expression, anchor, aim(meaning, None, "tense") if meaning.seek else STAY)
                return
            if meaning.steps[0][:2] == ("add", "day") and self._tense(expression) == "past":
                self._place(expression, NOWHERE, None, STAY)
                return
        if meaning.cycle is None:
            self._place(expression, self._dct, self._dct_id, STAY)
            return
        needs_tense = meaning.seek not in ("next", "last") and self._dct.known
        tense = self._tense(expression) if needs_tense else None
        is_bare = meaning.cycle == "year" and not meaning.seek
        # A habit has no date: a lone month, or a run of weekdays.
        is_run = meaning.cycle == "week" and any(
            e.group == "range" for e in self._expressions[index + 1 : index + 2]
        )
        if tense == "habitual" and len(meaning.steps) == 1 and ((is_bare and not meaning.lean) or is_run):
            self._place(expression, NOWHERE, None, STAY)
        elif is_bare and (tense == "past" or not self._dct.known) and (anchor := self._story(index)):
            self._count_from(expression, anchor, Aim(1, soft=True))
        else:
            self._place(expression, self._dct, self._dct_id, aim(meaning, tense, knowledge.prefer))

    def _tense(self, expression: Expression) -> str | None:
        if expression.tense == "":
            expression.tense = self._knowledge.tenses.at(self._batch, expression.token)
            if self._trace is not None:
                self._trace.append(Step(expression.tag.id, f"tense {expression.tense or 'none'}", "", ""))
        return expression.tense

    def _anchor(self, index: int, needs: int, reach: int | None) -> Expression | None:
        """The last expression that tells the fields in `needs`, at most `reach` tokens back."""
        token = self._expressions[index].token
        for before in range(index - 1, -1, -1):
            other = self._expressions[before]
            if reach is not None and token - other.token > reach:
                break
            point = other.point
            if point is None or point.impossible or not point.known:
                continue
            if point.has_day if needs & DAY else point.known & needs == needs:
                return other
        return None

    def _story(self, index: int) -> Expression | None:
        """The date just before, if it is of another year than the news: a bare month then goes on from it."""
        anchor = self._anchor(index, 0, NEAR_REACH)
        if anchor is None or anchor.point is None or anchor.point.known & (YEAR | MONTH) != YEAR | MONTH:
            return None
        is_old = not self._dct.known or self._dct.day.year - anchor.point.day.year > 1
        return anchor if is_old and not anchor.meaning.lengths else None

    def _find_day(self, index: int) -> None:
        """A clock time or a part of the day takes the day named near it, else the document's."""
        expression, batch = self._expressions[index], self._batch
        first, end = batch.sentence_range(batch.sentence(expression.token))
        anchor = self._anchor(index, DAY, None if self._knowledge.is_narrative else ANCHOR_REACH)
        if expression.meaning.seek == "this" and not self._knowledge.is_narrative:
            self._place(expression, self._dct, self._dct_id, STAY)
            return
        if anchor and anchor.token >= first:
            self._count_from(expression, anchor, STAY)
            return
        tense = self._tense(expression)
        for later in range(index + 1, len(self._expressions)):
            other = self._expressions[later]
            if other.token >= end:
                break
            if other.meaning.cycle != "day" and other.meaning.steps and not other.meaning.anchor:
                if not other.is_done:
                    self._resolve(later)
                if other.point and other.point.has_day and self._tense(other) == tense:
                    self._count_from(expression, other, STAY)
                    return
        if anchor and anchor.point and tense != "habitual" and self._agrees(anchor.point, tense):
            self._count_from(expression, anchor, STAY)
        elif tense == "habitual" or (tense == "past" and expression.meaning.steps[-1][1] != "part"):
            self._place(expression, NOWHERE, None, STAY)
        else:
            self._place(expression, self._dct, self._dct_id, STAY)

    def _agrees(self, point: Point, tense: str | None) -> bool:
        """Whether a verb in this tense can speak of that day."""
        if self._knowledge.is_narrative or point.known != FULL or not self._dct.known:
            return True
        gap = (point.day - self._dct.day).days
        return {"past": gap <= 0, "perfect": gap == 0, "future": gap >= 0}.get(tense or "", True)

    # Ranges and lists.

    def _follow(self, index: int) -> bool:
        """Resolves a later member of a range or list from the one before, if that tells what it lacks."""
        before, expression = self._expressions[index - 1], self._expressions[index]
        meaning, point = expression.meaning, before.point
        if (
            point is None
            or not meaning.cycle
            or meaning.seek in ("next", "last")
            or meaning.anchor == "always"
        ):
            return False
        if not (point.known & YEAR or before.meaning.cycle) or (
            meaning.cycle != "year" and not point.has_day
        ):
            return False
        if meaning.cycle == "year" and point.grain in MONTHS and MONTHS[point.grain] >= 12:
            return False
        is_range = expression.group == "range"
        if meaning.cycle == "day":
            self._follow_clock(before, expression, is_range)
        else:
            self._count_from(
                expression, before, Aim(1, strict=is_range and point.grain == "day", soft=not is_range)
            )
            self._keep_in_past(before, expression)
        return True

    def _follow_clock(self, before: Expression, expression: Expression, is_range: bool) -> None:
        assert before.point is not None
        meaning = expression.meaning
        if meaning.steps[0][1] == "hour" and before.point.grain == "minute":
            # An hour of the dial is the first such after the one before.
            hour, start = int(meaning.steps[0][2]), before.point.clock // 3600
            if hour <= 12 and (
                "dial" in meaning.marks or (is_range and hour < start < hour + 12 > 19 and start > 12)
            ):
                later = start + (hour - start) % 12 if is_range else start // 12 * 12 + hour % 12
                operations = [
                    o for o in meaning.operations if o[:2] not in (("set", "hour"), ("mark", "dial"))
                ]
                expression.meaning = Meaning((*operations, ("set", "hour", later % 24)), meaning.rule)
        self._count_from(expression, before, _FORWARD if is_range else STAY)

    def _keep_in_past(self, before: Expression, expression: Expression) -> None:
        """A range that is told as over ends by the document date, so it is counted back from its end."""
        point = expression.point
        if point is None or before.tense != "past" or before.tag.anchorTimeID != "t0" or before.group:
            return
        if before.meaning.cycle == expression.meaning.cycle and calendar.extent(point)[0] > self._dct.day:
            self._place(expression, self._dct, self._dct_id, _BACKWARD)
            self._count_from(before, expression, _BACKWARD)

    def _tie(self, before: Expression, expression: Expression) -> None:
        if expression.group == "frame":
            self._frame(before, expression)
            return
        if before.meaning.cycle == "year" and not before.meaning.seek and expression.meaning.is_absolute:
            # The year may be written only once, at the end.
            point = expression.point
            if point and point.known & MONTH and expression.group == "range" and not before.group:
                self._count_from(before, expression, _BACKWARD)
        if expression.group == "range" and before.point and expression.point and not before.meaning.lengths:
            amounts = calendar.distance(before.point, expression.point)
            if amounts:
                tag = self._textless("DURATION", duration(amounts))
                tag.beginPoint, tag.endPoint = before.tag.id, expression.tag.id

    def _frame(self, frame: Expression, expression: Expression) -> None:
        """The ends of the first or last stretch of a date: the first six months of a year."""
        meaning, tag = expression.meaning, expression.tag
        if frame.point is None or not frame.tag.earliest or len(meaning.lengths) != 1 or not meaning.edge:
            return
        amount, unit = meaning.lengths[0]
        if isinstance(amount, str) or amount < 1 or not (unit in MONTHS or unit in calendar.DAYS):
            return
        way = 1 if meaning.edge == "first" else -1
        edge = Point(calendar.extent(frame.point)[way < 0], FULL)
        try:
            ends = [_placed(fold.add(edge, unit, way * count)) for count in (0, int(amount) - 1)][::way]
        except (ValueError, OverflowError):
            return
        tag.beginPoint, tag.endPoint = (self._textless_point(end, frame.tag.id).id for end in ends)

    # Values.

    def _count_from(self, expression: Expression, anchor: Expression | None, way: Aim) -> None:
        if anchor is None or anchor.point is None:
            self._place(expression, NOWHERE, None, STAY)
        else:
            self._place(expression, anchor.point, _point_id(anchor), way)

    def _parallel(self, expression: Expression, anchor: Expression | None) -> None:
        """The anchor's place in the year, in the year that the expression names."""
        self._place(expression, self._dct, self._dct_id, STAY)
        year, point = expression.point, anchor.point if anchor else None
        if anchor and year and point and year.known & point.known & YEAR and not point.days:
            day = calendar.shifted(point.day, "year", year.day.year - point.day.year)
            self._write(expression, _placed(point._replace(day=day)), _point_id(anchor))

    def _place(self, expression: Expression, ref: Point, ref_id: str | None, way: Aim) -> None:
        knowledge, meaning = self._knowledge, expression.meaning
        key = (meaning, ref, way)
        placed = knowledge.placed.get(key) if self._trace is None else None
        if placed is None:
            try:
                point = fold.locate(meaning, ref, way, knowledge.tables, self._watcher(expression))
                if ref.prefix == "BC" and meaning.cycle:
                    point = point._replace(prefix="BC")
                placed = _placed(point)
            except (ValueError, OverflowError):
                placed = _UNPLACED
            if len(knowledge.placed) >= _CACHE_SIZE:
                knowledge.placed.clear()
            knowledge.placed[key] = placed
        self._write(expression, placed, ref_id)

    def _write(self, expression: Expression, placed: Placed, ref_id: str | None) -> None:
        tag = expression.tag
        point, tag.value, tag.earliest, tag.latest = placed
        if tag.type != "SET":
            expression.point, tag.anchorTimeID = point, ref_id
            if point is not None:
                tag.type, tag.invalid = "TIME" if point.is_time else "DATE", bool(point.impossible)

    def _measure(self, index: int) -> None:
        """The two ends of a length that is counted from now, or from an earlier expression."""
        expression = self._expressions[index]
        meaning, tag = expression.meaning, expression.tag
        way = -1 if (meaning.offset or meaning.reach) == "back" else 1
        ref, ref_id = self._dct, self._dct_id
        if meaning.anchor:
            anchor = self._anchor(index, _unit_needs(meaning.lengths[-1][1]), ANCHOR_REACH)
            if anchor is None or anchor.point is None:
                return
            ref, ref_id = anchor.point, _point_id(anchor)
        try:
            point = fold.moved_by(ref, meaning.lengths, way) if ref.known and not ref.prefix else None
            placed = _placed(point) if point else None
        except (ValueError, OverflowError):
            placed = None
        far_id = self._textless_point(placed, ref_id).id if placed else None
        tag.beginPoint, tag.endPoint = (far_id, ref_id) if way < 0 else (ref_id, far_id)
        if placed and meaning.offset:
            expression.point, _, tag.earliest, tag.latest = placed

    def _textless(self, kind: str, value: str) -> Timex:
        tag = Timex(f"t{len(self._expressions) + len(self._empty) + 1}", None, None, None, kind, value)
        self._empty.append(tag)
        return tag

    def _textless_point(self, placed: Placed, ref_id: str | None) -> Timex:
        point, value, earliest, latest = placed
        tag = self._textless("TIME" if point and point.is_time else "DATE", value)
        tag.earliest, tag.latest, tag.anchorTimeID = earliest, latest, ref_id
        return tag

    # The trace.

    def _watcher(self, expression: Expression) -> fold.Watcher | None:
        trace = self._trace
        if trace is None:
            return None

        def watch(operation: Operation, before: Point, after: Point) -> None:
            trace.append(
                Step(expression.tag.id, _spelt(operation), calendar.value(before), calendar.value(after))
            )

        return watch

    def _value_of(self, tag_id: str | None) -> str:
        tags = [expression.tag for expression in self._expressions] + self._empty
        return next((tag.value for tag in tags if tag.id == tag_id), calendar.value(self._dct))


@lru_cache(maxsize=_CACHE_SIZE)
def _placed(point: Point) -> Placed:
    earliest, latest = calendar.bounds(point)
    return point, calendar.value(point), earliest, latest


def _point_id(expression: Expression) -> str | None:
    """The tag that has the expression's point as its value."""
    tag, offset = expression.tag, expression.meaning.offset
    return tag.id if not offset else tag.beginPoint if offset == "back" else tag.endPoint


def _looks_ahead(meaning: Meaning) -> bool:
    """Whether it says "the next", which counts from the present unless the verb is past."""
    return meaning.seek == "next" or (meaning.steps[0][0] == "add" and float(meaning.steps[0][2]) > 0)


def _needs(meaning: Meaning) -> int:
    """The fields that an anchor must tell."""
    if meaning.anchor == "parallel":
        return YEAR | MONTH
    return _unit_needs(meaning.cycle or str(meaning.steps[0][1])) if meaning.steps else 0


def _unit_needs(unit: str) -> int:
    if unit == "week":
        return WEEKDAY
    return DAY if unit not in MONTHS else YEAR if MONTHS[unit] >= 12 else MONTH


def _spelt(operation: Operation) -> str:
    return " ".join(map(str, operation))
