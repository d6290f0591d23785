"""How speed changes with the input, the lexicon, the rules and the cores."""

from __future__ import annotations

import random
import re
from collections.abc import Iterator
from functools import partial

from eustime_fst.benchmark.measure import Bench, Result, seconds_of
from eustime_fst.core.base import system
from eustime_fst.core.fst.lookup_stream import LookupStream
from eustime_fst.core.fst.net import Net
from eustime_fst.grammar.compiler.morphology.layers import MorphologyCompiler
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import Store
from eustime_fst.model import Document
from eustime_fst.pipeline.engine import Engine


def input_size(bench: Bench) -> Iterator[Result]:
    lines = bench.text.read_text(encoding="utf-8").split("\n")
    for share in (0.1, 0.3, 1, 3, 10):
        text = "\n".join((lines * 10)[: max(1, int(len(lines) * share))]) + "\n"
        timing = bench.process(
            bench.tag("--to", "jsonl", text=bench.file("part.txt", text)), repeat=bench.runs(3)
        )
        yield Result("growth, input words", f"{len(text.split()):,} words", "s", timing.seconds)


def lexicon_size(bench: Bench) -> Iterator[Result]:
    """Lookup of the text's distinct words in nets of a random part of the stems."""
    grammar = Grammar(bench.choices.grammar)
    morphology = MorphologyCompiler(grammar, Store(grammar).expressions)
    rows = list(morphology.stems)
    random.Random(1).shuffle(rows)
    words = dict.fromkeys(re.findall(r"[^\W\d_]+", bench.text.read_text(encoding="utf-8")))
    lines = "\n".join(words)
    for share in (0.05, 0.25, 0.5, 1):
        part = rows[: int(len(rows) * share)]
        net = Net.from_bytes(morphology.words(part))
        rates = [
            len(words) / seconds_of(partial(LookupStream(str.encode, net).reply, lines))
            for _ in range(bench.runs())
        ]
        yield Result("growth, stems", f"{len(part):,} stems", "words/s", rates, f"{net.state_count:,} states")


def rule_count(bench: Bench) -> Iterator[Result]:
    """One more level, of rules that each match a lemma of the text and one or two more words."""
    documents = [Document(line) for line in bench.text.read_text(encoding="utf-8").split("\n")]
    batch = Engine(Store(Grammar())).batch(documents[:5000])
    lemmas = sorted({lemma for at in range(len(batch)) if (lemma := batch.lemma(at)).isalpha()})
    folder = bench.scratch / "rules"
    (folder / "fst" / "cascade").mkdir(parents=True)
    for count in (10, 100, 1000, 3000):
        chosen = random.Random(1).choices(lemmas, k=count)
        rules = "".join(
            f"rule r{n}\n  match ['{lemma}'] [:word]? [:mark]\n" for n, lemma in enumerate(chosen)
        )
        (folder / "fst" / "cascade" / "zz-growth.rules").write_text(
            f"level growth\n{rules}", encoding="utf-8"
        )
        engine = Engine(Store(Grammar(folder), report=lambda message: None))
        level = engine.cascade.levels["growth"]
        rates = [
            bench.words / seconds_of(partial(engine.batch(documents).matches, level))
            for _ in range(bench.runs(3))
        ]
        yield Result("growth, rules in a level", f"{count:,} rules", "words/s", rates)


def cores(bench: Bench) -> Iterator[Result]:
    text, available, results = bench.repeated(10), system.cores(), []
    for jobs in sorted({min(2**power, available) for power in range(8)}):
        timing = bench.process(
            bench.tag("--to", "jsonl", "--jobs", str(jobs), text=text), cores=jobs, repeat=bench.runs(3)
        )
        results.append(Result("growth, jobs", f"{jobs} jobs", "words/s", timing.rates(10 * bench.words)))
    yield from results
    for result in results[1:]:
        ratios = [value / results[0].median for value in result.values]
        yield Result(
            "growth, jobs", f"{result.name} against one", "times", ratios, "the input ten times over"
        )


def growth(bench: Bench) -> Iterator[Result]:
    for curve in (input_size, lexicon_size, rule_count, cores):
        yield from curve(bench)
