"""The values of numbers written in digits, in Roman numerals, or as a run of numeral words."""

from __future__ import annotations

import re
from collections.abc import Iterable

_ROMAN = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_DECIMAL = re.compile(r"([0-9]{1,3}(?:\.[0-9]{3}){1,5}|[0-9]{1,18})(?![0-9])(?:[,.']([0-9]{1,9}))?")
_GROUP = re.compile(r"[0-9]{1,18}|[IVXLCDM]+(?![A-Z])")


def roman(text: str) -> int:
    values = [_ROMAN[letter] for letter in text]
    return sum(-v if v < following else v for v, following in zip(values, [*values[1:], 0], strict=True))


def number(text: str) -> int | float | None:
    """The number that a token starts with: ``1.500``, ``2,5``, ``XIX.``."""
    if found := _DECIMAL.match(text):
        whole = found[1].replace(".", "")
        return float(f"{whole}.{found[2]}") if found[2] else int(whole)
    letters = text.upper().rstrip(".")
    return roman(letters) if letters and not letters.strip("IVXLCDM") else None


def groups(text: str) -> list[int]:
    """The fields of a date or clock time in digits: ``1983/III/07``, ``18:43``."""
    return [int(group) if group.isdigit() else roman(group) for group in _GROUP.findall(text)]


def add_up(values: Iterable[float]) -> float:
    """Numerals in their written order: a power of a thousand multiplies the smaller ones before it."""
    terms: list[float] = []
    for value in values:
        if value in (10**3, 10**6, 10**9, 10**12):
            factor: float = 0
            while terms and terms[-1] < value:
                factor += terms.pop()
            value *= factor or 1
        terms.append(value)
    return sum(terms)
