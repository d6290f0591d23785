"""Builds a net from lexc files and rules of any language, and answers words from it."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from eustime_fst.core.base import container
from eustime_fst.core.base.system import cache_folder
from eustime_fst.core.fst.net import Net
from eustime_fst.corpus.word_lists import answer
from eustime_fst.errors import GrammarError
from eustime_fst.formats.word_readings import lookup_entry
from eustime_fst.grammar.sources import Finding


def build(paths: Sequence[Path], target: Path) -> list[Finding]:
    """Write the net, and give the warnings."""
    from eustime_fst.grammar.compiler.regex import RegexCompiler
    from eustime_fst.grammar.compiler.standalone import StandaloneCompiler

    memo = cache_folder() / "standalone-expressions.json"
    expressions = RegexCompiler([memo])
    warnings: list[GrammarError] = []
    try:
        data = StandaloneCompiler(paths, expressions, warnings.append).to_bytes()
    finally:
        with suppress(OSError):  # a lost memo only costs time
            if known := expressions.dump():
                container.write(memo, known)
    container.write(target, data)
    warnings.sort(key=lambda error: (str(error.path), error.line or 0))
    return [Finding(error, False) for error in {str(error): error for error in warnings}.values()]


def _jsonl(word: str, analyses: list[str]) -> str:
    record = {"form": word, "readings": [{"analysis": analysis} for analysis in analyses]}
    return json.dumps(record, ensure_ascii=False) + "\n"


def _pretty(word: str, analyses: list[str]) -> str:
    return "".join([f"{word}\n", *(f"  {analysis}\n" for analysis in analyses or ["(no reading)"])])


#: Those of formats/word_readings.py, for analyses that have no lemma or tags that we know of.
_LAYOUTS: dict[str, Callable[[str, list[str]], str]] = {
    "pretty": _pretty,
    "lookup": lookup_entry,
    "jsonl": _jsonl,
    "json": _jsonl,
}


def analyze(path: Path, words: Sequence[str], layout: str, output: str | None) -> None:
    net, write = Net.open(path), _LAYOUTS[layout]
    native = net if layout == "lookup" else None
    answer(words, output, lambda word: write(word, net.analyze(_composed(word))), native, layout)


def generate(path: Path, analyses: Sequence[str], output: str | None) -> None:
    net = Net.open(path)
    answer(analyses, output, lambda analysis: lookup_entry(analysis, net.generate(_composed(analysis))))


def _composed(text: str) -> str:
    """As the sources were when they were read."""
    return unicodedata.normalize("NFC", text)
