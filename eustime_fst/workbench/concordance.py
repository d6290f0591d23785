"""The matches of a search in a corpus: each in its context, or counted."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from eustime_fst.corpus.scanning import Corpus
from eustime_fst.workbench.search import Hit, Search


def hits(search: Search, corpus: Corpus) -> Iterator[Hit]:
    return chain.from_iterable(corpus.scan(search.hits))


def aligned(found: Iterable[Hit], width: int, colour: bool) -> Iterator[str]:
    for source, left, match, right in found:
        middle = f"\x1b[1;36m{match}\x1b[0m" if colour else f"[{match}]"
        yield f"{left:>{width}} {middle} {right.ljust(2 * width - len(match) - width // 2)}  {source}"


def frequency_list(search: Search, corpus: Corpus) -> Iterator[tuple[int, str]]:
    total = Counter[str]()
    for counts in corpus.scan(search.counts):
        total.update(counts)
    return ((times, key) for key, times in sorted(total.items(), key=lambda row: (-row[1], row[0])))
