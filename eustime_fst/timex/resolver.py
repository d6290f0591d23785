"""Chooses the reference of each expression: the document date, an earlier expression, or none."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from eustime_fst.timex import calendar, calendar_steps, ranges
from eustime_fst.timex.calendar import DAY, FULL, MONTH, MONTHS, YEAR, Point
from eustime_fst.timex.calendar_steps import STAY, Aim
from eustime_fst.timex.document_tags import spelt, with_value
from eustime_fst.timex.tense import aim

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch
    from eustime_fst.model import Timex
    from eustime_fst.timex.document_tags import DocumentTags, Expression
    from eustime_fst.timex.meaning import Meaning
    from eustime_fst.timex.tense import Tenses

#: How many tokens back an anchor may stand: in general, for a bare field, and in a narrative.
ANCHOR_REACH, NEAR_REACH, NARRATIVE_REACH = 100, 45, 5000
#: A story moves forward, unless that would skip most of a year.
_ONWARD = Aim(1, soft=True)


class Strategy(NamedTuple):
    tenses: Tenses
    prefer: str
    is_narrative: bool


class Resolver:
    def __init__(self, strategy: Strategy, batch: ChunkedBatch, tags: DocumentTags) -> None:
        self._strategy, self._batch, self._tags = strategy, batch, tags
        self._expressions = tags.expressions

    def resolve(self) -> list[Timex]:
        """The document's tags in text order, then the textless ones."""
        for index, expression in enumerate(self._expressions):
            if not expression.is_done:
                self._resolve(index)
            if expression.group:
                ranges.tie(self._tags, self._expressions[index - 1], expression)
        return [item.tag for item in self._expressions if item.tag.value] + self._tags.textless

    def _resolve(self, index: int) -> None:
        expression, tags = self._expressions[index], self._tags
        expression.is_done = True
        meaning, tag = expression.meaning, expression.tag
        if meaning.value:
            tag.value = meaning.value
            if tags.trace is not None:
                tags.note(expression, "; ".join(map(spelt, meaning.operations)), "", tag.value)
            if meaning.lengths and (meaning.offset or meaning.reach) and expression.group != "frame":
                self._measure(index)
            elif tag.value.endswith("_REF") and meaning.anchor != "none":
                tag.anchorTimeID = tags.dct_id
        elif meaning.is_absolute or meaning.type == "SET" or "generic" in meaning.marks:
            tags.count_from(expression, None)
        elif expression.group and ranges.follow(tags, self._expressions[index - 1], expression):
            return
        elif meaning.anchor in ("always", "needed", "parallel"):
            self._from_anchor(index)
        elif meaning.cycle == "day":
            self._from_named_day(index)
        elif not self._from_context(index):
            self._from_dct(index)

    def _from_anchor(self, index: int) -> None:
        """That year, the morrow, then: they mean nothing without an earlier expression."""
        expression, tags = self._expressions[index], self._tags
        meaning = expression.meaning
        anchor = self._anchor(index, _needs(meaning), ANCHOR_REACH)
        if meaning.anchor == "parallel":
            # The anchor's place in its year, in the year that the expression names.
            tags.count_from_dct(expression)
            year, point = expression.point, anchor.point if anchor else None
            if anchor and year and point and year.known & YEAR and not point.days and not point.prefix:
                with suppress(ValueError, OverflowError):
                    day = calendar.shifted(point.day, "year", year.day.year - point.day.year)
                    tags.write(expression, with_value(point._replace(day=day)), anchor.point_id)
        elif anchor or meaning.anchor == "always":
            tags.count_from(expression, anchor, _stated_aim(meaning, STAY))
            if not meaning.steps:
                tags.note(expression, "anchor", expression.tag.value, expression.tag.value)

    def _from_context(self, index: int) -> bool:
        """Counts from an earlier expression, if the genre or the words allow it and there is one."""
        expression, tags = self._expressions[index], self._tags
        meaning = expression.meaning
        if self._strategy.is_narrative and (meaning.cycle or meaning.anchor or not tags.dct.known):
            anchor = self._anchor(index, YEAR, NARRATIVE_REACH)
            if anchor:
                tags.count_from(expression, anchor, _stated_aim(meaning, _ONWARD))
                return True
        if meaning.anchor != "near" or not meaning.steps:
            return False
        anchor = self._anchor(index, _needs(meaning), NEAR_REACH if meaning.cycle else ANCHOR_REACH)
        name, field, number = meaning.steps[0]
        # "The next" counts from the present unless its verb is past.
        looks_ahead = meaning.seek == "next" or (name == "add" and float(number) > 0)
        is_told_as_past = (looks_ahead or (name, field) == ("add", "day")) and self._tense(
            expression
        ) == "past"
        if (anchor and not looks_ahead) or (is_told_as_past and (anchor or field == "day")):
            tags.count_from(expression, anchor, _stated_aim(meaning, STAY))
            return True
        return False

    def _from_dct(self, index: int) -> None:
        expression, tags = self._expressions[index], self._tags
        meaning = expression.meaning
        if meaning.cycle is None:
            tags.count_from_dct(expression)
            return
        tense = self._tense(expression) if meaning.seek not in ("next", "last") and tags.dct.known else None
        is_bare = meaning.cycle == "year" and not meaning.seek
        if tense == "habitual" and len(meaning.steps) == 1:
            # A habit has no date: a lone month or season, or a run of weekdays.
            opens_range = any(other.group == "range" for other in self._expressions[index + 1 : index + 2])
            if (is_bare and not meaning.lean) or (meaning.cycle == "week" and opens_range):
                tags.count_from(expression, None)
                return
        if is_bare and (tense == "past" or not tags.dct.known) and (anchor := self._story(index)):
            tags.count_from(expression, anchor, _ONWARD)
        else:
            tags.count_from_dct(expression, aim(meaning, tense, self._strategy.prefer))

    def _from_named_day(self, index: int) -> None:
        """A clock time or a part of the day takes the day named near it, else the document's."""
        expression, batch, tags = self._expressions[index], self._batch, self._tags
        is_narrative = self._strategy.is_narrative
        if expression.meaning.seek == "this" and not is_narrative:
            tags.count_from_dct(expression)
            return
        first, end = batch.sentence_range(batch.sentence(expression.token))
        anchor = self._anchor(index, DAY, NARRATIVE_REACH if is_narrative else ANCHOR_REACH)
        if anchor and anchor.token >= first:
            tags.count_from(expression, anchor)
            return
        tense = self._tense(expression)
        for later in range(index + 1, len(self._expressions)):
            other = self._expressions[later]
            if other.token >= end:
                break
            meaning = other.meaning
            # A day that only bounds something, as in "until Sunday", is not the day of this hour.
            is_free = not (meaning.anchor or other.group or meaning.lean in ("past", "future"))
            if meaning.cycle != "day" and meaning.steps and is_free:
                if not other.is_done:
                    self._resolve(later)
                if other.point and other.point.has_day and self._tense(other) == tense:
                    tags.count_from(expression, other)
                    return
        if anchor and anchor.point and tense != "habitual" and self._agrees(anchor.point, tense):
            tags.count_from(expression, anchor)
        elif tense == "habitual" or (tense == "past" and expression.meaning.steps[-1][1] != "part"):
            tags.count_from(expression, None)
        else:
            tags.count_from_dct(expression)

    def _measure(self, index: int) -> None:
        """The two ends of a length that is counted from now, or from an earlier expression."""
        expression, tags = self._expressions[index], self._tags
        meaning, tag = expression.meaning, expression.tag
        way = -1 if (meaning.offset or meaning.reach) == "back" else 1
        ref, ref_id = tags.dct, tags.dct_id
        if meaning.anchor:
            anchor = self._anchor(index, _unit_needs(meaning.lengths[-1][1]), ANCHOR_REACH)
            if anchor is None or anchor.point is None:
                return
            ref, ref_id = anchor.point, anchor.point_id
        try:
            point = (
                calendar_steps.moved_by(ref, meaning.lengths, way) if ref.known and not ref.prefix else None
            )
            placed = with_value(point) if point and point.known else None
        except (ValueError, OverflowError):
            placed = None
        far_id = tags.add_point(placed, ref_id) if placed else None
        tag.beginPoint, tag.endPoint = (far_id, ref_id) if way < 0 else (ref_id, far_id)
        if placed and tags.trace is not None:
            tags.note(expression, f"count {meaning.offset or meaning.reach}", calendar.value(ref), placed[1])
        if placed and meaning.offset:
            expression.point, _, tag.earliest, tag.latest = placed

    def _tense(self, expression: Expression) -> str | None:
        if expression.tense == "":
            expression.tense = self._strategy.tenses.at(self._batch, expression.token)
            self._tags.note(expression, f"tense {expression.tense or 'none'}")
        return expression.tense

    def _anchor(self, index: int, needs: int, reach: int) -> Expression | None:
        """The last expression that tells the fields in `needs`, at most `reach` tokens back."""
        token = self._expressions[index].token
        for before in range(index - 1, -1, -1):
            other = self._expressions[before]
            if token - other.token > reach:
                break
            point = other.point
            if point is None or point.impossible or not point.known:
                continue
            if point.has_day if needs == DAY else point.known & needs == needs:
                return other
        return None

    def _story(self, index: int) -> Expression | None:
        """The date just before, if it is years older than the news: a bare month then goes on from it."""
        anchor, dct = self._anchor(index, 0, NEAR_REACH), self._tags.dct
        if anchor is None or anchor.point is None or anchor.point.known & (YEAR | MONTH) != YEAR | MONTH:
            return None
        is_old = not dct.known or dct.day.year - anchor.point.day.year > 1
        return anchor if is_old and not anchor.meaning.lengths else None

    def _agrees(self, point: Point, tense: str | None) -> bool:
        """Whether a verb in this tense can speak of that day."""
        dct = self._tags.dct
        if self._strategy.is_narrative or point.known != FULL or dct.known != FULL:
            return True
        gap = (point.day - dct.day).days
        return {"past": gap <= 0, "perfect": gap == 0, "future": gap >= 0}.get(tense or "", True)


def _stated_aim(meaning: Meaning, otherwise: Aim) -> Aim:
    return aim(meaning, None, "tense") if meaning.seek else otherwise


def _needs(meaning: Meaning) -> int:
    """The fields that an anchor must tell."""
    if meaning.anchor == "parallel":
        return YEAR | MONTH
    return _unit_needs(meaning.cycle or str(meaning.steps[0][1])) if meaning.steps else 0


def _unit_needs(unit: str) -> int:
    if unit == "week":
        return FULL
    return DAY if unit not in MONTHS else YEAR if MONTHS[unit] >= 12 else MONTH
