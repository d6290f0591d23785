"""The table of words and word parts that tell a foreign sentence from one's own."""

from __future__ import annotations

import re

from eustime_fst.grammar.sources import Grammar

#: Letters beside the star; as in core/analyser/language_clues.pyx.
LONGEST_PART = 5


def read_clues(grammar: Grammar) -> dict[str, int]:
    clues = {}
    for row in grammar.rows("lexicon/languages/*.tsv", ("form", "weight")):
        form = row["form"].lower()
        if not re.fullmatch(r"-?\d", row["weight"]):
            raise row.error(f"the weight {row['weight']} is no whole number from -9 to 9")
        if not re.fullmatch(rf"[^*\s]+|\*[^*\s]{{1,{LONGEST_PART}}}|[^*\s]{{1,{LONGEST_PART}}}\*", form):
            raise row.error(f"{form} is neither a word, nor a star beside up to {LONGEST_PART} letters")
        clues[form] = int(row["weight"])
    return clues
