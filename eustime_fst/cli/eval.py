from __future__ import annotations

import json
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from eustime_fst.cli.inputs import Given, document_date, pipeline_options, settings
from eustime_fst.corpus.sources import identity
from eustime_fst.errors import InputError

if TYPE_CHECKING:
    from eustime_fst.evaluation.scores import Scores

FORMATS = {
    ".conllu": "conllu",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".json": "jsonl",
    ".tml": "timeml",
    ".timeml": "timeml",
    ".xml": "timeml",
}
_COMPRESSED = (".gz", ".bz2", ".xz")


@click.command("eval")
@click.argument("paths", nargs=-1, required=True, metavar="GOLD...", type=click.Path(exists=True))
@click.option(
    "--from", "source", type=click.Choice(sorted(set(FORMATS.values()))), help="Default: by extension."
)
@click.option("--to", type=click.Choice(["pretty", "jsonl"]), default="pretty", help="Default: pretty.")
@click.option("-o", "--output", type=click.Path(dir_okay=False), help="Write here.")
@click.option("--errors", is_flag=True, help="List each mismatch before the scores.")
@click.option("--gold-tokens", is_flag=True, help="Keep the tokens and sentences of CoNLL-U.")
@click.option("--dct", metavar="DATE", help="The date of documents without their own.")
@pipeline_options
def command(**given: Any) -> None:
    """Score the tagger on labelled files. Each GOLD, a file or a folder of files, gets its own scores.

    CoNLL-U is scored by the CoNLL 2018 measures, and JSONL spans and TimeML by TempEval-3's.

    \b
    Example:
      eustime eval --errors gold_spans.conllu
    """
    output = None if given["output"] == "-" else given["output"]
    groups = [(path, *_files(path, given["source"])) for path in given["paths"]]
    inputs = [given["lexicon"], given["weights"], *(file for _, _, files in groups for file in files)]
    if output and identity(output) is not None and identity(output) in map(identity, filter(None, inputs)):
        raise click.UsageError(f"{output} is also an input; write somewhere else")
    lines: list[str] = []
    status = 0
    for path, source, files in groups:
        try:
            scores = _score(path, source, files, given)
        except InputError as error:
            click.echo(error, err=True)
            status = 1
        else:
            lines += (_pretty if given["to"] == "pretty" else _jsonl)(path, scores, given["errors"])
    if lines:
        with click.open_file(output or "-", "wb") as stream:
            stream.write("".join(f"{line}\n" for line in lines).encode("utf-8", "backslashreplace"))
    raise click.exceptions.Exit(status)


def _format(path: str) -> str | None:
    stem, extension = os.path.splitext(path.lower())
    return FORMATS.get(os.path.splitext(stem)[1] if extension in _COMPRESSED else extension)


def _files(path: str, source: str | None) -> tuple[str, list[str]]:
    """The format of a file or a folder, and its files."""
    files = [path]
    if os.path.isdir(path):
        names = (
            os.path.join(top, name) for top, _, names in os.walk(path) for name in names if name[0] != "."
        )
        files = sorted(name for name in names if _format(name) and source in (None, _format(name)))
        if not files:
            raise click.UsageError(f"{path} holds no file that ends in .conllu, .jsonl or .tml")
    formats = {source or _format(file) for file in files}
    if len(formats) > 1 or (found := formats.pop()) is None:
        raise click.UsageError(f"say with --from whether {path} holds conllu, jsonl or timeml")
    return found, files


def _score(path: str, source: str, files: list[str], given: Given) -> Scores:
    from eustime_fst.evaluation import gold_spans, span_scores, treebank_scores
    from eustime_fst.pipeline import Pipeline
    from eustime_fst.settings import parse_layers

    if source == "conllu":
        if trees := [document for file in files for document in treebank_scores.read_treebank(file)]:
            return treebank_scores.score_treebank(
                Pipeline(settings(given, ("tokens",))), trees, given["gold_tokens"]
            )
    else:
        dct, read = (
            document_date(given["dct"]),
            gold_spans.read_jsonl if source == "jsonl" else gold_spans.read_timeml,
        )
        documents = [labelled for file in files for labelled in read(file)]
        for labelled in documents:
            labelled.document.dct = labelled.document.dct or dct
        if layers := span_scores.needed_layers(documents):
            return span_scores.score_spans(Pipeline(settings(given, parse_layers(layers))), documents)
    raise InputError("nothing is labelled here", path)


def _jsonl(path: str, scores: Scores, errors: bool) -> Iterator[str]:
    mismatches = [{"record": "mismatch"} | item._asdict() for item in scores.mismatches] if errors else []
    for record in mismatches + [{"record": "score", "path": path} | record for record in scores.records()]:
        yield json.dumps(record, ensure_ascii=False)


def _pretty(path: str, scores: Scores, errors: bool) -> Iterator[str]:
    for item in scores.mismatches if errors else ():
        place = f"{item.path}:{item.line}" if item.line else f"{item.path}: {item.id}"
        fault = f"found {item.found}, not {item.gold}"
        if item.gold is None or item.found is None:
            fault = f"spurious {item.found}" if item.gold is None else f"missed {item.gold}"
        yield " ".join(f"{place}: {item.measure}: {fault}".split()) + (
            f" | {item.context}" if item.context else ""
        )
    yield path
    yield f"  {'measure':<20}{'precision':>10}{'recall':>8}{'F1':>8}{'gold':>8}"
    for record in scores.records():
        precision, recall, f1 = (
            "-" if record[k] is None else f"{record[k]:.2f}" for k in ("precision", "recall", "f1")
        )
        yield f"  {record['measure']:<20}{precision:>10}{recall:>8}{f1:>8}{record['gold']:>8}"
