"""The errors that a user's mistake raises. Each prints as one line."""

from __future__ import annotations

from collections.abc import Iterable


class EustimeError(Exception):
    """The base of our errors. It prints as ``FILE:LINE:COLUMN: cause``.

    Its attributes are `cause`, and `path`, `line` and `column`, which are None where they are not known.
    """

    def __init__(
        self, cause: str, path: object = None, line: int | None = None, column: int | None = None
    ) -> None:
        super().__init__(cause, path, line, column)
        self.cause, self.path, self.line, self.column = cause, path, line, column

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line, self.column) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class GrammarError(EustimeError):
    """A mistake in a lexicon table or a rule file."""


class NetError(EustimeError):
    """A compiled or weights file that is cut, corrupt or of an unknown version."""


class InputError(EustimeError):
    """A document or a date that cannot be read, or a given token that does not fit its text."""


def near_miss(name: str, known: Iterable[str], likeness: float = 0.6) -> str:
    """A hint to append to a message about an unknown name."""
    from difflib import get_close_matches

    names = list(known)
    close = [n for n in names if n.startswith(f"{name} ")] or get_close_matches(name, names, 1, likeness)
    close = close or [n for n in names if n.lower() == name.lower()]
    return f"; did you mean {close[0]}?" if close else ""
