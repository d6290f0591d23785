"""Finds the labelled files under a path, and scores them by the measures of their format."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import NamedTuple

from eustime_fst.errors import InputError
from eustime_fst.evaluation import gold_spans, span_scores, treebank_scores
from eustime_fst.evaluation.scores import Scores
from eustime_fst.formats import registry
from eustime_fst.pipeline import Pipeline
from eustime_fst.settings import Settings, parse_layers

FORMATS = ("conllu", "jsonl", "timeml", "naf")


class GoldSet(NamedTuple):
    path: str
    format: str
    files: list[str]


def find_gold(path: str, source: str | None) -> GoldSet:
    """Raises ValueError unless the path holds files of one format."""
    files = [path]
    if os.path.isdir(path):
        names = (
            os.path.join(top, name) for top, _, names in os.walk(path) for name in names if name[0] != "."
        )
        files = sorted(
            name for name in names if registry.by_extension(name, (source,) if source else FORMATS)
        )
        if not files:
            raise ValueError(f"{path} holds no file that ends in .conllu, .jsonl or .tml")
    formats = {source or registry.by_extension(file, FORMATS) for file in files}
    if len(formats) > 1 or (found := formats.pop()) is None:
        raise ValueError(f"say with --from whether {path} holds conllu, jsonl or timeml")
    return GoldSet(path, found, files)


def score(gold: GoldSet, settings: Settings, dct: str | None = None, gold_tokens: bool = False) -> Scores:
    """`dct` is the date of the documents that have none."""
    if gold.format == "conllu":
        if trees := [document for file in gold.files for document in treebank_scores.read_treebank(file)]:
            pipeline = Pipeline(replace(settings, layers=("tokens",)))
            return treebank_scores.score_treebank(pipeline, trees, gold_tokens)
    else:
        read = gold_spans.read_jsonl if gold.format == "jsonl" else gold_spans.read_xml
        documents = [labelled for file in gold.files for labelled in read(file)]
        for labelled in documents:
            labelled.document.dct = labelled.document.dct or dct
        if layers := span_scores.needed_layers(documents):
            return span_scores.score_spans(
                Pipeline(replace(settings, layers=parse_layers(layers))), documents
            )
    raise InputError("nothing is labelled here", gold.path)
