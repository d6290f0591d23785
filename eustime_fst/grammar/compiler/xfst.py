"""Translates xfst's regular expressions, as foma and HFST read them, to pyfoma's.

The result is text, so `RegexCompiler` remembers it, and either notation can use the other's definitions.
What pyfoma lacks or means otherwise is a call to a function of xfst_operations.py.
"""

from __future__ import annotations

import re
from collections.abc import Container, Mapping

from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.xfst_tokens import ANY, Token, tokenise

_ALL = f"({ANY}*)"
_ARROWS = {"->": "all", "(->)": "optional", "@->": "longest", "@>": "shortest"}
#: The side on which the left and the right context are looked for.
_SIDES = {"||": "uu", "//": "lu", "\\\\": "ul", "\\/": "ll"}
_STARTS = ("operand", "[", "(", "?", ".#.", "~", "\\", "$", "$.", "$?")
_UPPER, _LOWER = "$^upper({0})", "$^lower({0})"
_POSTFIX = {
    "*": "({0}*)", "+": "({0}+)", ".u": _UPPER, ".1": _UPPER, ".l": _LOWER, ".2": _LOWER,
    ".i": "$^invert({0})", ".r": "$^reverse($^tidy({0}))",
}  # fmt: skip
_PREFIX = {
    "~": f"$^minus({_ALL}, $^language({{0}}))",
    "$": f"({_ALL} {{0}} {_ALL})",
    "$.": "$^once({0})",
    "$?": f"($^once({{0}}) | $^minus({_ALL}, ({_ALL} {{0}} {_ALL})))",
}
_BOOLEAN = {
    "&": "$^both({0}, {1})",
    "-": "$^minus({0}, {1})",
    ".P.": f"({{0}} | $^composed($^minus({_ALL}, $^upper({{0}})), {{1}}))",
    ".p.": f"({{0}} | $^composed({{1}}, $^minus({_ALL}, $^lower({{0}}))))",
}
MOST_REPEATS = 200


def translate(line: Line, definitions: Mapping[str, str], symbols: Container[str] = ()) -> str:
    """`definitions` hold pyfoma's text. `{E}` is refused if it is among `symbols`, as it means the letter."""
    parser = _Parser(line, tokenise(line, definitions, symbols))
    try:
        text = parser.expression()
    except RecursionError:
        raise line.error("this expression is nested too deeply") from None
    parser.expect("", "an operator or the end of the expression")
    return text


class _Parser:
    """A method for each level of precedence, loosest first. Each returns one pyfoma operand."""

    def __init__(self, line: Line, tokens: list[Token]) -> None:
        self.line, self.tokens, self.at = line, tokens, 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, kinds: Container[str]) -> str | None:
        if self.next.kind not in kinds:
            return None
        self.at += 1
        return self.tokens[self.at - 1].kind

    def expect(self, kind: str, wanted: str) -> None:
        if self.next.kind != kind:
            raise self.unexpected(wanted)
        self.at += 1

    def unexpected(self, wanted: str) -> Exception:
        found = {"": "the end", "operand": "a symbol"}.get(self.next.kind, self.next.kind)
        return self.line.error(f"expected {wanted}, not {found}", self.next.offset)

    def expression(self) -> str:
        text = self.rules()
        while operator := self.take((".o.", ".x.")):
            text = f"$^{'composed' if operator == '.o.' else 'cross'}({text}, {self.rules()})"
        return text

    def rules(self) -> str:
        upper = self.replaced()
        if upper is not None and self.take(("=>",)):
            return f"$^restricted({upper}, {', '.join(self.contexts())})"
        if upper is not None and self.next.kind not in _ARROWS:
            return upper
        parts = self.rule_group(upper)
        while self.take((",,",)):
            parts += self.rule_group(self.replaced())
        return f"$^replace({', '.join(parts)})"

    def replaced(self) -> str | None:
        """None stands for the gap between two symbols."""
        return None if self.take(("[..]",)) else self.boolean()

    def rule_group(self, upper: str | None) -> list[str]:
        """Rules that share their contexts, as five arguments for each rule and context."""
        changes = [self.change(upper)]
        while self.take((",",)):
            changes.append(self.change(self.replaced()))
        operator = self.take(_SIDES)
        if not operator and self.next.kind == "_":
            raise self.line.error(
                "write || before a rule's context, as in: a -> b || c _ d", self.next.offset
            )
        contexts = self.contexts() if operator else ["'', ''"]
        sides = _SIDES[operator or "||"]
        return [
            f"'{mode}', '{sides}', {change}, {context}" for mode, change in changes for context in contexts
        ]

    def change(self, upper: str | None) -> tuple[str, str]:
        arrow = self.take(_ARROWS)
        if arrow is None:
            raise self.unexpected("an arrow such as ->")
        mode, old = _ARROWS[arrow], "''" if upper is None else f"$^nonempty({upper})"
        new = "''" if self.next.kind == "..." else self.boolean()
        if self.take(("...",)):
            return mode, f"($^cross('', {new}) {old} $^cross('', {self.optional()}))"
        return mode, f"$^cross({old}, {new})"

    def contexts(self) -> list[str]:
        found: list[str] = []
        while not found or self.take((",",)):
            left = self.optional()
            self.expect("_", "the _ of a context")
            found.append(f"{left}, {self.optional()}")
        return found

    def optional(self) -> str:
        return self.boolean() if self.next.kind in _STARTS else "''"

    def boolean(self) -> str:
        choices = [self.sequence()]
        while operator := self.take(("|", *_BOOLEAN)):
            if operator == "|":
                choices.append(self.sequence())
            else:
                choices = [_BOOLEAN[operator].format(_grouped(choices, " | "), self.sequence())]
        return _grouped(choices, " | ")

    def sequence(self) -> str:
        parts = [self.ignoring()]
        while self.next.kind in _STARTS:
            parts.append(self.ignoring())
        return _grouped(parts, " ")

    def ignoring(self) -> str:
        text = self.prefixed()
        while self.take(("/",)):
            if self.next.kind == "_":
                raise self.line.error(
                    "write || before a rule's context, not /", self.tokens[self.at - 1].offset
                )
            text = f"$^ignoring({text}, {self.prefixed()})"
        return text

    def prefixed(self) -> str:
        operator = self.take(_PREFIX)
        return _PREFIX[operator].format(self.prefixed()) if operator else self.suffixed()

    def suffixed(self) -> str:
        text = self.term()
        while True:
            if operator := self.take(_POSTFIX):
                text = _POSTFIX[operator].format(text)
            elif self.take((":",)):
                text = f"$^cross({text}, {self.term()})"
            elif self.next.kind.startswith("^"):
                text = f"({text}{{{self.repeats()}}})"
            else:
                return text

    def repeats(self) -> str:
        kind, _, offset = self.next
        self.at += 1
        numbers = [int(digits[:9]) for digits in re.findall(r"\d+", kind)]
        if numbers != sorted(numbers) or numbers[-1] > MOST_REPEATS or (kind[1] == "<" and not numbers[0]):
            raise self.line.error(f"{kind} needs numbers in order, up to {MOST_REPEATS}", offset)
        bounds = {"<": f"0,{numbers[0] - 1}", ">": f"{numbers[0] + 1},"}
        return bounds.get(kind[1], ",".join(map(str, numbers)))

    def term(self) -> str:
        token = self.next
        if not self.take(("operand", "?", ".#.", "\\", "[", "(")):
            raise self.unexpected("a symbol or [")
        if token.kind == "\\":
            return f"$^minus({ANY}, $^language({self.term()}))"
        if token.kind == "[":
            text = "''" if self.next.kind == "]" else self.expression()
            self.expect("]", "]")
            return text
        if token.kind == "(":
            text = self.expression()
            self.expect(")", ")")
            return f"({text} | '')"
        return {"?": ANY, ".#.": "#"}.get(token.kind, token.text)


def _grouped(parts: list[str], separator: str) -> str:
    return parts[0] if len(parts) == 1 else f"({separator.join(parts)})"
