"""Learns from the stem tables how the lemmas of each category end, so that guessed lemmas can be ranked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from math import log2

from eustime_fst.grammar.source_files import Row

#: How many final letters are weighed, as in core/analyser/guess_pruning.pyx.
LONGEST_ENDING = 3
#: A category with fewer lemmas says nothing about new ones.
FEWEST_LEMMAS = 100


def ending_costs(rows: Iterable[Row]) -> dict[str, dict[str, int]]:
    """For the last tag of each category, the cost in bits of each ending that its lemmas have."""
    lemmas: dict[str, set[str]] = {}
    for row in rows:
        lemmas.setdefault(row["category"].upper().split()[-1], set()).add(row["lemma"].lower())
    costs = {}
    for tag, words in sorted(lemmas.items()):
        if len(words) >= FEWEST_LEMMAS:
            sizes = range(1, LONGEST_ENDING + 1)
            counts = Counter(word[-size:] for word in words for size in sizes if size <= len(word))
            costs[tag] = {
                ending: round(log2(len(words) / count))
                for ending, count in sorted(counts.items())
                if ending.isascii()
            }
    return costs
