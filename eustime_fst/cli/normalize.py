"""`eustime normalize`: a text again, with its variants in standard spelling."""

from __future__ import annotations

import os
from functools import partial
from typing import Any

import click

from eustime_fst.cli.inputs import Inputs, encoding_option, jobs_option, text_column_option, text_options
from eustime_fst.cli.options import grammar_options, language_option, load_pipeline
from eustime_fst.cli.output_names import is_folder, output_format
from eustime_fst.cli.running import calm_collector
from eustime_fst.core.base.system import cores, name_key, stop_cleanly
from eustime_fst.corpus.normalizing.pieces import FORMATS
from eustime_fst.corpus.normalizing.run import Run, Target
from eustime_fst.corpus.sources import identity
from eustime_fst.corpus.urls import is_url, local_path, shown
from eustime_fst.formats import registry
from eustime_fst.formats.reading import Source


@click.command("normalize")
@text_options
@click.option("--from", "source", type=click.Choice(FORMATS), help="Default: by extension, else text.")
@encoding_option
@text_column_option
@click.option("-o", "--output", metavar="PATH", help="Write to this file, or each file to this folder/.")
@jobs_option
@click.option("--quiet", is_flag=True, help="Do not say how many words changed, as is done with -o.")
@grammar_options
@language_option
def command(**given: Any) -> None:
    """Put dialect forms and misspellings in standard Basque.

    All else stays as it is, and so does any word whose reading is in doubt. In JSONL and CSV only the text
    changes.

    \b
    Examples:
      eustime normalize --text "Nere laguna etxetikan dator."
      eustime normalize posts.csv --text-column body -o standard.csv
      eustime normalize corpus/ --jobs 8 -o standard/
    """
    inputs = Inputs(given | {"dct": None})
    output = inputs.output
    mirrors = output is not None and is_folder(output, inputs.has_folder)
    targets = _mirrored(inputs, output) if output and mirrors else [Target(output, inputs.sources)]
    check = partial(_check_name, None if mirrors else output)
    run = Run(given["source"], inputs.options, check, partial(click.echo, err=True), mirrors)
    pipeline = load_pipeline(given, ("tokens",))
    calm_collector()
    stop_cleanly()
    run.write(pipeline, targets, given["jobs"] or cores())
    if given["text"] is not None and output is None and not given["text"].endswith("\n"):
        click.echo(b"")
    if output is not None and not given["quiet"] and (run.changes or not run.problems):
        click.echo(f"{run.changes:,} word{'s' * (run.changes != 1)} changed", err=True)
    if run.problems:
        raise click.exceptions.Exit(1)


def _check_name(output: str | None, source: Source, format: str) -> None:
    """The output has its input's format, so its name may promise no other."""
    own = registry.extension(source.name)
    if output is None or registry.extension(output) == own:
        return
    output_format(output, (format,))
    kinds = {own, registry.extension(output)}
    if ".csv" in kinds and kinds & {".tsv", ".tab"}:
        raise click.UsageError(f"a table keeps its separator; end the name in {own}")


def _mirrored(inputs: Inputs, folder: str) -> list[Target]:
    """Each file under its own name. One folder gives its content, and each of several paths itself."""
    paths = [shown(local_path(path)).rstrip("/" + os.sep) for path in inputs.given["paths"]]
    files = [source for source in inputs.sources if isinstance(source, Source)]
    if not all(source.is_file for source in files):
        raise click.UsageError("--text and standard input have no name to take in a folder; give -o a file")
    read = {identity(source.name) for source in files} - {None}
    targets = {}
    for source in files:
        top = next((path for path in paths if source.name.startswith((path + "/", path + os.sep))), None)
        name = os.path.basename(source.name) if top is None else source.name[len(top) :].lstrip("/" + os.sep)
        if top is not None and len(paths) > 1:
            name = os.path.join(os.path.basename(os.path.abspath(top)), name)
        if is_url(folder):
            key = path = f"{folder.rstrip('/')}/{name.replace(os.sep, '/')}"
        else:
            key = name_key(path := os.path.join(folder, name))
        if key in targets or identity(path) in read:
            cause = "would be written twice" if key in targets else "is also an input"
            raise click.UsageError(f"{shown(path)} {cause}; write somewhere else")
        targets[key] = Target(path, [source])
    unread = [source for source in inputs.sources if not isinstance(source, Source)]
    return [Target(None, unread), *targets.values()]
