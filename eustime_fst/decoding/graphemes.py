"""Characters as a reader counts them: a letter with its accents, or an emoji with its parts, is one."""

from __future__ import annotations

#: No character before the first combining accent joins another, so most text is spared the import.
_FIRST_MARK = "\u0300"


def width(text: str) -> int:
    if text.isascii() or max(text) < _FIRST_MARK:
        return len(text)
    import regex

    return len(regex.findall(r"\X", text))


def padded(text: str, columns: int) -> str:
    return text + " " * (columns - width(text))
