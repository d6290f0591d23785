"""EusTimeML's values as those that TempEval-3's schema allows. docs/output.md has the table."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from eustime_fst.model import Doc, Event, Link, Timex

_YEAR, _FIELD, _DAY_PART = "[0-9X]{1,4}", "-[0-9X]{1,2}", "MO|MI|AF|EV|NI|DT"
_POINT = re.compile(
    f"(BC|-)?{_YEAR}({_FIELD}){{0,2}}"
    f"|({_YEAR}{_FIELD}{_FIELD})?T([0-9X]{{2}}(:[0-9X]{{2}}){{0,2}}Z?|{_DAY_PART})"
    f"|{_YEAR}-W[0-9X]{{1,2}}(-WE|-[1-7X](T([0-9]{{2}}(:[0-9]{{2}}){{0,2}}Z?|{_DAY_PART}))?)?"
    f"|{_YEAR}-(SP|SU|FA|WI|H[12X]|[QT][1-4X])"
    "|(PAST|PRESENT|FUTURE)_REF"
)
_ZONED = re.compile(r"(.*T[0-9X:]+)([+-])([0-9]{1,2}):?([0-9]{2})?")
_RENAMED = {"-AU": "-FA", "TGA": "TMO", "-WD": "-X", "FY": ""}

#: The schema's units in their order. Those of the clock have a T before them.
_UNITS = ("ML", "C", "DE", "Y", "Q", "M", "W", "D", "TH", "TM", "TS")
#: A unit that it lacks, as so many of one that it has; None where the length is not fixed.
_CONVERTED: dict[str, tuple[int | None, str]] = {
    "ME": (1, "ML"), "CE": (1, "C"), "FY": (1, "Y"), "H": (6, "M"), "WE": (2, "D"), "WD": (1, "D"),
    **dict.fromkeys(("SP", "SU", "AU", "FA", "WI"), (1, "Q")),
    **dict.fromkeys(("NI", "DT", "TNI", "TDT"), (1, "D")),
    **{clock + part: (None, "TH") for part in ("MO", "MI", "AF", "EV", "GA") for clock in ("", "T")},
}  # fmt: skip

_FREQUENCY = re.compile("([0-9]+|X)([CYXWDHS]|SP|SU|FA|WI)")
_MODS = (
    "BEFORE", "AFTER", "ON_OR_BEFORE", "ON_OR_AFTER", "LESS_THAN", "MORE_THAN",
    "EQUAL_OR_LESS", "EQUAL_OR_MORE", "START", "MID", "END", "APPROX",
)  # fmt: skip
_ASPECTS = {"PERFECT": "PERFECTIVE", "-PERFECT": "IMPERFECTIVE", "FUTURE": "NONE"}


@lru_cache(maxsize=1 << 14)
def strict_value(value: str) -> str:
    """The nearest value that the schema allows. What it cannot say is left out."""
    if _POINT.fullmatch(value):
        return value
    if value.startswith("P"):
        return _duration(value)
    if zoned := _ZONED.fullmatch(value):
        value = _universal(*zoned.groups("0"))
    for ours, theirs in _RENAMED.items():
        value = value.replace(ours, theirs)
    for end in [len(value), *reversed([found.start() for found in re.finditer("[-T:.]", value)])]:
        if _POINT.fullmatch(value[:end]):
            return value[:end]
    return "PAST_REF" if value.startswith("BC") else "XXXX-XX-XX"


def _universal(moment: str, sign: str, hours: str, minutes: str) -> str:
    """The one zone is UTC. A moment that is partly unknown cannot be moved there, and stays local."""
    try:
        moved = datetime.fromisoformat(moment) - timedelta(
            minutes=int(sign + "1") * (int(hours) * 60 + int(minutes))
        )
    except (ValueError, OverflowError):
        return moment
    return moved.isoformat(timespec="seconds" if moment.count(":") > 1 else "minutes") + "Z"


def _duration(value: str) -> str:
    days, *clock = re.split("(?<!D)T|(?<=[0-9X]D)T", value[1:], maxsplit=1)
    amounts: dict[str, Decimal | None] = {}

    def add(amount: Decimal | None, times: int | None, unit: str) -> None:
        before = amounts.get(unit, Decimal(0))
        amounts[unit] = None if amount is None or times is None or before is None else before + amount * times

    for prefix, part in zip(("", "T"), (days, *clock), strict=False):
        for number, unit in re.findall("([-0-9.X]+)([A-WYZ]+)", part):
            amount = Decimal(number) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", number) else None
            add(amount, *_CONVERTED.get(prefix + unit, (1, prefix + unit)))
    if "W" in amounts and len(amounts) > 1:  # weeks stand alone
        add(amounts.pop("W"), 7, "D")
    if not amounts or not amounts.keys() <= set(_UNITS):
        return "PXX"
    written = "P"
    for unit in sorted(amounts, key=_UNITS.index):
        written += "T" * (unit[0] == "T" and "T" not in written)
        written += ("X" if amounts[unit] is None else f"{amounts[unit]:f}") + unit.removeprefix("T")
    return written


def strict_timex(timex: Timex) -> Timex:
    freq = timex.freq and timex.freq + "X" * (timex.freq.isdigit() or timex.freq == "X")
    return replace(
        timex,
        value=strict_value(timex.value),
        mod=timex.mod if timex.mod in _MODS else None,
        freq=freq if freq and _FREQUENCY.fullmatch(freq) else None,
        invalid=False,
    )


def strict_grammar(event: Event) -> tuple[str, str, str]:
    """An event's part of speech, tense and aspect."""
    tense = "FUTURE" if (event.tense, event.aspect) == ("PRESENT", "FUTURE") else event.tense
    return (
        "OTHER" if event.pos == "ADVERB" else event.pos,
        "NONE" if tense == "HYPOTHETICAL" else tense,
        _ASPECTS.get(event.aspect, event.aspect),
    )


def strict_link(link: Link) -> Link:
    return (
        Link(link.kind, link.target, link.source, "DURING", link.signal)
        if link.relation == "MEASURE"
        else link
    )


def is_eustimeml(doc: Doc) -> bool:
    """Whether it has an event or a link with a value that only EusTimeML allows."""
    return any(
        strict_grammar(event) != (event.pos, event.tense, event.aspect) for event in doc.events
    ) or any(link.relation == "MEASURE" for link in doc.links)


def make_strict(doc: Doc) -> None:
    doc.timex, doc.links = list(map(strict_timex, doc.timex)), list(map(strict_link, doc.links))
    for event in doc.events:
        event.pos, event.tense, event.aspect = strict_grammar(event)
