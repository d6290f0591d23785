"""What an expression says, apart from any context: its operations, sorted into their roles."""

from __future__ import annotations

from functools import lru_cache

from eustime_fst.grammar.do_lines import UNKNOWN, Argument
from eustime_fst.timex.operations import RANKS, UNITS, Operation

Length = tuple[Argument, str]

#: The unit in which a bare field repeats: a weekday comes every week.
_CYCLES: dict[Argument, str] = {
    "half": "year", "quarter": "year", "period": "year", "month": "year", "week": "year",
    "weekend": "week", "weekday": "week", "day": "month",
    "part": "day", "hour": "day", "minute": "day", "second": "day",
}  # fmt: skip
_UNIT_ORDER = tuple(UNITS)
_SETTINGS = ("seek", "lean", "anchor", "zone", "offset", "reach", "edge", "quant", "freq", "mod")
_NUMBERED = ("millennium", "century", "decade", "short-decade", "year", "short-year", "day", "hour")
_MILLION = 10**6


class Meaning:
    """Built once for each wording, and never changed afterwards."""

    __slots__ = (
        "anchor", "cycle", "edge", "freq", "is_absolute", "is_deictic", "is_year", "lean", "lengths", "marks",
        "mod", "offset", "open_hour", "operations", "period", "quant", "reach", "rule", "seek", "steps",
        "type", "value", "written_hour", "zone",
    )  # fmt: skip
    seek: str | None
    lean: str | None
    anchor: str | None
    zone: str | None
    offset: str | None
    reach: str | None
    edge: str | None
    quant: str | None
    freq: str | None
    mod: str | None
    value: str | None
    #: The unit in which a SET comes round.
    period: str | None
    marks: tuple[Argument, ...]
    lengths: tuple[Length, ...]

    def __init__(self, operations: tuple[Operation, ...], rule: str) -> None:
        self.operations, self.rule = operations, rule
        self.seek = self.lean = self.anchor = self.zone = self.offset = self.reach = self.edge = None
        self.quant = self.freq = self.mod = self.value = self.period = None
        self.marks = self.lengths = ()
        #: DATE stands for TIME too, until the fold shows the grain.
        self.type = "DATE"
        steps: list[Operation] = []
        for operation in operations:
            if operation[0] in ("set", "add", "nth"):
                steps.append(operation)
            elif operation[0] == "widen":
                steps.append((*operation, 0))
            else:
                self._take(operation)
        if self.lengths and not self.value:
            self.type, self.value = "SET" if self.type == "SET" else "DURATION", duration(self.lengths)
        if len(steps) > 1:
            steps.sort(key=_rank)
        #: The calendar operations, coarsest first.
        self.steps = tuple(steps)
        name, field, _ = steps[0] if steps else ("", "", 0)
        #: The unit that context must supply, for an expression that starts with a bare field.
        self.cycle = _CYCLES.get(field) if name == "set" else None
        if name == "nth":
            self.cycle = "year" if field == "month" else "month"
        self.is_absolute = name == "set" and self.cycle is None and field != "short-year"
        self.is_year = len(steps) == 1 and field in ("year", "short-year") and self.type == "DATE"
        counts_from_now = name == "add" or self.seek is not None or self.offset is not None
        #: It is counted from the day of writing, as "yesterday" and "next May" are.
        self.is_deictic = counts_from_now and not self.anchor and "generic" not in self.marks
        if self.type == "SET" and self.cycle:
            self.period = self.cycle
        elif not (self.quant or self.freq):
            self.period = None
        hour, is_settled = 0, "settled" in self.marks
        for name, field, number in steps:
            if name == "set" and field == "hour":
                hour = int(number)
            elif name == "set" and field == "part":
                is_settled = True
        self.written_hour = hour
        #: Its hour, if that may lie in either half of the day.
        self.open_hour = hour if 1 <= hour <= 12 and not is_settled else None

    def _take(self, operation: Operation) -> None:
        name = operation[0]
        if name in _SETTINGS:
            setattr(self, str(name), str(operation[1]))
        elif name == "mark":
            self.marks += (operation[1],)
        elif name == "value":
            self.type, self.value = str(operation[1]), str(operation[2])
        elif name == "length":
            self.lengths += ((operation[1], str(operation[2])),)
        elif name in ("extend", "scale") and self.lengths:
            (amount, unit), by = self.lengths[-1], float(operation[1])
            if not isinstance(amount, str):
                self.lengths = (*self.lengths[:-1], (amount + by if name == "extend" else amount * by, unit))
        elif name == "recur":
            self.type = "SET"
        elif name == "every":
            self.type, self.value = "SET", duration(((operation[1], str(operation[2])),))
            self.period = str(operation[2])
        elif name == "freq-length":
            self.freq = f"{_amount(operation[1])}{UNITS[str(operation[2])].lstrip('T')}"

    def extended(self, operations: tuple[Operation, ...]) -> Meaning:
        return meaning_of(self.operations + operations, self.rule)

    def at_hour(self, hour: int) -> Meaning:
        """The same, with this hour of the 24-hour clock."""
        kept = (o for o in self.operations if o[:2] not in (("set", "hour"), ("mark", "dial")))
        return meaning_of((*kept, ("set", "hour", hour), ("mark", "settled")), self.rule)

    def renumbered(self, number: Argument, follows: bool) -> Meaning:
        """The meaning of a bare number that stands beside this expression in a range or a list."""
        operations = [operation for operation in self.operations if operation[0] != "mod"]
        for index in reversed(range(len(operations))):
            name, *arguments = operations[index]
            if name == "length":
                # In "2 to 3 million years" the multiplier is written once.
                if not isinstance(arguments[0], str) and float(number) < 10_000 and arguments[0] >= _MILLION:
                    number = float(number) * _MILLION
                operations[index] = (name, number, arguments[1])
                break
            if name == "set" and arguments[0] in _NUMBERED:
                field = arguments[0]
                if field == "year" and "bc" not in self.marks and float(number) < 100 < float(arguments[1]):
                    number = int(arguments[1]) // 100 * 100 + int(number)
                    number += 100 if follows and number < int(arguments[1]) else 0
                # After a date, the number takes its month from that date's value, and may roll over.
                is_led = follows and field == "day"
                later = [o for o in operations[index:] if o[0] != name and not (is_led and o[0] == "seek")]
                operations = [*([] if is_led else operations[:index]), (name, field, number), *later]
                break
        return meaning_of(tuple(operations), self.rule)


#: Wordings that say the same share one meaning, and so share what is remembered about it.
meaning_of = lru_cache(maxsize=20_000)(Meaning)


@lru_cache(maxsize=4096)
def _rank(step: Operation) -> float:
    if step[0] == "widen":
        return RANKS["day"] + 0.5
    if step[0] == "nth":
        return RANKS["month"] + 0.5 if step[1] != "year" else RANKS["year"]
    return RANKS[str(step[1])]


def _amount(amount: Argument) -> str:
    return amount if isinstance(amount, str) else f"{amount:.6f}".rstrip("0").rstrip(".")


@lru_cache(maxsize=4096)
def duration(lengths: tuple[Length, ...]) -> str:
    """Amounts of units in TimeML's notation, each in the unit that the text gave."""
    totals: dict[str, Argument] = {}
    for amount, unit in lengths:
        before = totals.get(unit, 0)
        totals[unit] = UNKNOWN if isinstance(amount, str) or isinstance(before, str) else before + amount
    days = clock = ""
    for unit in sorted(totals, key=_UNIT_ORDER.index):
        code = UNITS[unit]
        if code[0] == "T":
            clock += _amount(totals[unit]) + code[1:]
        else:
            days += _amount(totals[unit]) + code
    return f"P{days}T{clock}" if clock else f"P{days}"
