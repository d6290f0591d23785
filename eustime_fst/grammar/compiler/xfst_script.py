"""Reads a foma or xfst script as a chain of transducers to compose.

The chain is not composed here: its links are small, but pyfoma is slow on their product, and on a lexicon.
"""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from pathlib import Path
from typing import NamedTuple

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.passages import Passage, SourceText
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.xfst import translate
from eustime_fst.grammar.compiler.xfst_tokens import tokenise

SUFFIXES = (".foma", ".xfst")
_GAP = re.compile(r"(?:\s|[#!].*)*")
_DEFINE = re.compile(r"def(?:ine)?[ \t]+([^\s;(\[]+)(\()?")
_REGEX = re.compile(r"(?:read[ \t]+)?regex(?!\w)")
#: These print, or change a net's states but not its strings. Flags are always compiled away.
_HARMLESS = re.compile(
    r"(echo|print|apply|up|down|sigma|size|words|pairs|test|view|eliminate flags?|twosided flag-diacritics"
    r"|(minimize|determinize|sort)( net)?|set (verbose|quit-on-fail|minimal|print-\S+|show-flags)"
    r"|set flag-is-epsilon ON)( .*)?"
)
_COMMANDS = ("define", "regex", "read lexc", "source", "compose net", "push", "pop stack", "turn stack")
#: Stands for a lexicon in pyfoma's text, where it must not stay.
_LEXICON = "$lexicon"


class Link(NamedTuple):
    """A transducer of the chain: an expression for `RegexCompiler`, or a lexc file."""

    #: The definition that it came from, or "".
    name: str
    line: Line
    expression: str
    lexc: Path | None = None


class Script(NamedTuple):
    #: What the script saves or leaves on the stack, upper side first. Empty if it only defines.
    chain: list[Link]
    #: As pyfoma's text, with those that were given.
    definitions: dict[str, str]
    #: The script's own, by name, in order.
    defined: dict[str, Line]


def read_script(path: Path, definitions: Mapping[str, str], symbols: Container[str] = ()) -> Script:
    """`definitions` and `symbols` are as for `translate`."""
    reader = _Reader(dict(definitions), symbols)
    reader.read(path)
    stack = reader.stack if reader.saved is None else reader.saved
    if len(stack) > 1:
        raise stack[-1][0].line.error(f"{len(stack)} nets are left on the stack; join them with compose net")
    return Script(stack[0] if stack else [], reader.definitions, reader.defined)


class _Reader:
    def __init__(self, definitions: dict[str, str], symbols: Container[str]) -> None:
        self.definitions, self.symbols = definitions, symbols
        self.defined: dict[str, Line] = {}
        self.chains: dict[str, list[Link]] = {}
        self.stack: list[list[Link]] = []
        self.saved: list[list[Link]] | None = None
        self.open: list[Path] = []

    def read(self, path: Path) -> None:
        source, at = SourceText(path), 0
        self.open.append(path.resolve())
        while (gap := _GAP.match(source.text, at)) and (at := gap.end()) < len(source.text):
            if head := _DEFINE.match(source.text, at):
                at = self.define(source, head)
            elif head := _REGEX.match(source.text, at):
                text, at = source.expression(head.end(), ";", "#!")
                self.stack.append(self.chain(text, ""))
            else:
                line = source.passage(at, source.text[at:].partition("\n")[0])
                words = re.sub(r"\s[#!].*", "", line.text).rstrip("; \t").split()
                if words in (["quit"], ["exit"]):
                    break
                self.command(words, line)
                at += len(line.text)
        self.open.pop()

    def define(self, source: SourceText, head: re.Match[str]) -> int:
        name, line, at = head[1], source.passage(head.start(1), head[1]), head.end()
        if head[2]:
            raise line.error("a definition with arguments is not supported")
        if not re.fullmatch(r"\w+", name):
            raise line.error(f"{name} is no name: use letters, digits and _")
        text, at = source.expression(at, ";", "#!") if not self.takes_top(source, at) else (None, at)
        chain = self.chain(text, name) if text and text.text.strip() else self.pop(line)
        self.chains[name], self.defined[name] = chain, line
        self.definitions[name] = chain[0].expression
        for link in chain[1:]:
            self.definitions[name] = f"$^composed({self.definitions[name]}, {link.expression})"
        return at

    def takes_top(self, source: SourceText, at: int) -> bool:
        """Whether `define Name` ends with its line, as in xfst, and so names the net on the stack."""
        rest = re.compile(
            r"[ \t]*(?:[#!].*)?(?:\n(?:\s|[#!].*\n)*(?:\Z|(?:def|define|regex|read|source|clear)\s)|\Z)"
        )
        return bool(rest.match(source.text, at))

    def pop(self, line: Line) -> list[Link]:
        if not self.stack:
            raise line.error("the stack holds no net for this")
        return self.stack.pop()

    def command(self, words: list[str], line: Passage) -> None:
        match words:
            case ["read", "lexc", _, *_]:
                self.stack.append([Link("", line, _LEXICON, self.file(words[2:], line))])
            case ["source", _, *_]:
                path = self.file(words[1:], line)
                if path.resolve() in self.open:
                    raise line.error(f"{path.name} is being read already")
                self.read(path)
            case ["compose"] | ["compose", "net"]:
                top = self.pop(line)
                self.stack = [[*top, *(link for chain in reversed(self.stack) for link in chain)]]
            case ["push", name] | ["push", "defined", name]:
                if name not in self.chains:
                    raise line.error(f"{name} is not defined{near_miss(name, self.chains)}")
                self.stack.append(self.chains[name])
            case ["pop"] | ["pop", "stack"]:
                self.pop(line)
            case ["clear"] | ["clear", "stack"]:
                self.stack = []
            case ["turn", "stack"]:
                self.stack.reverse()
            case ["save", "stack", _, *_]:
                self.saved = list(self.stack)
            case _ if not _HARMLESS.fullmatch(" ".join(words)):
                name = " ".join(words[:2])
                hint = near_miss(name, _COMMANDS) or near_miss(name.partition(" ")[0], _COMMANDS)
                raise line.error(f"the command {name} is not supported{hint}")

    def file(self, words: list[str], line: Line) -> Path:
        path = line.path.parent / " ".join(words).lstrip("< ")
        if len(path.name) > 200 or not path.is_file():
            raise line.error(f"there is no file {path}")
        return path

    def chain(self, text: Passage, name: str) -> list[Link]:
        """The operands of the outermost compositions, with definitions of that kind opened in turn."""
        expression = translate(text, self.definitions, self.symbols)
        tokens = tokenise(text, self.definitions, self.symbols)
        outer, depth = [], 0
        for token in tokens[:-1]:
            depth -= token.kind in ("]", ")")
            outer += [token] * (depth == 0)
            depth += token.kind in ("[", "(")
        kinds = [token.kind for token in outer]
        if kinds == ["[", "]"] and len(tokens) > 3:
            return self.chain(text.part(outer[0].offset + 1, outer[1].offset), name)
        if ".o." in kinds and ".x." not in kinds:
            cuts = [token.offset for token in outer if token.kind == ".o."]
            spans = zip([0, *(cut + len(".o.") for cut in cuts)], [*cuts, None], strict=True)
            return [link for start, end in spans for link in self.chain(text.part(start, end), name)]
        if text.text.strip() in self.chains:
            return self.chains[text.text.strip()]
        line = text.part(tokens[0].offset)
        if _LEXICON in expression:
            raise line.error("a lexicon can only be composed, as in: Lexicon .o. Rules")
        return [Link(name, line, expression)]
