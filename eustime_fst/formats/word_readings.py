"""The layouts in which `analyze` and `generate` answer a word."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable

from eustime_fst.decoding.graphemes import padded, width
from eustime_fst.model import Reading


def lookup_entry(word: str, answers: Iterable[str]) -> str:
    """As flookup writes it."""
    return "".join(f"{word}\t{answer}\n" for answer in dict.fromkeys(answers) or ["+?"]) + "\n"


def _lookup(word: str, readings: list[Reading]) -> str:
    return lookup_entry(word, (reading.analysis for reading in readings))


def _jsonl(word: str, readings: list[Reading]) -> str:
    record = {"form": word, "readings": [reading.to_dict() for reading in readings]}
    return json.dumps(record, ensure_ascii=False) + "\n"


def _pretty(word: str, readings: list[Reading]) -> str:
    rows = [
        (
            r.lemma,
            r.upos,
            "-".join(r.morphs),
            r.analysis,
            "" if r.layer == "standard" else r.layer,
            r.standard or "",
        )
        for r in readings
    ]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(padded, row, widths)).rstrip() for row in rows] or ["(no reading)"]
    return "".join([f"{word}\n", *(f"  {line}\n" for line in lines)])


LAYOUTS: dict[str, Callable[[str, list[Reading]], str]] = {
    "pretty": _pretty,
    "lookup": _lookup,
    "jsonl": _jsonl,
    "json": _jsonl,
}
