"""The lexc of a format 1 folder: one entry a line, with pyfoma's expressions in `< >`."""

from __future__ import annotations

import re
from pathlib import Path

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.morphology.lexc_classes import Entry, Flag, Lexicons
from eustime_fst.grammar.compiler.morphology.lexc_conventions import odd_spellings
from eustime_fst.grammar.compiler.morphology.phonology import Phonology
from eustime_fst.grammar.compiler.regex import WILDCARD, Machine
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.symbols import LINK, TAG
from eustime_fst.grammar.source_files import read_source

NEWER = "set format = 2 in grammar.toml"
_CODE = re.compile(r"\s*(?:<(?:\\.|[^>\\])*>|%.|[^!%])*")
_ENTRY = re.compile(r"(?:(?P<form>(?:<(?:\\.|[^>\\])*>|%.|[^\s%])+)\s+)?(?P<next>[^\s;]+)\s*;")
_FLAG = re.compile(r"%.|@([PCRDU])\.([^.@\s]+)(?:\.([^@\s]+))?@")
_PIECE = re.compile(rf"%.|\+{TAG.pattern}|@[^@\s]+@|\{{[^{{}}\s]+\}}|.")
_FULL_LEXC = re.compile(r'^END$|"\s*;|;.*;')
#: What has no name here is pyfoma's own, and is passed over.
_XFST = re.compile(
    r"\\.|'(?:\\.|[^'\\])*'|\$\^?\w+|(?P<sign>\[(?:[^\]|]*\w\s*\|\s*\w[^\]]*|\s[^\]]*\w[^\]]*\s)\])"
    r"|\[(?:\\.|[^\]\\])+\]"
    r'|(?P<other>"[^"]+"|\{[^\W\d]+\}|\.[ox]\.|\^\{?\d|%[^\w\s|)?*]|%0|:0|(?<!\w)0:)|(?P<word>\w\w+)'
)


def read_format1(lexicons: Lexicons, path: Path, phonology: Phonology) -> list[tuple[str, Line]]:
    """Add a file's entries, and give its comments, each with the class that it stands in."""
    current, comments = "", []
    for number, raw in enumerate(read_source(path), 1):
        code = _CODE.match(raw)
        end = code.end() if code else 0
        line = Line(raw[:end].strip(), path, number, len(raw) - len(raw.lstrip()) + 1)
        words = line.text.split()
        if not words:
            comments.append((current, Line(raw[end:], path, number, end + 1)))
            continue
        if raw.startswith("!>", end):
            phonology.grammar.mistake(line.error("an example needs a line of its own"))
        if words[0] == "LEXICON":
            if len(words) != 2:
                raise line.error("LEXICON takes one name")
            current = words[1]
            lexicons.open(current, line)
        elif words[0] in ("Multichar_Symbols", "Definitions") and not current:
            raise line.error(f"for {words[0]}, {NEWER}")
        elif not current:
            raise line.error("an entry needs a LEXICON line above it")
        else:
            lexicons.add(current, _entry(line, phonology))
    return comments


def _xfst_in(line: Line, phonology: Phonology) -> GrammarError | None:
    for found in _XFST.finditer(line.text):
        if found["sign"] or found["other"] or found["word"] in phonology.definitions:
            cause = f"{found[0]} is foma's syntax, but format 1 reads it as pyfoma's; {NEWER}"
            return line.error(cause, found.start())
    return None


def _entry(line: Line, phonology: Phonology) -> Entry:
    parts = _ENTRY.fullmatch(line.text)
    if parts is None:
        hint = f"; for glosses, END and several entries on a line, {NEWER}" * bool(
            _FULL_LEXC.search(line.text)
        )
        raise line.error(f"expected one entry, such as: upper:lower NextClass ;{hint}")
    if "@N." in line.text:
        raise line.error(f"for the flag operation N, {NEWER}")
    flags = []

    def take(flag: re.Match[str]) -> str:
        if flag[1] is None:
            return flag[0]
        if flag[1] in "PU" and flag[3] is None:
            raise line.error(f"{flag[0]} needs a value", flag.start())
        flags.append(Flag(flag[1], flag[2], flag[3] or ""))
        return ""

    form = _FLAG.sub(take, parts["form"] or "")
    machine = None
    if expression := re.match(r"<((?:\\.|[^>\\])*)>", form):
        machine = compile_stem(Line(expression[1], line.path, line.number, line.column + 1), phonology)
        form = form[expression.end() :]
    pair = sides(form, line, phonology)
    for error in odd_spellings(Line(form, line.path, line.number, line.column), phonology.symbols):
        phonology.grammar.mistake(error)
    if re.search(r"<.*\s.*>", re.sub("%.", "", form)):
        phonology.grammar.mistake(line.error("an expression in < > must come first in its entry"))
    return Entry([pair], parts["next"], tuple(flags), line, machine)


def compile_stem(line: Line, phonology: Phonology) -> Machine:
    if foreign := _xfst_in(line, phonology):
        phonology.grammar.mistake(foreign)
    try:
        machine = phonology.compile(line)
    except GrammarError as error:
        raise foreign or error from None
    if any(WILDCARD in (arc[1], arc[2]) for arc in machine.arcs):
        raise line.error("an entry cannot hold . or [^...]: list its letters, and '@OTHER@' for the rest")
    arcs = []
    for source, upper, lower, target in machine.arcs:
        if len(lower) > 1 and lower.startswith("+"):  # a tag, which is never spelt
            lower = ""
        if upper == "+" or (len(upper) > 1 and upper.startswith("{")):
            upper = ""
        arcs.append((source, phonology.code(upper, line), phonology.code(lower, line), target))
    return Machine(arcs, machine.finals, [])


def sides(form: str, line: Line, phonology: Phonology) -> tuple[str, str]:
    """``upper:lower``, or one string for both, as code points."""
    pieces = _PIECE.findall(form)
    if pieces.count(":") > 1:
        raise line.error("an entry has one colon at most; write %: for the character")
    if ":" in pieces:
        colon = pieces.index(":")
        upper = pieces[:colon]
        lower = [p for piece in pieces[colon + 1 :] for p in (list(piece) if piece[0] == "+" else [piece])]
        if stray := next((piece for piece in upper if _is_lower_only(piece)), None):
            raise line.error(f"{stray} belongs on the lower side, after the colon")
    else:
        upper = [piece for piece in pieces if not _is_lower_only(piece)]
        lower = [piece for piece in pieces if piece[0] != "+" or piece == "+"]
    upper = [piece for piece in upper if piece != LINK] + [LINK] * pieces.count(LINK)
    lower = [piece for piece in lower if piece != LINK]

    def encode(side: list[str]) -> str:
        return "".join(
            p[1] if p[0] == "%" and len(p) == 2 else phonology.code(p, line) for p in side if p != "0"
        )

    return encode(upper), encode(lower)


def _is_lower_only(piece: str) -> bool:
    return piece == "+" or (piece[0] == "{" and len(piece) > 1)
