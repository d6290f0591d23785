"""What stands around an expression: its clause's tense, its sentence, and the expressions before it."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from eustime_fst.timex.calendar import DAY, FULL, MONTH, MONTHS, YEAR

if TYPE_CHECKING:
    from eustime_fst.core.patterns.chunks import ChunkedBatch
    from eustime_fst.timex.document_tags import DocumentTags, Expression
    from eustime_fst.timex.tense import Tenses

#: How many tokens back an anchor may stand: for a bare field, in general, in a story, and by `--genre`.
NEAR_REACH, ANCHOR_REACH, STORY_REACH, NARRATIVE_REACH = 45, 100, 400, 5000
#: How many expressions on either side are read to tell what kind of text this is.
_NEIGHBOURS = 30


class Strategy(NamedTuple):
    tenses: Tenses
    prefer: str
    #: None leaves it to the text.
    genre: str | None


class Context:
    __slots__ = ("batch", "expressions", "strategy", "tags")

    def __init__(self, strategy: Strategy, batch: ChunkedBatch, tags: DocumentTags) -> None:
        self.strategy, self.batch, self.tags, self.expressions = strategy, batch, tags, tags.expressions

    def tense(self, expression: Expression) -> str | None:
        if expression.tense == "":
            expression.tense = self.strategy.tenses.at(self.batch, expression.token)
            if self.tags.trace is not None:
                self.tags.note(expression, f"tense {expression.tense or 'none'}")
        return expression.tense

    def anchor(self, index: int, needs: int, reach: int) -> Expression | None:
        """The last expression that tells the fields in `needs`, at most `reach` tokens back."""
        token = self.expressions[index].token
        for before in range(index - 1, -1, -1):
            other = self.expressions[before]
            if token - other.token > reach:
                break
            point = other.point
            if point is None or point.impossible or not point.known:
                continue
            if point.has_day if needs == DAY else point.known & needs == needs:
                return other
        return None

    def sentence(self, index: int) -> range:
        """The expressions of this one's sentence."""
        expressions, low, high = self.expressions, index, index + 1
        if len(expressions) > 1:
            first, end = self.batch.sentence_range(self.batch.sentence(expressions[index].token))
            while low and index - low < _NEIGHBOURS and expressions[low - 1].token >= first:
                low -= 1
            while high < len(expressions) and high - index < _NEIGHBOURS and expressions[high].token < end:
                high += 1
        return range(low, high)

    def around(self, index: int) -> list[Expression]:
        return self.expressions[max(index - _NEIGHBOURS, 0) : index + _NEIGHBOURS]

    def is_topical(self, index: int) -> bool:
        """Whether the text around speaks from its own date, as news does: yesterday, next week."""
        itself = self.expressions[index]
        return any(other.meaning.is_deictic and other is not itself for other in self.around(index))

    def opens_range(self, index: int) -> bool:
        return index + 1 < len(self.expressions) and self.expressions[index + 1].group == "range"


def unit_needs(unit: str) -> int:
    """The fields that a point must tell for this unit to be counted from it."""
    if unit == "week":
        return FULL
    return DAY if unit not in MONTHS else YEAR if MONTHS[unit] >= 12 else MONTH
