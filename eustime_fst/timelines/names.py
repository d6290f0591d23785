"""Names as they are compared across documents."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from unicodedata import combining, normalize


@lru_cache(maxsize=1 << 12)
def name_words(name: str) -> tuple[str, ...]:
    """Without letter case or accents, on which reports disagree."""
    letters = normalize("NFD", name.replace("_", " ").casefold())
    return tuple("".join(letter for letter in letters if not combining(letter)).split())


def is_part(short: Sequence[str], long: Sequence[str]) -> bool:
    """Whether all the words of one name are in another, in order. An initial stands for a word."""
    rest = iter(long)
    return all(any(word in (other, other[0] + ".") for other in rest) for word in short)
