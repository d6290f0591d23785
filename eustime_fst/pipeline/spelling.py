"""Which variants of a text can be put in standard spelling. A wrong change costs more than none."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from eustime_fst.core.analyser.letter_case import in_case_of
from eustime_fst.core.output.variant_tokens import VariantToken, variant_tokens
from eustime_fst.model import Document
from eustime_fst.pipeline import blocks
from eustime_fst.pipeline.engine import Engine

#: What a listed variant costs.
LINK = 5
#: The fewest letters that can bear each weight. A short word is a slip from many others, and a heavier
#: reading is as often a word that the lexicon lacks.
LETTERS = {LINK: 2, 6: 6, 7: 7, 8: 9}
#: A noun, a verb or the like needs this many letters, and one more if a capital may make it a name.
OPEN_LETTERS = 4
#: The most that a word with a capital bears.
CAPITAL_WEIGHT = 6
#: How much more any other standard spelling has to cost.
MARGIN = 2
#: A clue this far against the language marks a foreign word.
FOREIGN = -3

# A word that touches these is part of a hashtag, a handle, a path or a code, or is cut short.
_CODE_BEFORE = re.compile(r"(?:[#@_\\/=&$%*<]|\w[.'’:-])\Z")
_CODE_AFTER = re.compile(r"[@_\\/=*>…-]|[.'’:(]\w|\.\.\.\s*(?:https?:|$)", re.MULTILINE)
_OPENING = re.compile(r"(?:\A|[.!?…:\r\n])\W*\Z")
_QUOTE = re.compile(r"[\"'«»“”‘’]")
_REACH = 40


class Change(NamedTuple):
    start: int
    end: int
    standard: str


def changed(text: str, changes: Sequence[Change]) -> str:
    pieces, position = [], 0
    for start, end, standard in changes:
        pieces += [text[position:start], standard]
        position = end
    return "".join([*pieces, text[position:]])


class Speller:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        rows = engine.grammar.rows("lexicon/kept-spellings*.tsv", ("written",))
        self.kept = [(row["written"], row["standard"].lower() or "*") for row in rows]
        rows = engine.grammar.rows("fst/variants/*.tsv", ("tag", "handicap"))
        self.handicaps = {row["tag"]: int(row["handicap"]) for row in rows}

    def changes(self, texts: Sequence[str]) -> list[list[Change]]:
        """Those of each text, in order."""
        found: list[list[Change]] = [[] for _ in texts]
        parts = [(at, *part) for at, text in enumerate(texts) for part in blocks.split(Document(text))]
        batch = self.engine.batch([document for _, _, document in parts])
        verdicts: dict[object, bool] = {}
        for token in variant_tokens(batch):
            if (key := (token.form, token.chosen)) not in verdicts:
                verdicts[key] = self._is_sure(token) and not self._is_kept(token)
            at, offset, document = parts[batch.document(token.number)]
            start, end = batch.start(token.number), batch.end(token.number)
            if verdicts[key] and _stands_free(token, document.text, start, end):
                standard = in_case_of(token.form, token.chosen.standard or "")
                found[at].append(Change(offset + start, offset + end, standard))
        return found

    def _is_sure(self, token: VariantToken) -> bool:
        """Whether the word, wherever it stands, can hardly be anything but this variant."""
        form, chosen = token.form, token.chosen
        standard = (chosen.standard or "").lower()
        if chosen.is_name or standard == form.lower() or not form.replace("-", "").isalpha():
            return False
        weight = chosen.cost + sum(self.handicaps.get(tag, 0) for tag in chosen.tags.split("+"))
        if not any(weight <= most and len(form) >= letters for most, letters in LETTERS.items()):
            return False
        if not chosen.is_closed and len(form) < OPEN_LETTERS + form[0].isupper():
            return False
        if (weight > LINK and token.clue <= FOREIGN) or (weight > CAPITAL_WEIGHT and not form.islower()):
            return False
        return not any(
            other.layer == "standard"
            or (other.standard and other.standard.lower() != standard and other.cost < chosen.cost + MARGIN)
            for other in token.candidates
        )

    def _is_kept(self, token: VariantToken) -> bool:
        """A pattern in lower case matches any letter case."""
        forms, standard = {token.form, token.form.lower()}, (token.chosen.standard or "").lower()
        return any(
            fnmatchcase(form, old) and fnmatchcase(standard, new) for form in forms for old, new in self.kept
        )


def _looks_foreign(form: str, layer: str, clue: int) -> bool:
    if layer == "guesser" and form.islower():
        return clue < 0
    return layer != "variant" and clue <= FOREIGN


def _stands_free(token: VariantToken, text: str, start: int, end: int) -> bool:
    """Whether it is a whole word here, and no part of a name or of a foreign phrase."""
    before = text[max(start - _REACH, 0) : start]
    if unicodedata.normalize("NFC", text[start:end]) != token.form:  # hyphenated, or typeset otherwise
        return False
    if _CODE_BEFORE.search(before) or _CODE_AFTER.match(text, end):
        return False
    if _QUOTE.match(before[-1:]) and _QUOTE.match(text, end):  # it is the spelling that is meant
        return False
    neighbours = [word for word in (token.before, token.after) if word]
    if any(_looks_foreign(*word) for word in neighbours):
        return False
    if token.clue <= FOREIGN and not any(clue > 1 for _, _, clue in neighbours):
        return False
    if token.form.islower():
        return True
    if token.form.isupper():  # alone it may be an acronym
        return any(form.isupper() and len(form) > 1 and layer == "standard" for form, layer, _ in neighbours)
    return bool(_OPENING.search(before)) and token.after is not None and token.after[0].islower()
