"""What symbols mean in a grammar folder's lexc: declared tags, boundaries, archiphonemes and links."""

from __future__ import annotations

import re
from collections.abc import Iterator

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.morphology.lexc_classes import FLAG
from eustime_fst.grammar.compiler.morphology.lexc_entries import EntryReader, symbol_pattern, unescaped
from eustime_fst.grammar.compiler.morphology.phonology import Phonology
from eustime_fst.grammar.compiler.regex import WILDCARD, Machine
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.symbols import LINK, TAG, Symbols

_ODD = re.compile(
    rf"%.|{FLAG.pattern}|@\w+@|\{{[^{{}}\s]+\}}|(?P<tag>\+{TAG.pattern})(?P<glued>[a-z]+)?"
    r"|(?P<stray>[@{}])|(?P<zero>[1-9]0)|(?P<colon>:)"
)


def odd_spellings(form: Line, symbols: Symbols) -> Iterator[GrammarError]:
    """What in an entry's `upper:lower` would be read as letters, or as nothing, against its writer's will."""
    is_lower = False
    for found in _ODD.finditer(form.text):
        is_lower |= bool(found["colon"])
        if found["stray"]:
            yield form.error(
                f"{found[0]} opens or closes nothing; write %{found[0]} for the character", found.start()
            )
        elif found["zero"]:
            yield form.error("0 is the empty string; write %0 for the digit", found.end() - 1)
        elif found["tag"] in symbols.codes and is_lower:
            yield form.error(
                f"the tag {found['tag']} belongs on the upper side, before the colon", found.start()
            )
        elif found["glued"] and found[0].upper() in symbols.codes and not is_lower:
            cause = f"{found[0]} is the tag {found['tag']} and letters; did you mean {found[0].upper()}?"
            yield form.error(cause, found.start())


class FolderEntries(EntryReader):
    def __init__(self, phonology: Phonology) -> None:
        super().__init__(phonology.expressions, phonology.definitions, phonology.symbols.codes)
        self.phonology = phonology
        self.pieces = re.compile(
            rf"{symbol_pattern(phonology.archiphonemes)}%?\+{TAG.pattern}|%?@[^@\s]+@|\{{[^{{}}\s]+\}}|%.|."
        )

    def strings(self, upper: list[str], lower: list[str] | None, line: Line) -> tuple[str, str]:
        plain = line.text
        for piece in (*upper, *(lower or ())):
            if unescaped(piece) in self.phonology.archiphonemes:
                plain = plain.replace(piece, "x" * len(piece))
        for error in odd_spellings(Line(plain, line.path, line.number, line.column), self.phonology.symbols):
            raise error
        above = list(self._symbols(upper, line))
        if lower is None:
            below = [symbol for symbol in above if not _is_tag(symbol)]
            above = [symbol for symbol in above if not self._is_lower_only(symbol)]
        else:
            if stray := next(filter(self._is_lower_only, above), None):
                raise line.error(f"{stray} belongs on the lower side, after the colon")
            if tag := next((p for p in lower if _is_tag(unescaped(p)) and unescaped(p) in self.known), None):
                raise line.error(f"the tag {unescaped(tag)} belongs on the upper side, before the colon")
            # After the colon, + before capitals is a boundary as before any other letter.
            cut = [q for p in lower for q in (re.findall("%.|.", p) if _is_tag(unescaped(p)) else [p])]
            below = list(self._symbols(cut, line))
        links = (above if lower is None else above + below).count(LINK)
        above = [symbol for symbol in above if symbol != LINK] + [LINK] * links
        return self._encoded(above, line), self._encoded([symbol for symbol in below if symbol != LINK], line)

    def _symbols(self, pieces: list[str], line: Line) -> Iterator[str]:
        """An escaped character keeps its %, so that `%+` is no boundary."""
        for piece in pieces:
            name = unescaped(piece)
            if len(name) > 1 and piece[0] == "%" and name not in self.known:
                yield from (p for p in re.findall("%.|.", piece) if p != "0")
            elif piece != "0":
                yield name if len(name) > 1 else piece

    def _encoded(self, symbols: list[str], line: Line) -> str:
        return "".join(s[1] if s[0] == "%" and len(s) == 2 else self.phonology.code(s, line) for s in symbols)

    def _is_lower_only(self, symbol: str) -> bool:
        return symbol == "+" or symbol in self.phonology.archiphonemes

    def labels(self, upper: str, lower: str, machine: Machine, line: Line) -> list[tuple[str, str]]:
        if WILDCARD in (upper, lower):
            hint = "; a definition's name takes no $" if re.search(r"\$\w", line.text) else ""
            raise line.error(
                f'an entry cannot hold ?, \\, ~ or $: list its letters, and "@OTHER@" for the rest{hint}'
            )
        if upper == lower:
            upper = "" if self._is_lower_only(upper) else upper
            lower = "" if _is_tag(lower) or lower == LINK else lower
        elif self._is_lower_only(upper):
            raise line.error(f"{upper} belongs on the lower side, after the colon")
        elif _is_tag(lower) or lower == LINK:
            raise line.error(f"{lower} belongs on the upper side, before the colon")
        for symbol in (upper, lower):
            if len(symbol) > 1 and symbol.isalnum() and symbol not in self.known:
                cause = f"{symbol} is no definition or declared symbol; for letters, write {{{symbol}}}"
                raise line.error(cause, max(line.text.find(symbol), 0))
        return [(self.phonology.code(upper, line), self.phonology.code(lower, line))]


def _is_tag(symbol: str) -> bool:
    return len(symbol) > 1 and symbol[0] == "+"
