"""Scores and mismatches, as a table or as JSON Lines."""

from __future__ import annotations

import json
from collections.abc import Iterator

from eustime_fst.evaluation.scores import Scores


def jsonl(path: str, scores: Scores, errors: bool) -> Iterator[str]:
    mismatches = [{"record": "mismatch"} | item._asdict() for item in scores.mismatches] if errors else []
    for record in mismatches + [{"record": "score", "path": path} | record for record in scores.records()]:
        yield json.dumps(record, ensure_ascii=False)


def pretty(path: str, scores: Scores, errors: bool) -> Iterator[str]:
    for item in scores.mismatches if errors else ():
        place = f"{item.path}:{item.line}" if item.line else f"{item.path}: {item.id}"
        fault = f"found {item.found}, not {item.gold}"
        if item.gold is None or item.found is None:
            fault = f"spurious {item.found}" if item.gold is None else f"missed {item.gold}"
        yield " ".join(f"{place}: {item.measure}: {fault}".split()) + (
            f" | {item.context}" if item.context else ""
        )
    yield path
    yield f"  {'measure':<20}{'precision':>10}{'recall':>8}{'F1':>8}{'gold':>8}"
    for record in scores.records():
        precision, recall, f1 = (
            "-" if record[k] is None else f"{record[k]:.2f}" for k in ("precision", "recall", "f1")
        )
        yield f"  {record['measure']:<20}{precision:>10}{recall:>8}{f1:>8}{record['gold']:>8}"
