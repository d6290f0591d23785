"""Reads the sections of a `.twol` file. Names stay as they are written."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import permutations, product
from pathlib import Path
from typing import NamedTuple

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiler.morphology.twolc.tokens import HASH, SECTIONS, Term, Token, read_tokens
from eustime_fst.grammar.compiler.rule_files import Line

#: The second spelling goes with a centre in `<[ ]>`.
ARROWS = {"=>": "=>", "<=": "<=", "<=>": "<=>", "/<=": "/<="}
ARROWS |= {arrow.replace("=", "=="): arrow for arrow in ARROWS}
_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_PREFIXES = ("~", "\\", "$", "$.")
MOST_REPEATS, MOST_CASES, DEEPEST = 64, 5000, 60


class Node(NamedTuple):
    """An operator as it is written, or " " for a sequence, and its operands."""

    operator: str
    parts: tuple[Node | Term, ...]


Expression = Node | Term
Context = tuple[Expression, Expression]
ANYWHERE: Context = (Node(" ", ()), Node(" ", ()))


@dataclass
class Names:
    sets: dict[str, list[str]] = field(default_factory=dict)
    definitions: dict[str, Expression] = field(default_factory=dict)


@dataclass(eq=False)
class Rule:
    name: str
    line: Line
    centre: list[Term]
    #: Whether the centre is in `<[ ]>`, so that `<=` asks for any one of its pairs and not for each.
    is_choice: bool
    arrow: str
    contexts: list[Context]
    exceptions: list[Context]
    #: The values of the variables, for each rule that a `where` clause stands for.
    cases: list[dict[str, str]]
    names: Names


@dataclass
class Source:
    line: Line
    comments: list[Line]
    alphabet: list[Term] = field(default_factory=list)
    diacritics: list[str] = field(default_factory=list)
    names: Names = field(default_factory=Names)
    rules: list[Rule] = field(default_factory=list)


def parse(path: Path, known: Names | None = None) -> Source:
    """The `known` names need no declaration. The file may give them other meanings."""
    return _Parser(path, known or Names()).source()


class _Parser:
    def __init__(self, path: Path, known: Names) -> None:
        self.tokens, comments = read_tokens(path)
        self.at = self.depth = 0
        self.names = Names(dict(known.sets), dict(known.definitions))
        self.result = Source(self.tokens[0].line, comments, names=self.names)
        self.declared: dict[str, Line] = {}

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.at += 1
        return self.tokens[self.at - 1]

    def expect(self, what: str, *kinds: str) -> Token:
        if token := self.take(*kinds):
            return token
        raise self.unexpected(what)

    def unexpected(self, what: str) -> GrammarError:
        kind, line, _ = self.next
        found = {"end": "the end of the file", "name": f'"{line.text}"'}.get(kind, line.text)
        is_special = len(kind) == 1 and kind in "+-{}*/"
        hint = f"; write %{kind} for the character" if is_special else ""
        if kind == "term":
            hint = near_miss(line.text, SECTIONS)
        return line.error(f"expected {what}, not {found}{hint}")

    def source(self) -> Source:
        if self.take("Alphabet"):
            while self.next.kind == "term":
                self.result.alphabet.append(term := self.term())
                if term.upper is None or term.lower is None:
                    raise term.line.error("the alphabet lists symbols and whole pairs, such as a or a:b")
            self.expect("a symbol, or ; to end the alphabet", ";")
        if self.take("Diacritics"):
            self.result.diacritics = self.symbols(";")
        if self.take("Rule-variables"):
            self.symbols(";")
        if self.take("Sets"):
            while self.next.kind == "term":
                name = self.new_name()
                self.names.definitions.pop(name, None)
                members = (self.names.sets.get(symbol, [symbol]) for symbol in self.symbols(";"))
                self.names.sets[name] = ["#" if s == HASH else s for some in members for s in some]
        if self.take("Definitions"):
            while self.next.kind == "term":
                name = self.new_name()
                self.names.sets.pop(name, None)
                self.names.definitions[name] = self.expression()
                self.expect("; to end the definition", ";")
        if self.next.kind != "end":
            self.expect(f"a section (in the order {', '.join(SECTIONS)})", "Rules")
        while self.next.kind != "end":
            self.result.rules.append(self.rule())
        return self.result

    def term(self, what: str = "a symbol") -> Term:
        term = self.expect(what, "term").term
        assert term is not None
        return term

    def symbol(self) -> str:
        term = self.term()
        if not term.alone or term.upper is None:
            raise term.line.error(f"expected a single symbol or name, not {term.line.text}")
        return term.upper

    def symbols(self, closer: str) -> list[str]:
        found = []
        while self.next.kind == "term":
            found.append(self.symbol())
        self.expect(f"a symbol or {closer}", closer)
        return found

    def new_name(self) -> str:
        line, name = self.next.line, self.symbol()
        if not self.take("="):
            raise line.error(f"expected = after {line.text}{near_miss(line.text, SECTIONS)}")
        if (first := self.declared.setdefault(name, line)) is not line:
            raise line.error(f"{name} is defined twice: first on line {first.number}")
        return name

    def rule(self) -> Rule:
        line = self.expect("a rule's name in double quotes", "name").line
        opener = self.take("[", "<[")
        centre: list[Term] = []
        while not centre or self.take("|"):
            centre.append(self.term("the pair that the rule is about"))
        if opener:
            closer = "]" if opener.kind == "[" else "]>"
            self.expect(f"| or {closer} (a centre is one pair, or a choice of pairs)", closer)
        arrow = ARROWS[self.expect("one of =>, <=, <=> and /<=", *ARROWS).kind]
        contexts = self.contexts()
        exceptions = self.contexts() if self.take("except") else []
        cases = self.cases() if self.take("where") else [{}]
        is_choice = opener is not None and opener.kind == "<["
        return Rule(line.text, line, centre, is_choice, arrow, contexts, exceptions, cases, self.names)

    def contexts(self) -> list[Context]:
        found: list[Context] = []
        while not found or self.next.kind not in ("name", "except", "where", "end"):
            left = self.expression()
            self.expect("a context, with _ for the place of the pair", "_")
            found.append((left, self.expression()))
            self.expect("; to end the context", ";")
        return found

    def cases(self) -> list[dict[str, str]]:
        cases: list[dict[str, str]] = [{}]
        seen: set[str] = set()
        while not seen or self.take("and"):
            line = self.next.line
            values: dict[str, list[str]] = {}
            while not values or self.next.kind == "term":
                place, name = self.next.line, self.symbol()
                if name in seen:
                    raise place.error(f"the variable {name} is given twice")
                seen.add(name)
                self.expect("in", "in")
                values[name] = self.values()
            mode = self.take("matched", "mixed", "freely")
            rows, cases, before = _combinations(values, mode.kind if mode else "freely", line), [], cases
            for row in rows:
                cases += [case | dict(zip(values, row, strict=True)) for case in before]
                if len(cases) > MOST_CASES:
                    raise line.error(f"these variables stand for more than {MOST_CASES} rules")
            if not cases:
                raise line.error("these variables have no values to take")
        self.expect("matched, mixed, freely or ;", ";")
        return cases

    def values(self) -> list[str]:
        if self.take("("):
            return [s for name in self.symbols(")") for s in self.names.sets.get(name, [name])]
        line, name = self.next.line, self.symbol()
        if name not in self.names.sets:
            raise line.error(f"the set {name} is not defined{near_miss(name, self.names.sets)}")
        return self.names.sets[name]

    def expression(self) -> Expression:
        """As in hfst-twolc, the four binary operators bind alike, and less tightly than a sequence."""
        left = self.sequence()
        while token := self.take("|", "&", "-", "/"):
            right = self.sequence()
            if not left.parts or not right.parts:
                hint = f"; write %{token.kind} for the character"
                raise token.line.error(f"{token.kind} needs an expression on each side{hint}")
            is_longer = token.kind == left.operator == "|"
            left = Node(token.kind, (*left.parts, right) if is_longer else (left, right))
        return left

    def sequence(self) -> Node:
        parts = []
        while self.next.kind in ("term", *_CLOSERS, *_PREFIXES):
            part = self.operand()
            while self.next.kind in ("*", "+") or self.next.kind[0] == "^":
                kind, line, _ = self.expect("", self.next.kind)
                counts = [int(count) for count in kind[1:].split(",") if count] or [0]
                if not counts[0] <= counts[-1] <= MOST_REPEATS:
                    raise line.error(f"the counts must rise, and be {MOST_REPEATS} at most")
                part = Node(kind, (part,))
            parts.append(part)
        return Node(" ", tuple(parts))

    def operand(self) -> Expression:
        token = self.take(*_CLOSERS, *_PREFIXES)
        if token is None:
            return self.term("a symbol or a bracket")
        self.depth += 1
        if self.depth > DEEPEST:
            raise token.line.error("this expression is nested too deeply")
        if token.kind in _PREFIXES:
            inner = self.operand()
        else:
            inner, closer = self.expression(), _CLOSERS[token.kind]
            self.expect(f"{closer} to close the {token.kind} of line {token.line.number}", closer)
        self.depth -= 1
        return Node(" " if token.kind in "[{" else token.kind, (inner,))


def _combinations(values: dict[str, list[str]], mode: str, line: Line) -> Iterator[tuple[str, ...]]:
    lists = list(values.values())
    if mode == "freely":
        return product(*lists)
    if mode == "mixed":  # no two variables take the values at the same place of their lists
        places = permutations(range(max(map(len, lists))), len(lists))
        rows = (list(zip(lists, row, strict=True)) for row in places)
        return (tuple(own[at] for own, at in row) for row in rows if all(at < len(own) for own, at in row))
    if len(set(map(len, lists))) > 1:
        raise line.error("matched variables need lists of the same length")
    return zip(*lists, strict=True)
