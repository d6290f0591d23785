"""A tally of changes, written for a reader or for a program."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

from eustime_fst.model import Record
from eustime_fst.workbench.comparing.changes import arrow
from eustime_fst.workbench.comparing.excerpts import Example
from eustime_fst.workbench.comparing.tally import Kind, Tally
from eustime_fst.workbench.text_columns import aligned


def pretty(tally: Tally, layers: Sequence[str], top: int | None, colour: bool = False) -> Iterator[str]:
    """`top` is how many groups of each kind are shown; None is all."""
    found = ", ".join(f"{tally.totals[layer]:,} {layer}" for layer in layers)
    if not tally.kinds:
        yield f"No changes in {found}."
        return
    yield f"{_counted(tally.changes, 'change')}. The base has {found}."
    yield ""
    kinds, width = tally.in_order(), len(f"{tally.changes:,}")
    rows = []
    for layer, ours in groupby(kinds, key=lambda row: row[0]):
        for number, (_, name, kind) in enumerate(ours):
            what, group = kind.commonest()[0]
            share = "all" if group.count == kind.count else f"{group.count:,}"
            rows.append(("" if number else layer, name, f"{kind.count:>{width},}", f"{share}: {what}"))
    yield from aligned(rows)
    for layer, name, kind in kinds:
        heading = f"{layer}: {name} ({kind.count:,})"
        yield from ("", f"\x1b[1m{heading}\x1b[0m" if colour else heading)
        yield from _groups(kind, top, colour)


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _groups(kind: Kind, top: int | None, colour: bool) -> Iterator[str]:
    shown, more = kind.commonest()[:top], "" if kind.exact else "+"
    width = len(f"{shown[0][1].count:,}")
    indent = " " * (width + len(more) + 6)
    opening, closing = ("\x1b[1;36m", "\x1b[0m") if colour else "[]"
    for what, group in shown:
        yield f"  {group.count:>{width},}{more}  {what}"
        for source, parts, old, new in group.examples:
            marked = (f"{opening}{part}{closing}" if at % 2 else part for at, part in enumerate(parts))
            yield f"{indent}{''.join(marked)}  ({source})"
            detail = arrow(old, new) if old and new else f"+ {new}" if new else f"- {old}" if old else what
            if what not in (detail, arrow(old, new)):
                yield f"{indent}  {detail}"
    if rest := kind.count - sum(group.count for _, group in shown):
        others = _counted(len(kind.groups) - len(shown), "other group") if kind.exact else "other groups"
        yield f"  and {rest:,} in {others}"


def jsonl(tally: Tally, top: int | None) -> Iterator[str]:
    """The totals, then a record for each kind."""
    yield json.dumps({"changes": tally.changes, "base": tally.totals})
    for layer, name, kind in tally.in_order():
        groups = [
            {"what": what, "count": group.count, "examples": list(map(_record, group.examples))}
            for what, group in kind.commonest()[:top]
        ]
        record = {"layer": layer, "kind": name, "count": kind.count, "exact": kind.exact, "groups": groups}
        yield json.dumps(record, ensure_ascii=False)


def _record(example: Example) -> Record:
    source, parts, old, new = example
    ends = list(accumulate(map(len, parts)))
    spans = list(zip(ends[::2], ends[1::2], strict=False))
    return {"source": source, "text": "".join(parts), "spans": spans, "old": old, "new": new}
