"""Lookup in a user's transducer, on the user's text."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from pathlib import Path

from eustime_fst.benchmark import lookup
from eustime_fst.benchmark.measure import Bench, Result
from eustime_fst.core.fst import att
from eustime_fst.core.fst.net import LONGEST_WORD, Net
from eustime_fst.decoding.charsets import read_text
from eustime_fst.errors import InputError
from eustime_fst.grammar.att_nets import compile_att


def words_of(text: str) -> list[str]:
    """What stands between spaces, less the punctuation around it, and composed as `analyze` would."""
    text = unicodedata.normalize("NFC", text)
    kinds = {letter: unicodedata.category(letter) for letter in set(text)}
    marks = "".join(letter for letter, kind in kinds.items() if kind.startswith("P"))
    text = text.translate({ord(letter): " " for letter, kind in kinds.items() if kind == "Cc"})
    return [piece.strip(marks) or piece for piece in text.split()]


class OwnNet:
    def __init__(self, path: Path, word_side: str, text: str, net_text: str | None = None) -> None:
        self.path, self.word_side = path, word_side
        transducer = att.read(net_text or read_text(path), path)
        self.transducer = transducer.inverted() if word_side == "input" else transducer
        self.data = compile_att(self.transducer, set(unicodedata.normalize("NFC", text)))
        self.net = Net.from_bytes(self.data)

    def measure(self, bench: Bench) -> Iterator[Result]:
        words = words_of(bench.text.read_text(encoding="utf-8"))
        running = [word for word in words if len(word) <= LONGEST_WORD]
        distinct = list(dict.fromkeys(running))
        if not any(map(self.net.analyze, distinct)):
            other = "input" if self.word_side == "output" else "output"
            cause = (
                f"it knows no word of the text; if its {other} side has the words, add --word-side {other}"
            )
            raise InputError(cause, self.path)
        (compiled := bench.scratch / "own.net").write_bytes(self.data)
        tools: dict[str, lookup.Tool] = {
            "eustime": bench.eustime("analyze", "--net", compiled, "--to", "lookup")
        }
        tools |= lookup.flookup_tool(bench, self.transducer) | lookup.hfst_tool(bench, self.transducer)
        answers = lookup.agreed(bench, tools, distinct)

        size = f"{self.net.state_count:,} states, {self.net.arc_count:,} arcs"
        yield Result("the net", "compiled", "MB", [len(self.data) / 1e6], size)
        yield Result("the net", "distinct words that it knows", "%", [100 * len(answers) / len(distinct)])
        if left_out := len(words) - len(running):
            yield Result("the net", "left out", "words", [left_out], f"over {LONGEST_WORD} letters")
        for name, tool in list(tools.items())[1:]:
            values, note = ([], tool) if isinstance(tool, str) else ([100.0], f"of {len(distinct):,} words")
            yield Result("the net", f"same answers as {name}", "%", values, note)
        yield from lookup.timed(bench, lookup.DISTINCT, tools, distinct)
        yield from lookup.timed(bench, lookup.RUNNING, tools, running)
