"""The one parser of `do` lines. Each layer that reads them gives it the signatures of its operations.

A line is statements between semicolons. A statement is an operation and its arguments, then perhaps
`if $capture`. An argument is a word, a number, or a `$capture`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiled_cascade import Rule

Argument = str | int | float
UNKNOWN = "X"
NUMBER, AMOUNT, WORD, CAPTURE = "a number", "a number or X", "a word", "a capture"
#: The operation of a capture that stands alone.
USE = "use"


class Slot(NamedTuple):
    """``$capture:class|default``. The class is the capture's name unless one is given."""

    capture: str
    word_class: str
    default: Argument | None = None
    #: Written ``-$capture``.
    is_negated: bool = False


Arguments = tuple[Argument | Slot, ...]
#: One of the four above, the words that are allowed, or a function that gives either from the arguments.
Kind = str | Collection[str] | Callable[[Arguments], str | Collection[str]]


class Signature(NamedTuple):
    kinds: tuple[Kind, ...] = ()
    #: How many of the last may be left out, and whether the last may be repeated.
    optional: int = 0
    repeats: bool = False


class Statement(NamedTuple):
    name: str
    arguments: Arguments
    #: The capture without which it does nothing.
    condition: str = ""


class Language(NamedTuple):
    signatures: Mapping[str, Signature]
    #: Whether a capture gives values: it may then stand for any argument, or alone.
    fills: bool = False

    def check(self, name: str, arguments: Arguments) -> Arguments:
        """Raises ValueError unless the arguments suit the operation. Format 1 wrote no $ before an event."""
        if name not in self.signatures:
            raise ValueError(f"unknown operation {name}{near_miss(name, self.signatures)}")
        kinds, optional, repeats = self.signatures[name]
        kinds += kinds[-1:] * (len(arguments) - len(kinds)) * repeats
        if not len(kinds) - optional <= len(arguments) <= len(kinds):
            count = f"{len(kinds) - optional} to " * bool(optional)
            raise ValueError(f"{name} takes {count}{len(kinds)} argument(s), not {len(arguments)}")
        checked = list(arguments)
        for at, (kind, argument) in enumerate(zip(kinds, arguments, strict=False)):
            kind = kind(arguments) if callable(kind) else kind
            if isinstance(argument, Slot):
                if not self.fills and (
                    kind != CAPTURE or argument != Slot(argument.capture, argument.capture)
                ):
                    raise ValueError(f"{name} does not take ${argument.capture} there, or in that form")
            elif kind == CAPTURE and not self.fills:
                checked[at] = Slot(str(argument), str(argument))
            elif not isinstance(kind, str):
                if argument not in kind:
                    hint = near_miss(str(argument), kind) or f"; use one of {', '.join(kind)}" * (
                        len(kind) < 16
                    )
                    raise ValueError(f"{name} does not take {argument}{hint}")
            elif kind == CAPTURE or (
                kind != WORD and isinstance(argument, str) and (kind, argument) != (AMOUNT, UNKNOWN)
            ):
                raise ValueError(f"{name} needs {kind}, not {argument}")
        return tuple(checked)

    def parse(self, text: str, captures: Collection[str] | None = None) -> list[Statement]:
        """Raises ValueError, with the cause, on a mistake."""
        statements = []
        for name, *words in filter(None, map(str.split, text.split(";"))):
            condition = ""
            if words[-2:-1] == ["if"]:
                *words, _, condition = words
            if name[0] == "$" and self.fills:
                if words:
                    raise ValueError(f"expected ; after {name}")
                name, arguments = USE, Arguments([_slot(name)])
            else:
                arguments = self.check(name, tuple([_slot(w) if "$" in w[:2] else literal(w) for w in words]))
            statements.append(Statement(name, arguments, condition.removeprefix("$")))
            used = [statements[-1].condition, *(slot.capture for slot in arguments if isinstance(slot, Slot))]
            for capture in filter(None, used):
                if captures is not None and capture not in captures:
                    raise ValueError(f"it captures no {capture}{near_miss(capture, captures)}")
        return statements

    def program(self, rule: Rule, also: Callable[[Statement], None] | None = None) -> Iterator[Statement]:
        """A cascade rule's statements. `also` checks each further, and raises ValueError."""
        for at, text in enumerate(rule.actions):
            try:
                for statement in self.parse(text, rule.captures):
                    if also:
                        also(statement)
                    yield statement
            except ValueError as error:
                line = rule.action_lines[at] if at < len(rule.action_lines) else rule.line
                raise GrammarError(f"rule {rule.name}: {error}", rule.path, line) from None


def literal(word: str) -> Argument:
    """A word of a `do` line or a table, as a number if it is one."""
    if not word[-1:].isdigit():
        return word
    try:
        return float(word) if "." in word else int(word)
    except ValueError:
        return word


def _slot(word: str) -> Slot:
    name, _, default = word.removeprefix("-")[1:].partition("|")
    capture, _, word_class = name.partition(":")
    if not capture:
        raise ValueError("$ needs the name of a capture")
    return Slot(capture, word_class or capture, literal(default) if default else None, word[0] == "-")
