"""A grammar's sources, parsed when a tool first asks for them."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path

from eustime_fst.core.fst.net import RESERVED
from eustime_fst.grammar.compiler.morphology.error_rules import ErrorRule, read_error_rules
from eustime_fst.grammar.compiler.morphology.layers import MorphologyCompiler
from eustime_fst.grammar.compiler.syntax.cascade import CascadeCompiler
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import Store

#: The numbers of a net's reserved symbols.
EMPTY, BOUNDARY, LINK, OTHER = range(len(RESERVED))


class ParsedGrammar:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar, self.expressions = grammar, Store(grammar).expressions

    @cached_property
    def morphology(self) -> MorphologyCompiler:
        return MorphologyCompiler(self.grammar, self.expressions)

    @cached_property
    def error_rules(self) -> list[ErrorRule]:
        return read_error_rules(self.grammar)

    @cached_property
    def cascade(self) -> CascadeCompiler:
        return CascadeCompiler(self.grammar, self.expressions)

    def is_own(self, path: Path) -> bool:
        """Whether a file is the user's. Without a folder, the shipped grammar is what they work on."""
        return self.grammar.folder is None or path.is_relative_to(self.grammar.folder)

    def place(self, path: Path | str, line: int) -> str:
        """``FILE:LINE``, from the top of the shipped grammar or from beside the user's folder."""
        path, folder = Path(path), self.grammar.folder
        top = folder.parent if folder and path.is_relative_to(folder) else self.grammar.shipped
        return f"{path.relative_to(top).as_posix() if path.is_relative_to(top) else path}:{line}"
