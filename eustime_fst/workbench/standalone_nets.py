"""Builds a net from lexc files and rules of any language, and answers words from it."""

from __future__ import annotations

import json
import re
import unicodedata
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from eustime_fst.core.base import container
from eustime_fst.core.base.system import cache_folder
from eustime_fst.core.fst.net import Net
from eustime_fst.corpus.word_lists import answer
from eustime_fst.errors import GrammarError, NetError
from eustime_fst.formats.word_readings import lookup_entry
from eustime_fst.grammar.sources import Finding

#: The extensions of what `build` compiles.
SOURCES = (".lexc", ".twol", ".twolc", ".foma", ".xfst")
_COMPILE = "compile its lexc and rules with `eustime build FILES -o NAME.net`"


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


def _head(path: Path) -> bytes:
    """Nothing of a pipe, which can be read only once."""
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        head = file.read(4096)
    with suppress(zlib.error):  # foma packs its nets with gzip
        return zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(head, 64)
    return head


def _is_att(head: bytes) -> bool:
    return bool(re.match(rb"\d+[ \t]+\d+[ \t]", head))


def _refuse_other_tools(path: Path, head: bytes, wants_att: bool) -> None:
    """Say what a file of another toolkit is, and how to get from it to what `--net` takes."""
    if head.startswith(b"##foma-net"):
        kind, to_att = "foma's own format", "save it with foma's `write att`"
    elif head.startswith(b"HFST\0"):
        kind, to_att = "HFST's own format", "save it as text with `hfst-fst2txt`"
    elif _is_att(head):
        if wants_att:
            return
        kind, to_att = "AT&T text, which only bench reads", ""
    elif path.suffix.lower() in SOURCES and not head.startswith(container.MAGIC):
        raise NetError("this is a source file; compile it with `eustime build FILES -o NAME.net`", path)
    else:
        return
    raise NetError(f"this is {kind}; {to_att if wants_att else _COMPILE}", path)


def open_net(path: Path) -> Net:
    _refuse_other_tools(path, _head(path), wants_att=False)
    return Net.open(path)


def as_att(path: Path) -> str | None:
    """The AT&T text of a net that `build` made. None for a file that may be such text already."""
    from eustime_fst.workbench.export import to_att

    _refuse_other_tools(path, head := _head(path), wants_att=True)
    return to_att(Net.open(path)).decode() if head.startswith(container.MAGIC) else None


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
    net, write = open_net(path), _LAYOUTS[layout]
    native = net if layout == "lookup" else None
    answer(words, output, lambda word: write(word, net.analyze(_composed(word))), native, layout)


def generate(path: Path, analyses: Sequence[str], output: str | None) -> None:
    net = open_net(path)
    answer(analyses, output, lambda analysis: lookup_entry(analysis, net.generate(_composed(analysis))))


def _composed(text: str) -> str:
    """As the sources were when they were read."""
    return unicodedata.normalize("NFC", text)
