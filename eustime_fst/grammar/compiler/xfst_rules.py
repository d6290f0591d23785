"""Replace rules and restrictions with foma's meaning.

pyfoma's `$^rewrite` has no parallel rules and no context on one side each, and its wildcard matches the edge.
Here a word is spelt as steps: a copied symbol, or a replacement's pairs between brackets. Each condition of a
rule then forbids some strings of steps, and what is left is read back as a transducer.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from eustime_fst.grammar.compiler.toolkit import FST
from eustime_fst.grammar.compiler.xfst_operations import (
    EDGE,
    OPERATIONS,
    UNKNOWN,
    arcs_of,
    build,
    language,
    minus,
    tidy,
    upper,
)


class Step(NamedTuple):
    #: copy, edge, pair, close, or open and the number of a rule
    kind: str
    upper: str = ""
    lower: str = ""


class _Steps:
    """Gives each step a symbol, over an alphabet in which the unknown symbol is just one more."""

    def __init__(self, parts: Iterable[Any]) -> None:
        self.alphabet = {symbol for part in parts for symbol in part.alphabet} - {"", EDGE} | {UNKNOWN}
        self.names: dict[Step, str] = {}
        self.name(Step("edge", EDGE, EDGE))
        for symbol in self.alphabet:
            self.name(Step("copy", symbol, symbol))

    def name(self, step: Step) -> str:
        return self.names.setdefault(step, f"s{len(self.names)}")

    def _meant(self, symbol: str, fst: Any) -> set[str]:
        return self.alphabet - fst.alphabet | {UNKNOWN} if symbol == UNKNOWN else {symbol}

    def one_of(self, *kinds: str) -> Any:
        return self.one(name for step, name in self.names.items() if step.kind.startswith(kinds))

    def one(self, names: Iterable[str]) -> Any:
        return build(0, [(0, (name,), 1) for name in names], [1], self.names.values())

    def pairs(self, change: Any) -> Any:
        arcs = [
            (source, (self.name(Step("pair", a, b)),), target)
            for source, label, target in arcs_of(change)
            for a in self._meant(label[0], change)
            for b in (self._meant(label[1], change) if len(label) > 1 else [a])
        ]
        return build(change.initialstate, arcs, change.finalstates, self.names.values())

    def spelling(self, strings: Any, side: str) -> Any:
        """The steps whose upper ("u") or lower side is one of the strings."""
        by_symbol: dict[str, list[str]] = {}
        for step, name in self.names.items():
            by_symbol.setdefault(step.upper if side == "u" else step.lower, []).append(name)
        arcs = [(state, (name,), state) for state in strings.states for name in by_symbol.get("", ())]
        for source, label, target in arcs_of(strings):
            for symbol in self._meant(label[0], strings):
                arcs += [(source, (name,), target) for name in by_symbol.get(symbol, ())]
        return build(strings.initialstate, arcs, strings.finalstates, self.names.values())

    def transducer(self, words: Any) -> Any:
        labels = {name: ("",) if step.kind == "edge" else step[1:] for step, name in self.names.items()}
        arcs = [(source, labels[label[0]], target) for source, label, target in arcs_of(words)]
        return build(words.initialstate, arcs, words.finalstates, self.alphabet | {EDGE})


def _strings(expression: str, names: dict[str, Any]) -> Any:
    return FST.re(expression, names, OPERATIONS)


def _word(fst: Any) -> str:
    """pyfoma passes only transducers to a function, so a setting comes as one symbol."""
    return str(arcs_of(fst)[0][1][0])


_NO_CONTEXT = ("$^minus($any*, $before) $own $any*", "$any* $own $pair* $close $^minus($any*, $after)")
_MISSED = "$before $^both($old, $copy+) $after"
_EARLIER = "$before $^both($old, $copy $any*) $after"
#: What else each kind of arrow forbids: a match that was passed over for the one that was taken.
_FORBIDDEN = {
    "optional": (),
    "all": (_MISSED,),
    "longest": (_EARLIER, "$before $^both($old, $open $pair* $close $any* $read) $after"),
    "shortest": (
        _EARLIER,
        "$before $^both($old, $open $pair*) $^both($after, $pair* $^both($pair, $read) $any*)",
    ),
}
_NOT_INSERTED = (
    "$^both($before, $any* ($copy | $edge | $filled)) $^both($after, ($copy | $edge | $filled) $any*)"
)


def replace(*arguments: Any) -> Any:
    """Rules in parallel. Each is five arguments: arrow, sides, change, left context and right context."""
    rules = [
        (_word(mode), _word(sides), tidy(change), language(left), language(right))
        for mode, sides, change, left, right in zip(*[iter(arguments)] * 5, strict=True)
    ]
    if any(EDGE in label for rule in rules for _, label, _ in arcs_of(rule[2])):
        raise ValueError(".#. can stand only in a context")
    steps = _Steps(part for rule in rules for part in rule[2:])
    changes = {f"change{n}": steps.pairs(rule[2]) for n, rule in enumerate(rules)}
    opens = [steps.name(Step(f"open{n}")) for n in range(len(rules))]
    steps.name(Step("close"))
    names = {kind: steps.one_of(kind) for kind in ("copy", "edge", "pair", "open", "close")}
    names["any"] = steps.one_of("")
    names["read"] = steps.one(name for step, name in steps.names.items() if step.upper)
    names["filled"] = _strings("$open $^both($pair*, $any* $read $any*) $close", names)
    names["gap"] = _strings("$open $^minus($pair, $read)* $close", names)
    replaced = " | ".join(f"'{name}' $change{n} $close" for n, name in enumerate(opens))
    words = _strings(f"$^minus($edge ($copy | {replaced})* $edge, $any* $gap $gap $any*)", names | changes)
    for name, (mode, sides, change, left, right) in zip(opens, rules, strict=True):
        old = upper(change)
        names |= {"own": steps.one([name]), "old": steps.spelling(old, "u")}
        names["before"] = _strings("$any* $x", names | {"x": steps.spelling(left, sides[0])})
        names["after"] = _strings("$x $any*", names | {"x": steps.spelling(right, sides[1])})
        inserts = old.initialstate in old.finalstates and mode != "optional"
        for forbidden in (*_NO_CONTEXT, *((_NOT_INSERTED,) if inserts else _FORBIDDEN[mode])):
            words = minus(words, _strings(forbidden, names))
    return steps.transducer(words)


def restricted(centre: Any, *contexts: Any) -> Any:
    """The words in which each `centre` has one of the contexts, given as left, right, left, right."""
    parts = [language(part) for part in (centre, *contexts)]
    steps = _Steps(parts)
    names = {f"p{n}": steps.spelling(part, "u") for n, part in enumerate(parts)}
    names |= {"any": steps.one_of(""), "copy": steps.one_of("copy"), "edge": steps.one_of("edge")}
    allowed = " | ".join(f"$any* $p{n} 'mark' $any* 'mark' $p{n + 1} $any*" for n in range(1, len(parts), 2))
    marked = _strings(f"$^minus($any+ 'mark' $p0 'mark' $any+, {allowed})", names)
    words = minus(_strings("$edge $copy* $edge", names), marked.map_labels({"mark": ""}))
    return steps.transducer(words)


FUNCTIONS = {*OPERATIONS, replace, restricted}
