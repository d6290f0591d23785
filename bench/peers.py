"""Whole processes on one core, side by side with the tools that a user could install instead."""

from __future__ import annotations

import hashlib
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from bench.measure import Bench, Job, Result, seconds_of
from eustime_fst.grammar.store import cache_folder

APERTIUM = Path("/usr/share/apertium/apertium-eu-es/eu-es.automorf.bin")
#: pyfoma is too slow for the whole list.
PYFOMA_WORDS = 2000

_UDPIPE = """
import sys
from ufal.udpipe import Model, Pipeline
model = Model.load(sys.argv[1])
pipeline = Pipeline(model, "generic_tokenizer", Pipeline.DEFAULT, Pipeline.NONE, "conllu")
while lines := sys.stdin.readlines(1 << 16):
    sys.stdout.write(pipeline.process("\\n".join(lines)))
"""


def analyses(path: Path) -> set[tuple[str, str]]:
    """The word and analysis pairs of an output in flookup's or HFST's layout."""
    rows = (line.split("\t") for line in path.read_text(encoding="utf-8").split("\n") if line)
    return {(row[0], row[1]) for row in rows if not any(cell.endswith("+?") for cell in row[1:])}


def _ratio(section: str, name: str, ours: Result, peers: list[Result]) -> Iterator[Result]:
    if measured := [peer.median for peer in peers if peer.values]:
        yield Result(section, name, "times", [value / max(measured) for value in ours.values])


def _lookup_tools(bench: Bench) -> dict[str, list[str] | str]:
    """Each tool's command on our exported standard net, or why it is skipped."""
    tools: dict[str, list[str] | str] = {
        "eustime": bench.eustime("analyze", "--layer", "standard", "--to", "lookup")
    }
    att, foma, hfst = (bench.scratch / f"standard.{ending}" for ending in ("att", "foma", "hfstol"))
    for form, path in (("att", att), ("foma", foma)):
        subprocess.run(bench.eustime("export", "--layer", "standard", "--to", form, "-o", path), check=True)
    tools["flookup"] = ["flookup", str(foma)] if shutil.which("flookup") else "foma is not installed"
    tools["hfst-optimized-lookup"] = "hfst is not installed"
    if shutil.which("hfst-optimized-lookup"):
        data = att.read_bytes()
        for step in (["hfst-txt2fst"], ["hfst-invert"], ["hfst-fst2fst", "-O"]):
            data = subprocess.run(step, input=data, capture_output=True, check=True).stdout
        hfst.write_bytes(data)
        tools["hfst-optimized-lookup"] = ["hfst-optimized-lookup", str(hfst)]
    return tools


def _pyfoma(bench: Bench, section: str, words: list[str], expected: set[tuple[str, str]]) -> Result:
    from pyfoma import FST, State

    fst = FST()
    states = {"0": fst.initialstate}
    for line in (bench.scratch / "standard.att").read_text(encoding="utf-8").splitlines():
        source, *arc = line.split("\t")
        state = states.setdefault(source, State())
        if len(arc) < 3:
            state.finalweight = 0.0
            fst.finalstates.add(state)
        else:
            label = tuple({"@0@": "", ".": "\\."}.get(symbol, symbol) for symbol in arc[1:3])
            state.add_transition(states.setdefault(arc[0], State()), label)
            fst.alphabet.update(filter(None, label))
    fst.states = set(states.values())
    sample, found = set(words[:: max(1, len(words) // PYFOMA_WORDS)]), set[tuple[str, str]]()
    seconds = seconds_of(lambda: found.update((word, a) for word in sample for a in fst.analyze(word)))
    if found != {pair for pair in expected if pair[0] in sample}:
        raise RuntimeError("pyfoma's analyses differ from ours")
    return Result(
        section, "pyfoma", "words/s", [len(sample) / seconds], f"in process, on {len(sample)} of them"
    )


def _agreed(bench: Bench, tools: dict[str, list[str]], source: Path) -> set[tuple[str, str]]:
    """The analyses that every tool gives."""
    expected: set[tuple[str, str]] = set()
    for name, command in tools.items():
        bench.process(command, source, repeat=1)
        found = analyses(bench.output)
        expected = expected or found
        if found != expected or not found:
            raise RuntimeError(f"{name}'s analyses differ from ours: {sorted(found ^ expected)[:5]}")
    return expected


def lookup(bench: Bench) -> Iterator[Result]:
    """Each tool's time on empty input is taken off. A tool counts only if its analyses equal ours."""
    running = re.findall(r"[^\W\d_]+", bench.text.read_text(encoding="utf-8"))
    distinct = list(dict.fromkeys(running))
    tools = _lookup_tools(bench)
    present = {name: command for name, command in tools.items() if not isinstance(command, str)}
    for section, words in (("lookup, distinct words", distinct), ("lookup, running text", running)):
        source, results = bench.file("words.txt", "\n".join(words) + "\n"), []
        expected = _agreed(bench, present, source) if words is distinct else set()
        jobs: list[Job] = [(command, given) for command in present.values() for given in (None, source)]
        # Our work on the distinct words is no longer than our start-up, so their difference needs more runs.
        timings = iter(bench.in_turns(jobs, bench.repeat * (3 if words is distinct else 1)))
        for name, command in tools.items():
            if isinstance(command, str):
                results.append(Result(section, name, "words/s", note=command))
            else:
                start_up = next(timings).median
                results.append(Result(section, name, "words/s", next(timings).rates(len(words), start_up)))
        results[0].note = f"{len(words):,} words"
        yield from results
        if words is distinct:
            yield _pyfoma(bench, section, words, expected)
        yield from _ratio(section, "against the faster of flookup and HFST", results[0], results[1:])


def udpipe_model(treebank: Path) -> Path:
    """A tagger with UDPipe's default features. Fewer passes than its default change accuracy, not speed."""
    path = cache_folder() / f"udpipe-{hashlib.sha256(treebank.read_bytes()).hexdigest()[:16]}.model"
    if not path.exists():
        from ufal import udpipe

        reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
        reader.setText(treebank.read_text(encoding="utf-8"))
        while reader.nextSentence(sentence := udpipe.Sentence()):
            sentences.push_back(sentence)
        model = udpipe.Trainer.train(
            "morphodita_parsito", sentences, udpipe.Sentences(), "none", "iterations=5", "none"
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(model)
    return path


def tagging(bench: Bench) -> Iterator[Result]:
    jsonl, conllu = "eustime tag --to jsonl", "eustime tag --to conllu"
    jobs: dict[str, Job] = {
        jsonl: (bench.tag("--to", "jsonl"), None),
        conllu: (bench.tag("--to", "conllu"), None),
        "eustime tag --layers all": (bench.tag("--to", "jsonl", "--layers", "all"), None),
    }
    results = {
        "lt-proc": Result("tagging", "lt-proc", "words/s", note="apertium-eu-es is not installed"),
        "UDPipe 1": Result("tagging", "UDPipe 1", "words/s", note="it needs ufal.udpipe and --treebank"),
    }
    if APERTIUM.exists() and shutil.which("lt-proc"):
        escaped = re.sub(r"([\[\]{}^$/\\@<>])", r"\\\1", bench.text.read_text(encoding="utf-8"))
        jobs["lt-proc"] = ["lt-proc", APERTIUM], bench.file("escaped.txt", escaped)
    if bench.treebank and find_spec("ufal") and find_spec("ufal.udpipe"):
        model = udpipe_model(bench.treebank)
        jobs["UDPipe 1"] = [sys.executable, "-X", "utf8", "-c", _UDPIPE, model], bench.text
    jobs["wc -w"] = ["wc", "-w"], bench.text
    for name, timing in zip(jobs, bench.in_turns(list(jobs.values())), strict=True):
        note = f"peak {timing.megabytes:.0f} MB"
        results[name] = Result("tagging", name, "words/s", timing.rates(bench.words), note)
    yield from (results[name] for name in jobs | results)
    yield from _ratio("tagging", "jsonl against lt-proc", results[jsonl], [results["lt-proc"]])
    yield from _ratio("tagging", "conllu against UDPipe 1", results[conllu], [results["UDPipe 1"]])
