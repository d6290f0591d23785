"""The compiler's entry points: one compiled file for each stage."""

from __future__ import annotations

from pathlib import Path

from eustime_fst.decoding.tables import read_table
from eustime_fst.grammar.compiler.morphology.layers import STEM_COLUMNS, MorphologyCompiler
from eustime_fst.grammar.compiler.regex import RegexCompiler
from eustime_fst.grammar.compiler.syntax.cascade import CascadeCompiler
from eustime_fst.grammar.source_files import Row
from eustime_fst.grammar.sources import Grammar


def compile_stage(stage: str, grammar: Grammar, expressions: RegexCompiler) -> bytes:
    if stage == "cascade":
        return CascadeCompiler(grammar, expressions).to_bytes()
    return MorphologyCompiler(grammar, expressions).layer(stage)


def compile_user_words(path: Path, grammar: Grammar, expressions: RegexCompiler) -> bytes:
    rows = [Row(path, line, cells) for line, cells in read_table(path, STEM_COLUMNS)]
    for row in rows:
        for column in STEM_COLUMNS:
            if not row[column]:
                raise row.error(f"the column {column} is empty")
    return MorphologyCompiler(grammar, expressions).words(rows)
