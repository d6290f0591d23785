"""The layout of a lexc file, as foma and HFST read it: its sections, and the words of each entry."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.passages import Passage, SourceText

_TOKEN = re.compile(r'\s*(!.*|"[^"\n]*"|(?:%.|[^\s!;"<>%])+|\S)')
_SYMBOL = re.compile(r"\s*(!.*|(?:%.|[^\s!])+)")
_DEFINITION = re.compile(r"\s*(\w+)\s*=")
_SECTIONS = {
    "LEXICON": "LEXICON", "Lexicon": "LEXICON", "Definitions": "Definitions",
    "Multichar_Symbols": "Multichar_Symbols", "MULTICHAR_SYMBOLS": "Multichar_Symbols",
}  # fmt: skip
_ONE_ENTRY = "expected one entry, such as: upper:lower NextClass ;"


class WrittenEntry(NamedTuple):
    lexicon: str
    #: What stands in `< >`.
    expression: Passage | None
    #: With its escapes. It may follow an expression.
    form: Passage
    next: Passage
    #: The whole, on one line and without its gloss.
    line: Passage


class LexcFile:
    def __init__(self, path: Path, warn: Callable[[GrammarError], None]) -> None:
        self.source, self.warn, self.at = SourceText(path), warn, 0
        self.symbols: dict[str, Passage] = {}
        self.definitions: list[tuple[str, Passage]] = []
        self.headers: list[Passage] = []
        self.entries: list[WrittenEntry] = []
        #: Each with the class that it stands in, or "".
        self.comments: list[tuple[str, Passage]] = []
        self._has_weights = False
        section = ""
        while word := self._word(_SYMBOL if section == "Multichar_Symbols" else _TOKEN):
            if word.text == "END" and not self._rest_of_line():
                if ignored := self._word():
                    warn(ignored.error("nothing after END is read"))
                break
            if word.text in _SECTIONS and not (self.headers and _SECTIONS[word.text] != "LEXICON"):
                section = _SECTIONS[word.text]
                if section == "LEXICON":
                    self._header(word)
            elif word.text in _SECTIONS and not self._rest_of_line().endswith(";"):
                raise word.error(f"{word.text} must come before the first LEXICON")
            elif section == "Multichar_Symbols":
                if word.text.endswith(";") and not word.text.endswith("%;"):
                    raise word.error("symbols take no semicolon, and an entry needs a LEXICON line above it")
                self.symbols[re.sub("%(.)", r"\1", word.text)] = word
            elif section == "Definitions":
                self._definition(word)
            elif section:
                self._entry(word)
            else:
                raise word.error("an entry needs a LEXICON line above it")

    def _word(self, pattern: re.Pattern[str] = _TOKEN) -> Passage | None:
        while found := pattern.match(self.source.text, self.at):
            self.at, word = found.end(), self.source.passage(found.start(1), found[1])
            if word.text[0] != "!":
                return word
            self.comments.append((self.headers[-1].text if self.headers else "", word))
        return None

    def _rest_of_line(self) -> str:
        end = self.source.text.find("\n", self.at)
        return self.source.text[self.at : end if end >= 0 else None].partition("!")[0].strip()

    def _header(self, keyword: Passage) -> None:
        rest, name = self._rest_of_line(), self._word()
        if name is None or not rest or name.text[0] in ';"<>#' or (rest != name.text and ";" not in rest):
            raise keyword.error("LEXICON takes one name")
        self.headers.append(name)

    def _definition(self, word: Passage) -> None:
        head = _DEFINITION.match(self.source.text, self.at - len(word.text))
        if head is None:
            raise word.error("expected a definition, such as: Vowel = a | e ;")
        text, self.at = self.source.expression(head.end(), ";", "!")
        self.definitions.append((head[1], text))

    def _entry(self, first: Passage) -> None:
        word: Passage | None = first
        words: list[Passage] = []
        expression, has_gloss = None, False
        if first.text == "<":
            expression, self.at = self.source.expression(self.at, ">", "!")
            word = self._word()
        while word is None or word.text != ";":
            if word is None or word.text == "LEXICON" or has_gloss or len(words) == 4:
                raise first.error(_ONE_ENTRY)
            if word.text in '<>"%':
                raise word.error(f"unexpected {word.text}; write %{word.text} for the character")
            if has_gloss := word.text[0] == '"':
                self._gloss(word)
            else:
                words.append(word)
            word = self._word()
        if not words:
            raise first.error(_ONE_ENTRY)
        *parts, following = words
        form = parts[0] if parts else following.part(0, 0)
        if len(parts) > 1:  # HFST allows spaces round the colon
            if (
                not re.fullmatch(r"\S+ ?: ?\S*|: \S+", " ".join(p.text for p in parts))
                or form.number != following.number
            ):
                raise first.error(_ONE_ENTRY)
            form = Passage("".join(part.text for part in parts), form.path, form.number, form.column)
        whole = (f"<{' '.join(expression.text.split())}>" if expression else "") + form.text
        line = Passage(f"{whole} {following.text} ;".lstrip(), first.path, first.number, first.column)
        self.entries.append(WrittenEntry(self.headers[-1].text, expression, form, following, line))

    def _gloss(self, gloss: Passage) -> None:
        if gloss.text.startswith('"weight:') and not self._has_weights:
            self._has_weights = True
            self.warn(gloss.error("a net has no weights, so those of this file do not order its answers"))
