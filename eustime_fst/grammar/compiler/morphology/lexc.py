"""Reads the continuation classes of a grammar folder from its `.lexc` files, each in its own format."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.morphology.lexc_classes import END, FLAG, Entry, Flag, Lexicons
from eustime_fst.grammar.compiler.morphology.lexc_conventions import FolderEntries
from eustime_fst.grammar.compiler.morphology.lexc_entries import flag_of
from eustime_fst.grammar.compiler.morphology.lexc_format1 import NEWER, read_format1
from eustime_fst.grammar.compiler.morphology.lexc_syntax import LexcFile
from eustime_fst.grammar.compiler.morphology.phonology import Phonology
from eustime_fst.grammar.compiler.namesakes import gained, warn
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.symbols import Symbols
from eustime_fst.grammar.source_files import read_source
from eustime_fst.grammar.sources import OWN, Grammar

__all__ = [
    "END",
    "Entry",
    "Flag",
    "Lexicons",
    "declared_symbols",
    "flags_in",
    "keep_apart",
    "read_lexc",
    "switch_off",
]

_OFF = re.compile(r"!off\s+((?:%.|\"[^\"]*\"|[^;])*;)\s*(?:!.*)?")


def read_lexc(paths: Iterable[Path], phonology: Phonology) -> Lexicons:
    lexicons, grammar, reader = Lexicons(), phonology.grammar, FolderEntries(phonology)
    forms = []
    for path in paths:
        if grammar.format_of(path) == 1:
            comments = read_format1(lexicons, path, phonology)
        else:
            file = LexcFile(path, grammar.suspect)
            reader.definitions = phonology.definitions_in(path)
            reader.add(lexicons, file)
            comments = list(file.comments)
            forms += [entry.form for entry in file.entries if entry.form.number < entry.next.number]
        for name, comment in comments:
            _read_comment(lexicons, name, comment, grammar)
    # Stems have classes that no LEXICON line names.
    classes = {*lexicons.classes, *(entry.next for entries in lexicons.classes.values() for entry in entries)}
    for form in forms:
        if form.text in classes:
            raise form.error(f"the entry {form.text} lacks its ;")
    return lexicons


def _read_comment(lexicons: Lexicons, name: str, comment: Line, grammar: Grammar) -> None:
    if comment.text.startswith("!>"):
        lexicons.examples.append(_example(comment))
    elif re.match(r"!\s+>\s*(yes|not?)\s|!(yes|no) .* (->|is) ", comment.text):
        grammar.suspect(comment.error("this is a comment; an example starts with !>"))
    elif off := _OFF.fullmatch(comment.text):
        if grammar.format_of(comment.path) == 1:
            grammar.mistake(comment.error(f"!off is a comment in format 1; {NEWER}"))
        else:
            lexicons.switched_off.append((name, Line(off[1], comment.path, comment.number, comment.column)))
    elif comment.text.split()[:1] == ["!off"] and grammar.format_of(comment.path) > 1:
        raise comment.error("!off takes one entry, with its semicolon")


def _example(comment: Line) -> Line:
    """The example as `check` reads it: with no `yes`, and with `not` for `no`."""
    text = comment.text[2:].split("  !")[0].strip()
    line = Line(text, comment.path, comment.number, comment.column + comment.text.index(text))
    keyword, rest = line.split()
    words = rest.text.split()
    # `no is no ITJ` is of the older spelling, about the word "no".
    if keyword not in ("yes", "no") or (words[:1] in (["is"], ["->"]) and words[1:2] != ["is"]):
        return line
    if keyword == "yes":
        return rest
    if not words or "->" in words:
        raise line.error("a no example lists the forms that are rejected, as in: no FORM FORM")
    return Line(f"not {rest.text}", line.path, line.number, line.column)


def switch_off(lexicons: Lexicons, grammar: Grammar) -> None:
    """Take out the shipped entries that `!off` lines name."""

    def key(line: Line) -> str:
        return "".join(line.text.partition("; ! ")[0].split()).rstrip(";")

    for name, line in lexicons.switched_off:
        shipped = [e.line for e in lexicons.classes.get(name, ()) if not grammar.is_own(e.line.path)]
        if key(line) not in map(key, shipped):
            hint = near_miss(line.text, [entry.text for entry in shipped])
            raise line.error(
                f"LEXICON {name or '(none)'} has no shipped entry {line.text}{hint.replace(';', '', 1)}"
            )
    for name, line in lexicons.switched_off:
        entries = lexicons.classes[name]
        entries[:] = [e for e in entries if grammar.is_own(e.line.path) or key(e.line) != key(line)]


def keep_apart(lexicons: Lexicons, grammar: Grammar, stems: Iterable[tuple[str, str, Line]]) -> set[str]:
    """Part the classes that a user fills and leads to from shipped ones that took their names after format 1.

    `stems` are the class that each paradigm joins, the one that it leads to, and its line.
    Gives the new keys.
    """
    ways = [*stems, *((name, e.next, e.line) for name, entries in lexicons.classes.items() for e in entries)]
    filled = {name: line for name, _, line in reversed(ways) if grammar.is_own(line.path)}
    reached = {following for _, following, line in ways if grammar.is_own(line.path)}
    shipped = {name for name, _, line in ways if not grammar.is_own(line.path)}
    names = gained(grammar, "continuation-class", reached.intersection(filled), shipped)
    for name in sorted(names):
        warn(grammar, "class", name, filled[name])
    keys = {name + OWN for name in names}
    for name, entries in list(lexicons.classes.items()) if keys else ():
        lexicons.classes[name] = []
        for entry in entries:
            home, following = (grammar.meant(each, entry.line.path, keys) for each in (name, entry.next))
            lexicons.add(home, entry._replace(next=following))
    return keys


def declared_symbols(paths: Iterable[Path], grammar: Grammar, symbols: Symbols) -> dict[str, Line]:
    """The archiphonemes of the files' `Multichar_Symbols`, whose tags must be among `symbols`."""
    found: dict[str, Line] = {}
    for path in paths:
        if grammar.format_of(path) > 1 and "multichar_symbols" in "".join(read_source(path)).lower():
            for name, line in LexcFile(path, grammar.suspect).symbols.items():
                if len(name) == 1 or name in symbols.codes or flag_of(name, line):
                    continue
                if name[0] == "+":
                    raise line.error(f"{symbols.undefined(name)} (tags are declared in fst/tags)")
                found.setdefault(name, line)
    return found


def flags_in(paths: Iterable[Path]) -> list[Flag]:
    found = (flag for path in paths for line in read_source(path) for flag in FLAG.finditer(line))
    return [Flag(flag[1], flag[2], flag[3] or "") for flag in found]
