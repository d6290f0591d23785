"""Start-up, compiling, the worst inputs, and memory on a very large one."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import partial

from eustime_fst.benchmark.measure import Bench, Result, python, seconds_of
from eustime_fst.core.analyser.word_cache import WordCache
from eustime_fst.core.fst.net import LONGEST_WORD
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import STAGES, Store
from eustime_fst.pipeline import load

SENTENCE = "Atzo goizean iritsi zen, eta datorren ostiralera arte geratuko da."
_COMPILE = """
import pathlib, sys
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import STAGES, Store
store = Store(Grammar(sys.argv[2] or None), pathlib.Path(sys.argv[1]))
for stage in STAGES:
    store.path(stage)
"""
#: Inputs that would be slow if any stage took more than linear time.
HOSTILE = {
    "a megabyte with no space": "ab-1.c," * 150_000,
    "100,000 numerals in a row": "hogeita bi 12 mila " * 25_000,
    "10,000 dates in one sentence": "2014ko martxoaren 4an, " * 10_000,
}


def start_up(bench: Bench) -> Iterator[Result]:
    timing = bench.process(
        bench.eustime("tag", "--dct", "2024-03-13", "--text", SENTENCE), repeat=bench.runs(15)
    )
    yield Result("start-up", "one sentence", "s", timing.seconds, megabytes=timing.megabytes)


def compiling(bench: Bench) -> Iterator[Result]:
    store = Store(Grammar(bench.choices.grammar))
    for stage in STAGES:
        yield Result("nets", f"{stage} file", "MB", [store.path(stage).stat().st_size / 1e6])
    command = python("-c", _COMPILE, bench.scratch / "nets", bench.choices.grammar or "")
    timing = bench.process(command, repeat=1)
    yield Result("nets", "compiling everything", "s", timing.seconds, megabytes=timing.megabytes)
    folder = bench.scratch / "grammar"
    for name, file, text in (
        ("a new word", "lexicon/stems/bench.tsv", "lemma\tcategory\nzirtzilkote\tIZE ARR\n"),
        ("a new pattern", "fst/cascade/zz-bench.rules", "level bench\nrule pair\n  match [IZE]{2,5} [ADJ]\n"),
    ):
        (folder / file).parent.mkdir(parents=True)
        (folder / file).write_text(text, encoding="utf-8")
        timing = bench.process(python("-m", "eustime_fst", "build", folder), repeat=1)
        yield Result("nets", f"building {name}", "s", timing.seconds)


def worst_cases(bench: Bench) -> Iterator[Result]:
    layers, rng = load(grammar=bench.choices.grammar).engine.layers, random.Random(1)
    pieces = "a e ko aren eta z tz h rr -a - 1 . A ago etxe bi garren".split()
    words = [(piece * LONGEST_WORD)[:size] for piece in pieces for size in (20, 60, LONGEST_WORD)]
    words += ["".join(rng.choices(pieces, k=rng.randint(2, 60))) for _ in range(3000)] + ["a" * 100_000]

    def seconds(word: str) -> float:
        return min(seconds_of(partial(WordCache(layers).readings, word)) for _ in range(3))

    yield Result(
        "worst cases", f"slowest of {len(words):,} strange words", "ms", [1000 * max(map(seconds, words))]
    )
    for name, text in HOSTILE.items():
        command = bench.eustime(
            "tag", bench.file("hostile.txt", text), "--dct", "2024-03-13", "--to", "jsonl"
        )
        yield Result("worst cases", name, "s", bench.process(command, repeat=1).seconds)


def gigabyte(bench: Bench) -> Iterator[Result]:
    tenth = -(-(10**8) // bench.text.stat().st_size)
    for name, form in (("many documents", "lines"), ("one document", "text")):
        seconds = []
        for times in (tenth, 10 * tenth):
            text = bench.repeated(times)
            timing = bench.process(bench.eustime("tag", text, "--from", form, "--to", "jsonl"), repeat=1)
            seconds += timing.seconds
        note = f"{text.stat().st_size / 1e9:.2f} GB in {seconds[1]:.0f} s"
        yield Result("a gigabyte", f"{name}: peak memory", "MB", [timing.megabytes], note)
        yield Result("a gigabyte", f"{name}: time against a tenth of it", "times", [seconds[1] / seconds[0]])
