from __future__ import annotations

import os
import time
from pathlib import Path
from typing import cast

import click

from eustime_fst.cli.options import grammar_options, refuse_overwriting
from eustime_fst.cli.output_names import check_compiled_name
from eustime_fst.core.base import container
from eustime_fst.entities import training
from eustime_fst.entities.weights import pack
from eustime_fst.errors import InputError
from eustime_fst.evaluation.gold_spans import Labelled, read_jsonl
from eustime_fst.model import ENTITY_TYPES
from eustime_fst.pipeline import load
from eustime_fst.tagger.training import train
from eustime_fst.tagger.treebank import read_treebanks


@click.command("train")
@click.argument(
    "paths", metavar="FILE...", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False)
)
@click.option(
    "-o", "--output", required=True, type=click.Path(dir_okay=False), help="The weights file to write."
)
@click.option("--entities", is_flag=True, help="Fit the entity model, to JSONL with labelled entities.")
@click.option(
    "--taught",
    multiple=True,
    type=click.Path(exists=True, dir_okay=False),
    help="A file of the same kind, labelled by a model. It counts for less.",
)
@grammar_options
def command(
    paths: tuple[str, ...],
    output: str,
    taught: tuple[str, ...],
    entities: bool,
    lexicon: str | None,
    grammar: str | None,
) -> None:
    """Fit the tagger to CoNLL-U files, or the entity model to JSONL. Give the result to --weights.

    \b
    Examples:
      eustime train eu_bdt-ud-train.conllu -o my.weights
      eustime train --entities names.jsonl -o names.weights
    """
    start, target = time.perf_counter(), Path(output).resolve()
    refuse_overwriting(output, [*paths, *taught, lexicon])
    check_compiled_name(output, ".weights")
    if target.exists() and not target.is_file():
        raise click.UsageError(f"{output} is not a regular file")
    if not os.access(target.parent, os.W_OK):
        raise click.UsageError(f"cannot write in the folder of {output}")
    weights, size = (_entity_model if entities else _tagger)(paths, taught, lexicon, grammar)
    container.write(target, weights)
    click.echo(f"eustime: trained on {size} in {time.perf_counter() - start:.0f} s", err=True)


def _tagger(
    paths: tuple[str, ...], taught: tuple[str, ...], lexicon: str | None, grammar: str | None
) -> tuple[bytes, str]:
    sentences, extra = read_treebanks(paths), read_treebanks(taught)
    weights = train(load(lexicon, grammar, tagger="rules").engine, sentences, taught=extra)
    return weights, f"{sum(map(len, sentences + extra)):,} tokens"


def _entity_model(
    paths: tuple[str, ...], taught: tuple[str, ...], lexicon: str | None, grammar: str | None
) -> tuple[bytes, str]:
    documents, extra = _with_names(paths), _with_names(taught)
    size = sum(len(labelled.layers["entities"]) for labelled in documents + extra)
    if extra:
        documents = documents * training.LABELLED_WEIGHT + extra
    # The words are read as in tagging, by the shipped tagger. The entity model may not exist yet.
    engine, annotator = load(lexicon, grammar).engine, load(lexicon, grammar, tagger="rules").entities
    batch = engine.batch([labelled.document for labelled in documents])
    schedule = training.TAUGHT if extra else training.ALONE
    return pack(training.train(annotator, batch, list(map(_names, documents)), schedule)), f"{size:,} names"


def _with_names(paths: tuple[str, ...]) -> list[Labelled]:
    documents = [each for path in paths for each in read_jsonl(path) if "entities" in each.layers]
    if paths and not any(map(_names, documents)):
        raise InputError("no entity is labelled here", paths[0])
    return documents


def _names(labelled: Labelled) -> list[training.Name]:
    names = [(item.get("start"), item.get("end"), item.get("type")) for item in labelled.layers["entities"]]
    if any(start is None or type not in ENTITY_TYPES for start, _, type in names):
        cause = f"an entity needs a start, an end and a type: {', '.join(ENTITY_TYPES)}"
        raise InputError(cause, labelled.path, labelled.line)
    return cast(list[training.Name], names)
