"""Tagging on one core, side by side with the tools that a user could install instead."""

from __future__ import annotations

import hashlib
import re
import shutil
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from eustime_fst.benchmark.measure import Bench, Job, Result
from eustime_fst.core.base.system import cache_folder

NO_APERTIUM = "Apertium's Basque analyser is not installed (apt install apertium-eu-es)"
NO_UDPIPE = "it needs --treebank and ufal.udpipe (pip install 'eustime-fst[bench]')"

_UDPIPE = """
import sys
from ufal.udpipe import Model, Pipeline
model = Model.load(sys.argv[1])
pipeline = Pipeline(model, "generic_tokenizer", Pipeline.DEFAULT, Pipeline.NONE, "conllu")
while lines := sys.stdin.readlines(1 << 16):
    sys.stdout.write(pipeline.process("\\n".join(lines)))
"""


def apertium_analyser() -> Path | None:
    """The data is installed under the same prefix as lt-proc, or else under the system's."""
    if (program := shutil.which("lt-proc")) is None:
        return None
    prefixes = (Path(program).parents[1], Path("/usr"), Path("/usr/local"))
    paths = (prefix / "share/apertium/apertium-eu-es/eu-es.automorf.bin" for prefix in prefixes)
    return next(filter(Path.exists, paths), None)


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
    jobs: dict[str, Job | str] = {
        jsonl: Job(bench.tag("--to", "jsonl")),
        conllu: Job(bench.tag("--to", "conllu")),
        "eustime tag --layers all": Job(bench.tag("--to", "jsonl", "--layers", "all")),
        "lt-proc": NO_APERTIUM,
        "UDPipe 1": NO_UDPIPE,
        "wc -w": Job(["wc", "-w"], bench.text),
    }
    if analyser := apertium_analyser():
        escaped = re.sub(r"([\[\]{}^$/\\@<>])", r"\\\1", bench.text.read_text(encoding="utf-8"))
        jobs["lt-proc"] = Job(["lt-proc", analyser], bench.file("escaped.txt", escaped))
    if bench.choices.treebank and find_spec("ufal") and find_spec("ufal.udpipe"):
        model = udpipe_model(bench.choices.treebank)
        jobs["UDPipe 1"] = Job([sys.executable, "-X", "utf8", "-c", _UDPIPE, model], bench.text)
    timings = bench.in_turns(jobs)
    results = {name: timing.result("tagging", name, bench.words) for name, timing in timings.items()}
    yield from results.values()
    yield results[jsonl].against(results["lt-proc"], "tagging", "jsonl against lt-proc")
    yield results[conllu].against(results["UDPipe 1"], "tagging", "conllu against UDPipe 1")
