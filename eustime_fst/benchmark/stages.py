"""Each stage of the pipeline alone, in one process."""

from __future__ import annotations

import gc
import io
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from eustime_fst.benchmark.measure import Bench, Result
from eustime_fst.core.analyser.word_cache import LAYERS, WordCache
from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.core.patterns.unit_results import find_mwus
from eustime_fst.errors import EustimeError
from eustime_fst.formats import registry
from eustime_fst.formats.reading import Entry
from eustime_fst.model import DEFAULT_LAYERS, Doc
from eustime_fst.pipeline import Pipeline, load

#: Lines in a batch, and in the sample that the writers get.
BATCH_LINES, WRITER_LINES = 1000, 5000


class Clock:
    """Seconds and words for each stage of one run."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)
        self.words: dict[str, int] = defaultdict(int)
        self.skipped: dict[str, str] = {}

    @contextmanager
    def stage(self, name: str, words: int) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.seconds[name] += time.perf_counter() - start
        self.words[name] += words


def _pipeline_stages(pipeline: Pipeline, lines: list[str], clock: Clock) -> WordCache:
    """Every level runs on every sentence here; the pipeline runs some only where they are needed."""
    engine = pipeline.engine
    chooser = engine.tagger.chooser(WordCache(engine.layers))
    for first in range(0, len(lines), BATCH_LINES):
        texts = lines[first : first + BATCH_LINES]
        words = sum(len(text.split()) for text in texts)
        with clock.stage("token scan, analysing new words", words):
            ChunkedBatch(chooser.word_cache, engine.patterns, texts)
        with clock.stage("token scan, all words cached", words):
            batch = ChunkedBatch(chooser.word_cache, engine.patterns, texts)
        with clock.stage("constraints and chooser", words):
            chooser.choose(batch)
        for name, level in pipeline.cascade.levels.items():
            with clock.stage(f"level {name}", words):
                batch.matches(level)
        with clock.stage("multiword units", words):
            units = find_mwus(engine.units, batch)
        docs = [Doc(text, dct="2024-03-13", mwus=mwus) for text, mwus in zip(texts, units, strict=True)]
        with clock.stage("resolver", words):
            pipeline.timex.annotate(batch, docs)
        with clock.stage("events and links", words):
            pipeline.events.annotate(batch, docs)
    return chooser.word_cache


def _layers(pipeline: Pipeline, words: list[str], clock: Clock) -> None:
    """The later layers get the distinct words that the standard one rejects."""
    for layer in LAYERS:
        count = WordCache(pipeline.engine.layers).count_readings
        with clock.stage(f"{layer} layer, distinct words", len(words)):
            counts = [count(word, layer) for word in words]
        if layer == "standard":
            words = [word for word, found in zip(words, counts, strict=True) if not found] or words


def _writers(bench: Bench, lines: list[str], clock: Clock) -> None:
    documents = [Entry(line, number, "2024-03-13", "") for number, line in enumerate(lines[:WRITER_LINES])]
    words = sum(len(document.text.split()) for document in documents)
    for name in registry.WRITERS:
        try:
            kind = registry.writer(name)
            pipeline = load(grammar=bench.choices.grammar, layers=(*DEFAULT_LAYERS, *kind.implies))
            writer, docs = kind(pipeline.layers), pipeline.annotate_in_place(documents)
            output = writer.open(io.BytesIO())
        except (ImportError, EustimeError) as error:  # its extra is not installed
            clock.skipped[f"writer {name}"] = str(error)
            continue
        with clock.stage(f"writer {name}", words):
            output.write(writer.documents(docs, documents))
            output.close()


def stages(bench: Bench) -> Iterator[Result]:
    pipeline = load(grammar=bench.choices.grammar, layers="all")
    text = bench.text.read_text(encoding="utf-8")
    lines = text.split("\n")
    distinct = list(dict.fromkeys(word for word in text.lower().split() if word.isalpha())) or ["a"]
    rates: dict[str, list[float]] = defaultdict(list)
    gc.set_threshold(100_000)  # as the command sets it
    for _ in range(bench.runs()):
        clock = Clock()
        cache = _pipeline_stages(pipeline, lines, clock)
        _layers(pipeline, distinct, clock)
        _writers(bench, lines, clock)
        for name, seconds in clock.seconds.items():
            rates[name].append(clock.words[name] / seconds)
    for name, values in rates.items():
        yield Result("stages", name, "words/s", values)
    for name, reason in clock.skipped.items():
        yield Result("stages", name, "words/s", note=reason)
    # Each token was looked up twice, and the second time always hit.
    yield Result("word cache", "hit rate", "%", [100 * (1 - 2 * cache.misses / cache.lookups)])
    yield Result("word cache", "size", "MB", [cache.size / 1e6], f"{cache.misses:,} distinct tokens")
