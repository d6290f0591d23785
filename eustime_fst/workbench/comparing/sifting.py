"""Finds the documents whose tokens may differ, without making the tokens, which costs more than tagging."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter

from eustime_fst.core.text.batch import Batch
from eustime_fst.model import Document
from eustime_fst.pipeline import Pipeline

#: How many spellings are remembered as having the same readings on both sides.
_REMEMBERED = 200_000
#: These tell the adjuster what a reading is, so they can change a token whose readings all stay.
_VIEWS = ("fst/disambiguation/*.tsv", "fst/tags/*")
_choice = attrgetter("analysis", "layer")


class Sieve:
    def __init__(self, old: Pipeline, new: Pipeline) -> None:
        self.old, self.new = old.engine, new.engine
        self.is_safe = old.grammar.fingerprint(_VIEWS) == new.grammar.fingerprint(_VIEWS)
        self._unchanged: set[str] = set()

    def sift(self, documents: Sequence[Document]) -> list[tuple[int, bool]]:
        """For each document, how many tokens the old side has, and whether the new side's may differ."""
        if len(self._unchanged) > _REMEMBERED:
            self._unchanged.clear()
        old, new, found = self.old.batch(documents), self.new.batch(documents), []
        for number in range(len(documents)):
            before, after = range(*old.document_range(number)), range(*new.document_range(number))
            same = self.is_safe and _outline(old, before) == _outline(new, after)
            found.append((len(before), not (same and self._same_readings(old, before, new, after))))
        return found

    def _same_readings(self, old: Batch, before: range, new: Batch, after: range) -> bool:
        for was, now, form in zip(before, after, map(old.form, before), strict=True):
            if form not in self._unchanged:
                if old.readings(was) != new.readings(now):
                    return False
                self._unchanged.add(form)
        return True


def _outline(batch: Batch, tokens: range) -> tuple[object, ...]:
    """The cuts and the choices."""
    sentences = list(map(batch.sentence, tokens))
    return (
        list(map(batch.start, tokens)),
        list(map(batch.end, tokens)),
        [number - sentences[0] for number in sentences],
        list(map(_choice, map(batch.reading, tokens))),
    )
