"""What can be measured, and what a user asks for. The command reads it to list its options."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

USUAL_PARTS = ("start-up", "ratios", "jobs", "stages", "lookup", "tagging", "nets", "worst", "growth")
SLOW_PARTS = ("tenfold", "gigabyte")


class Row(NamedTuple):
    """A way to use the tagger. The slow ones read only every `every`th line."""

    title: str
    every: int
    #: What follows `eustime tag TEXT`; nothing for a row that uses the Python API.
    arguments: tuple[str, ...] = ()
    #: The file for `-o`. Without one the row writes to standard output.
    output: str | None = None
    #: For the Python API, the layers to load, if not the default ones.
    layers: str = ""


ROWS = {
    "jsonl": Row("tag --to jsonl", 1, ("--to", "jsonl")),
    "conllu": Row("tag --to conllu", 1, ("--to", "conllu")),
    "all-layers": Row("tag --layers all --to jsonl", 2, ("--layers", "all", "--to", "jsonl")),
    "parquet": Row("tag --layers tokens -o out.parquet", 4, ("--layers", "tokens"), "out.parquet"),
    "csv": Row("tag --layers tokens --to csv", 4, ("--layers", "tokens", "--to", "csv")),
    "naf": Row("tag --to naf", 4, ("--to", "naf")),
    "cg": Row("tag --to cg", 4, ("--to", "cg")),
    "lemmas": Row("doc.lemmas of pipeline.pipe", 4),
    "lemmas-only": Row('doc.lemmas of pipeline.pipe, layers="tokens"', 4, layers="tokens"),
}


class Choices(NamedTuple):
    paths: tuple[Path, ...] = ()
    only: tuple[str, ...] = ()
    rows: tuple[str, ...] = ()
    #: None leaves the number of runs to each measurement.
    repeat: int | None = None
    peer_every: int = 1
    words: int = 500_000
    grammar: str | None = None
    treebank: Path | None = None
    net: Path | None = None
    word_side: str = "output"
    #: The AT&T text of `net`, if that is a compiled file.
    net_text: str | None = None
