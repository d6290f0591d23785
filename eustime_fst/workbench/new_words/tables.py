"""The tables that `eustime lexicon` writes. `--lexicon` reads those with a paradigm."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from eustime_fst.workbench.new_words.suggestions import Suggester, Suggestion

#: How many of a lemma's forms a row of `suggest` shows.
SHOWN = 6

#: The names of the columns, and the rows.
Table = tuple[list[str], Iterable[tuple[object, ...]]]


def missing(found: Iterable[Suggestion]) -> Table:
    rows = ((r.total, r.lemma, r.category, " ".join(f"{f}:{n}" for f, n in r.forms.items())) for r in found)
    return ["count", "lemma", "category", "forms"], rows


def suggested(found: Iterable[Suggestion], suggester: Suggester, keeps_foreign: bool) -> Table:
    new = [row for row in found if row[:2] not in suggester.listed and (row.is_attested or keeps_foreign)]
    fitted = suggester.with_paradigms(new)
    rows = ((r.lemma, r.category, r.paradigm, r.total, " ".join(islice(r.forms, SHOWN))) for r in fitted)
    return ["lemma", "category", "paradigm", "count", "forms"], rows


def imported(found: Iterable[Suggestion]) -> Table:
    return ["lemma", "category", "paradigm"], ((r.lemma, r.category, r.paradigm) for r in found)
