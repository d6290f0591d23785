"""Lookup in one net by us, flookup and HFST. A tool is timed only once its answers equal ours."""

from __future__ import annotations

import re
import shutil
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from eustime_fst.benchmark.measure import Bench, Failure, Job, Result, last_line, seconds_of
from eustime_fst.core.fst import att
from eustime_fst.core.fst.att import Transducer

#: A tool's command, or why it is skipped.
Tool = list[str] | str
#: The analyses of each word that has any.
Answers = dict[str, set[str]]

DISTINCT, RUNNING = "lookup, distinct words", "lookup, running text"
NO_FOMA, NO_HFST = (f"{name} is not installed (apt install {name})" for name in ("foma", "hfst"))
#: pyfoma is too slow for the whole list.
PYFOMA_WORDS = 2000
SHOWN_DIFFERENCES = 5
#: A run that is not this many times as long as start-up cannot be told from it.
LEAST_RUN = 1.2


def _convert(command: Sequence[str], data: bytes = b"", folder: Path | None = None) -> bytes:
    done = subprocess.run(command, input=data, capture_output=True, cwd=folder)
    if done.returncode:
        raise Failure(f"{command[0]} cannot convert the net: {last_line(done.stderr, done.returncode)}")
    return done.stdout


def flookup_tool(bench: Bench, transducer: Transducer) -> dict[str, Tool]:
    """Minimised and sorted, as flookup is fastest so."""
    if not (shutil.which("foma") and shutil.which("flookup")):
        return {"flookup": NO_FOMA}
    bench.file("foma.att", att.write(transducer, att.FOMA_SPELLING))
    steps = ("read att foma.att", "minimize net", "sort out", "save stack net.foma")
    _convert(["foma", "-q", *(word for step in steps for word in ("-e", step)), "-s"], folder=bench.scratch)
    return {"flookup": ["flookup", str(bench.scratch / "net.foma")]}


def hfst_tool(bench: Bench, transducer: Transducer) -> dict[str, Tool]:
    """hfst-optimized-lookup has no wildcards, so a net with them goes to hfst-lookup, in the same format."""
    wild = any(arc.lower in att.WILDCARDS for arc in transducer.arcs)
    name, *options = ("hfst-lookup", "-q") if wild else ("hfst-optimized-lookup",)
    if not shutil.which(name):
        return {name: NO_HFST}
    data = att.write(transducer.inverted(), att.HFST_SPELLING).encode()
    for step in (["hfst-txt2fst"], ["hfst-minimize"]):
        data = _convert(step, data)
    symbols = {arc.lower for arc in transducer.arcs if len(arc.lower) > 1 and not arc.lower.startswith("@")}
    symbols |= {symbol for symbol in transducer.symbols() if wild and len(symbol) == 1}
    if symbols:
        # This format knows only the symbols that some arc reads. They decide how a word is cut and what a
        # wildcard matches, so a dead end reads them all.
        text = _convert(["hfst-fst2txt"], data).decode()
        end = 1 + max(map(int, re.findall(r"^\d+", text, re.MULTILINE)), default=0)
        dead = Transducer([att.Arc(end, end, symbol, symbol, 0) for symbol in sorted(symbols)], set(), None)
        data = _convert(["hfst-txt2fst"], (text + att.write(dead, att.HFST_SPELLING)).encode())
    (net := bench.scratch / "net.hfstol").write_bytes(_convert(["hfst-fst2fst", "-O"], data))
    return {name: [name, *options, str(net)]}


def read_answers(path: Path, weighted: bool = False) -> Answers:
    """From an output in flookup's or HFST's layout."""
    answers: Answers = {}
    for line in filter(None, path.read_bytes().decode(errors="replace").split("\n")):
        word, _, analysis = line.partition("\t")
        if analysis not in ("+?", f"{word}\t+?", f"{word}+?\tinf"):
            analysis = analysis.rpartition("\t")[0] if weighted else analysis
            answers.setdefault(word, set()).add(analysis.replace(att.FOMA_SPELLING["\t"], "\t"))
    return answers


def _some(analyses: set[str]) -> str:
    more = f" and {len(analyses) - 3:,} more" if len(analyses) > 3 else ""
    return ", ".join(map(repr, sorted(analyses)[:3])) + more if analyses else "nothing"


def require_same(name: str, words: Sequence[str], ours: Answers, theirs: Answers) -> None:
    different = [word for word in dict.fromkeys([*words, *theirs]) if ours.get(word) != theirs.get(word)]
    if different:
        lines = [f"{name} and eustime answer {len(different):,} of {len(words):,} words differently:"]
        for word in different[:SHOWN_DIFFERENCES]:
            we, they = ours.get(word, set()), theirs.get(word, set())
            lines.append(f"  {word}: only eustime gives {_some(we - they)}; only {name} {_some(they - we)}")
        raise Failure("\n".join(lines))


def agreed(bench: Bench, tools: Mapping[str, Tool], words: Sequence[str]) -> Answers:
    """The answers that every tool gives. Ours is the first."""
    source, ours = bench.file("words.txt", "".join(f"{word}\n" for word in words)), None
    for name, command in tools.items():
        if not isinstance(command, str):
            bench.process(command, source, repeat=1)
            found = read_answers(bench.output, weighted=name == "hfst-lookup")
            ours = found if ours is None else ours
            require_same(name, words, ours, found)
    return ours or {}


def timed(bench: Bench, section: str, tools: Mapping[str, Tool], words: Sequence[str]) -> Iterator[Result]:
    """Each tool's time on empty input is taken off, unless the words are too few for that."""
    source = bench.file("words.txt", "".join(f"{word}\n" for word in words))
    jobs: dict[str, Job | str] = {}
    for name, tool in tools.items():
        for job, given in ((f"{name} idle", None), (name, source)):
            jobs[job] = tool if isinstance(tool, str) else Job(tool, given)
    # Our work on the distinct words is no longer than our start-up, so their difference needs more runs.
    timings = bench.in_turns(jobs, 15 if section == DISTINCT else 5)
    idle = {name: timings[f"{name} idle"] for name in tools}
    start_up = {
        name: timing.median for name, timing in idle.items() if timing.seconds and timings[name].seconds
    }
    apart = all(timings[name].median > LEAST_RUN * seconds for name, seconds in start_up.items())
    results = []
    for name in tools:
        seconds = start_up.get(name, 0.0)
        note = f"{len(words):,} words, {'less' if apart else 'with'} {seconds:.2f} s of start-up"
        results.append(timings[name].result(section, name, len(words), note, seconds * apart))
    yield from results
    fastest = max(results[1:], key=lambda result: result.median if result.values else 0)
    ratio = results[0].against(fastest, section, "against the faster of flookup and HFST")
    if ratio.values and not apart:
        ratio.note = "too few words to leave start-up out"
    yield ratio


def _pyfoma(transducer: Transducer, words: list[str], expected: Answers) -> Result:
    from eustime_fst.grammar.compiler.pyfoma_lookup import analyser

    analyze, sample = analyser(transducer), words[:: max(1, len(words) // PYFOMA_WORDS)]
    found: Answers = {}
    seconds = seconds_of(lambda: found.update((word, set(analyze(word))) for word in sample))
    ours = {word: expected[word] for word in sample if word in expected}
    require_same("pyfoma", sample, ours, {word: analyses for word, analyses in found.items() if analyses})
    return Result(
        DISTINCT, "pyfoma", "words/s", [len(sample) / seconds], f"in process, on {len(sample)} of them"
    )


def standard_net(bench: Bench) -> Iterator[Result]:
    running = re.findall(r"[^\W\d_]+", bench.text.read_text(encoding="utf-8"))
    distinct = list(dict.fromkeys(running))
    bench.process(bench.eustime("export", "--layer", "standard", "--to", "att"), repeat=1)
    transducer = att.read(bench.output.read_text(encoding="utf-8"), "the exported net")
    tools: dict[str, Tool] = {"eustime": bench.eustime("analyze", "--layer", "standard", "--to", "lookup")}
    tools |= flookup_tool(bench, transducer) | hfst_tool(bench, transducer)
    if not (answers := agreed(bench, tools, distinct)):
        raise Failure("the standard net knows no word of the text")
    yield from timed(bench, DISTINCT, tools, distinct)
    yield _pyfoma(transducer, distinct, answers)
    yield from timed(bench, RUNNING, tools, running)
