"""Cuts an xfst expression into symbols and operators, and refuses what only looks like one."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from typing import NamedTuple

from eustime_fst.grammar.compiler.rule_files import Line

#: A literal #. To pyfoma, and so in a `Machine`, a bare one is the edge of the word.
HASH = "%#"
ANY = "(.-#)"
_ORDINARY = r"""[^\s!"#$%&()*+,\-./:;<>?@\[\\\]^_`{|}~=]|=(?!>)"""
_WORD = re.compile(rf"(?:%.|{_ORDINARY})+")
_OPERATOR = re.compile(
    r"\[\.\s*\.\]|\(->\)|@->|@>|->|=>|\|\||//|\\\\|\\/|,,|\.\.\.|\.[#xoPp]\.|\.[ulir12](?![^\W_])"
    r"|\$\.(?!#\.)|\$\?|\^(?:\d+|[<>]\d+|\{\d+,\d+\})|[\[\]()|&\-*+~\\$:/,_?]"
)
_UNSUPPORTED = re.compile(
    r"\(?(?:<->|<-@|<-|->@|>@|<@)\)?|\(@-?>\)|<=>|<=|<>|\.O\.|\./\.|///|\\\\\\|\.f\b|\[\.(?!#\.|\s*\.\])|::"
    r'|@(?:re|txt|stxt|bin)?"|[<>`¬×∘→↔∪∩∥≺≻∈∀∃∧∨Σε∅]|(?<![^\s\[(])_[a-z]+\((?=[^)]*,)'
)
#: What other notations write, and what xfst writes for it.
_HABITS = {
    r"\$\^\w+": "is pyfoma's; write a rule as: a -> b || left _ right",
    r"'(?:[^'\s\w%]|[^'\s|\[\]()%]{2,})'|''": 'is pyfoma\'s; quote with "...", and write 0 for nothing',
    r"\{\d*,\d*\}": "is no repetition in xfst; write ^{2,4}, or escape the characters with %",
    r"\[\^": 'is no class in xfst; write \\[a | b] for "any symbol but these"',
}
_STRAYS = {
    ".": 'write ? for any symbol, and "." or %. for a full stop',
    "@": 'write .o. to compose, and a flag in quotes: "@P.f.v@"',
    "#": "write .#. for the edge of the word, and %# for the character",
    '"': "the quotation mark is never closed",
    "{": "the brace is never closed, or holds nothing",
    "^": "write ^2, ^{2,4}, ^<3 or ^>1 to repeat, and %^ for the character",
}
_ESCAPES = {"t": "\t", "n": "\n", "r": "\r", '"': '"', "\\": "\\"}


class Token(NamedTuple):
    #: The operator itself, "operand", or "" at the end.
    kind: str
    #: An operand in pyfoma's notation.
    text: str
    offset: int


def quoted(symbol: str) -> str:
    """One symbol in pyfoma's notation."""
    if symbol == "\\":
        return "\\\\"
    return "'" + re.sub(r"['\\]", r"\\\g<0>", HASH if symbol == "#" else symbol) + "'"


def tokenise(line: Line, definitions: Mapping[str, str], symbols: Container[str]) -> list[Token]:
    tokens, at = [], 0
    while at < len(line.text):
        if line.text[at].isspace():
            at += 1
            continue
        _refuse_foreign(line, at)
        if operator := _OPERATOR.match(line.text, at):
            tokens.append(Token("[..]" if operator[0].startswith("[.") else operator[0], "", at))
            at = operator.end()
        else:
            text, end = _operand(line, at, definitions, symbols)
            tokens.append(Token("operand", text, at))
            at = end
    return [*tokens, Token("", "", at)]


def _refuse_foreign(line: Line, at: int) -> None:
    if found := _UNSUPPORTED.match(line.text, at):
        raise line.error(f"the operator {found[0]} is not supported; % before a character makes it plain", at)
    for pattern, hint in _HABITS.items():
        if found := re.compile(pattern).match(line.text, at):
            raise line.error(f"{found[0]} {hint}", at)


def _operand(line: Line, at: int, definitions: Mapping[str, str], symbols: Container[str]) -> tuple[str, int]:
    rest = line.text[at:]
    if found := re.match(r'"((?:\\.|[^"\\])*)"|"(\\)"', rest):
        symbol = re.sub(r"\\(u[0-9a-fA-F]{4}|.)", _unescape, found[1]) if found[1] else found[2] or ""
        return _symbol(symbol, line, at), at + found.end()
    if found := re.match(r"\{([^}]+)\}", rest):
        if found[0] in symbols:
            raise line.error(f'{found[0]} means the letters {found[1]} here; write "{found[0]}"', at)
        return f"({' '.join(map(quoted, found[1]))})", at + found.end()
    if (found := re.match(r"\w+_\w+", rest)) and found[0] in definitions:
        return f"({definitions[found[0]]})", at + found.end()
    found = _WORD.match(rest)
    if found is None:
        hint = _STRAYS.get(rest[0], f"write %{rest[0]} for the character")
        raise line.error(f"unexpected {rest[0]}: {hint}", at)
    word, end = found[0], at + found.end()
    if line.text.startswith("?", end):
        raise line.error(f"write ({word}) if it is optional, and {word} ? for any symbol after it", at)
    if word in definitions:
        return f"({definitions[word]})", end
    if span := re.match(r"\w*[^\W_]-[^\W_]", rest):
        raise line.error(f"xfst has no ranges such as {span[0][-3:]}; list the symbols: [a | b | c]", at)
    return "''" if word == "0" else _symbol(re.sub("%(.)", r"\1", word), line, at), end


def _unescape(escape: re.Match[str]) -> str:
    return chr(int(escape[1][1:], 16)) if len(escape[1]) > 1 else _ESCAPES.get(escape[1], escape[0])


def _symbol(symbol: str, line: Line, at: int) -> str:
    if symbol in ("@ANY@", HASH, "\\.") or re.search(r".\\$|[\0\ud800-\udfff\U000f0000-\U0010ffff]", symbol):
        raise line.error(f"{symbol!r} cannot be a symbol", at)
    return quoted(symbol)
