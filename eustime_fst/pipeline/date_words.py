"""The words that a document's date may be written with, from `lexicon/dates/`."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from eustime_fst.grammar.sources import Grammar

_TABLES = "lexicon/dates/*.tsv"


class DateWords(NamedTuple):
    """It can be hashed and sent to a worker."""

    #: Each word with its month, or with 0 if it names none.
    words: frozenset[tuple[str, int]]
    endings: frozenset[str]

    def month(self, word: str) -> int | None:
        """The month that a word names; 0 for another word that may stand in a date; None for any other."""
        months = _months(self.words)
        for cut in range(len(word), 0, -1):
            if word[:cut] in months and word[cut:] in self.endings:
                return months[word[:cut]]
        return 0 if word in self.endings else None


_months = cache(dict[str, int])


def folded(text: str) -> str:
    """In lower case, without accents or invisible marks."""
    if not text.isascii():
        # Not `regex`: this runs as `tag` starts.
        from unicodedata import category, normalize

        text = "".join([c for c in normalize("NFKD", text) if category(c) not in ("Mn", "Me", "Cf")])
    return text.strip().lower()


def _read(grammar: Grammar) -> DateWords:
    words, endings = {}, {""}
    for row in grammar.rows(_TABLES, ()):
        kind, forms = row["kind"], folded(row["forms"]).split()
        if kind == "ending":
            endings.update(forms)
        elif kind == "month" and row["month"].isdecimal() and 1 <= int(row["month"][:9]) <= 12:
            words.update(dict.fromkeys(forms, int(row["month"])))
        elif kind == "filler":
            words.update(dict.fromkeys(forms, 0))
        else:
            grammar.mistake(row.error("the kind is filler, ending, or month with a month from 1 to 12"))
    return DateWords(frozenset(words.items()), frozenset(endings))


@cache
def shipped_words() -> DateWords:
    return _read(Grammar())


def own_words(grammar: Grammar) -> DateWords | None:
    """None if the user's folder changes none, as the shipped ones are seldom needed."""
    return _read(grammar) if any(map(grammar.is_own, grammar.files(_TABLES))) else None
