"""What an expression says, apart from any context: its operations, sorted into their roles."""

from __future__ import annotations

from functools import lru_cache

from eustime_fst.grammar.do_lines import UNKNOWN, Argument
from eustime_fst.timex.operations import RANKS, UNITS, Operation

Length = tuple[Argument, str]

#: The unit in which a bare field repeats: a weekday comes every week.
_CYCLES = {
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

    seek: str | None = None
    lean: str | None = None
    anchor: str | None = None
    zone: str | None = None
    offset: str | None = None
    reach: str | None = None
    edge: str | None = None
    quant: str | None = None
    freq: str | None = None
    mod: str | None = None
    value: str | None = None
    #: The unit in which a SET comes round.
    period: str | None = None
    #: Its hour, if that may lie in either half of the day.
    open_hour: int | None = None
    #: DATE stands for TIME too, until the fold shows the grain.
    type = "DATE"

    def __init__(self, operations: tuple[Operation, ...], rule: str) -> None:
        self.operations, self.rule = operations, rule
        self.marks: set[Argument] = set()
        self.lengths: list[Length] = []
        steps = []
        for operation in operations:
            if operation[0] in ("set", "add", "nth"):
                steps.append(operation)
            elif operation[0] == "widen":
                steps.append((*operation, 0))
            else:
                self._take(operation)
        if self.lengths and not self.value:
            self.type, self.value = "SET" if self.type == "SET" else "DURATION", duration(self.lengths)
        #: The calendar operations, coarsest first.
        self.steps = sorted(steps, key=_rank)
        first = self.steps[0] if steps else ("", "")
        #: The unit that context must supply, for an expression that starts with a bare field.
        self.cycle = _CYCLES.get(str(first[1])) if first[0] == "set" else None
        if first[0] == "nth":
            self.cycle = "year" if first[1] == "month" else "month"
        self.is_absolute = first[0] == "set" and self.cycle is None and first[1] != "short-year"
        self.is_year = len(steps) == 1 and first[1] in ("year", "short-year") and self.type == "DATE"
        counts_from_now = first[0] == "add" or self.seek is not None or self.offset is not None
        #: It is counted from the day of writing, as "yesterday" and "next May" are.
        self.is_deictic = counts_from_now and not self.anchor and "generic" not in self.marks
        if self.type == "SET" and self.cycle:
            self.period = self.cycle
        elif not (self.quant or self.freq):
            self.period = None
        fields = {step[1]: step[2] for step in steps if step[0] == "set"}
        self.written_hour = int(fields.get("hour", 0))
        if 1 <= self.written_hour <= 12 and "part" not in fields and "settled" not in self.marks:
            self.open_hour = self.written_hour

    def _take(self, operation: Operation) -> None:
        name = operation[0]
        if name in _SETTINGS:
            setattr(self, str(name), str(operation[1]))
        elif name == "mark":
            self.marks.add(operation[1])
        elif name == "value":
            self.type, self.value = str(operation[1]), str(operation[2])
        elif name == "length":
            self.lengths.append((operation[1], str(operation[2])))
        elif name == "extend" and self.lengths:
            amount, unit = self.lengths[-1]
            if not isinstance(amount, str):
                self.lengths[-1] = (amount + float(operation[1]), unit)
        elif name == "scale" and self.lengths:
            amount, unit = self.lengths[-1]
            if not isinstance(amount, str):
                self.lengths[-1] = (amount * float(operation[1]), unit)
        elif name == "recur":
            self.type = "SET"
        elif name == "every":
            self.type, self.value = "SET", duration([(operation[1], str(operation[2]))])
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


def _rank(step: Operation) -> float:
    if step[0] == "widen":
        return RANKS["day"] + 0.5
    if step[0] == "nth":
        return RANKS["month"] + 0.5 if step[1] != "year" else RANKS["year"]
    return RANKS[str(step[1])]


def _amount(amount: Argument) -> str:
    return amount if isinstance(amount, str) else f"{amount:.6f}".rstrip("0").rstrip(".")


def duration(lengths: list[Length] | list[tuple[int, str]]) -> str:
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
