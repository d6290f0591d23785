"""Finds the labelled files under a path, and scores them by the measures of their format."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import NamedTuple

from eustime_fst.errors import InputError
from eustime_fst.evaluation import gold_spans, span_scores, treebank_scores
from eustime_fst.evaluation.scores import Scores
from eustime_fst.formats import registry
from eustime_fst.formats.tagged.folders import is_manifest, shard_format
from eustime_fst.pipeline import Pipeline
from eustime_fst.settings import Settings, parse_layers

FORMATS = ("conllu", "jsonl", "timeml", "naf")
#: These hold labels only as `tag` writes them to a folder.
_SHARDS = ("csv", "parquet", "html")


class GoldSet(NamedTuple):
    path: str
    format: str
    files: list[str]


def _format(path: str) -> str | None:
    return shard if (shard := shard_format(path)) in _SHARDS else registry.by_extension(path, FORMATS)


def find_gold(path: str, source: str | None) -> GoldSet:
    """Raises ValueError unless the path holds files of one format."""
    files = [path]
    if os.path.isdir(path):
        names = (
            os.path.join(top, name) for top, _, names in os.walk(path) for name in names if name[0] != "."
        )
        wanted = (source,) if source else (*FORMATS, *_SHARDS)
        files = sorted(name for name in names if _format(name) in wanted and not is_manifest(name))
        if not files:
            raise ValueError(f"{path} holds no labels: no file ends in .conllu, .jsonl, .tml or .naf")
    formats = {source or _format(file) for file in files}
    if len(formats) > 1 or (found := formats.pop()) is None:
        raise ValueError(f"say with --from whether {path} holds conllu, jsonl, timeml or naf")
    return GoldSet(path, found, files)


def _spans(path: str, format: str) -> list[gold_spans.Labelled]:
    if format in _SHARDS:
        return gold_spans.read_shard(path, format)
    return gold_spans.read_jsonl(path) if format == "jsonl" else gold_spans.read_xml(path)


def score(gold: GoldSet, settings: Settings, dct: str | None = None, gold_tokens: bool = False) -> Scores:
    """`dct` is the date of the documents that have none."""
    if gold.format == "conllu":
        if trees := [document for file in gold.files for document in treebank_scores.read_treebank(file)]:
            pipeline = Pipeline(replace(settings, layers=("tokens",)))
            return treebank_scores.score_treebank(pipeline, trees, gold_tokens)
    else:
        documents = [labelled for file in gold.files for labelled in _spans(file, gold.format)]
        for labelled in documents:
            labelled.document.dct = labelled.document.dct or dct
        if layers := span_scores.needed_layers(documents):
            return span_scores.score_spans(
                Pipeline(replace(settings, layers=parse_layers(layers))), documents
            )
    raise InputError("nothing is labelled here", gold.path)
