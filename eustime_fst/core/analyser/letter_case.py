"""Gives a standard spelling the letter case of the word that it stands for."""

from __future__ import annotations


def in_case_of(written: str, standard: str) -> str:
    if written.islower():
        return standard.lower()
    if written.isupper() and len(written) > 1:
        return standard.upper()
    if 0 < written.count("-") == standard.count("-"):
        return "-".join(map(in_case_of, written.split("-"), standard.split("-")))
    return standard[:1].upper() + standard[1:] if written[:1].isupper() else standard
