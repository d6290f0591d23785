"""Runs the parts that were asked for, and shows and saves each result as it comes."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from eustime_fst.benchmark import growth, limits, lookup, peers, ratios, report, stages, texts
from eustime_fst.benchmark.choices import USUAL_PARTS, Choices
from eustime_fst.benchmark.measure import Bench, Failure, Result
from eustime_fst.benchmark.own_net import OwnNet
from eustime_fst.decoding.charsets import read_text
from eustime_fst.decoding.lines import split_lines
from eustime_fst.errors import InputError
from eustime_fst.pipeline import load

PARTS: dict[str, Callable[[Bench], Iterator[Result]]] = {
    "start-up": limits.start_up,
    "ratios": ratios.ratios,
    "jobs": ratios.two_jobs,
    "stages": stages.stages,
    "lookup": lookup.standard_net,
    "tagging": peers.tagging,
    "nets": limits.compiling,
    "worst": limits.worst_cases,
    "growth": growth.growth,
    "tenfold": ratios.tenfold,
    "gigabyte": limits.gigabyte,
}


def run(choices: Choices, json_path: Path, show: Callable[[str], None]) -> list[Result]:
    text = "".join(f"{line}\n" for path in choices.paths for line in split_lines(read_text(path)))
    if choices.paths and not text.split():
        raise InputError("the text has no words", ", ".join(map(str, choices.paths)))
    if choices.net:
        own = OwnNet(choices.net, choices.word_side, text, choices.net_text)
        text = text or texts.net_text(own.net, choices.words)
    else:
        pipeline = load(grammar=choices.grammar)  # compiles a user's grammar before any clock starts
        text = text or texts.zipf_text(pipeline, choices.words)
    results: list[Result] = []
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch, "text.txt"), len(text.split()), Path(scratch), choices)
        bench.file("text.txt", text)
        about: dict[str, Any] = {
            "text": [path.name for path in choices.paths] or "generated",
            "words": bench.words,
            "net": choices.net and choices.net.name,
        }
        machine = ", ".join(f"{name} {value}" for name, value in report.machine().items())
        show(f"{bench.words:,} {'words' if choices.paths else 'generated words'}; {machine}")
        show("Each figure is the median of its runs, and ± is half their range.")
        for result in own.measure(bench) if choices.net else _parts(bench, choices.only or USUAL_PARTS):
            if not results or results[-1].section != result.section:
                show(result.section)
            show(report.line(result))
            results.append(result)
            report.save(json_path, results, about)
    return results


def _parts(bench: Bench, names: Iterable[str]) -> Iterator[Result]:
    for name in dict.fromkeys(names):
        try:
            yield from PARTS[name](bench)
        except Failure as failure:
            yield Result(name, name, "", note=str(failure), failed=True)
