"""The options that say which documents to read."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from eustime_fst.cli.options import Given, date_words, document_date, refuse_overwriting, together
from eustime_fst.core.base.system import argument_bytes, cores, shows_colour
from eustime_fst.corpus.sources import find_sources, identity
from eustime_fst.corpus.urls import is_url, local_path, shown
from eustime_fst.errors import InputError
from eustime_fst.formats import registry
from eustime_fst.formats.reading import ARGUMENT, ReadOptions, Source
from eustime_fst.pipeline.document_dates import DATE_ORDERS

if TYPE_CHECKING:
    from eustime_fst.corpus.scanning import Corpus


def _encoding(context: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
    try:
        "".encode(value or "utf-8")
    except LookupError:
        raise click.BadParameter(f"unknown encoding {value!r}; try utf-8, utf-16, cp1252 or cp850") from None
    return value


dct_option = click.option(
    "--dct", metavar="DATE", help="The date of documents without their own: 2024-03-13, or today."
)
jobs_option = click.option(
    "-j", "--jobs", type=click.IntRange(0), default=1, metavar="N", help="Cores to use; 0 for all."
)
encoding_option = click.option(
    "--encoding", metavar="NAME", callback=_encoding, help="The input's encoding. Default: detected."
)
text_column_option = click.option(
    "--text-column", default="text", metavar="NAME", help="The column or key of the text; a.b if nested."
)
text_options: Callable[[Any], Any] = together(
    click.argument("paths", nargs=-1, metavar="[PATH]...", type=click.Path(readable=False)),
    click.option("--text", help="Read this string instead of files."),
)
input_options: Callable[[Any], Any] = together(
    text_options,
    dct_option,
    click.option(
        "--dct-from", type=click.Choice(["name", "first-line"]), help="Take each file's date from there."
    ),
    click.option("--date-order", type=click.Choice(DATE_ORDERS), help="How to read 03/04/2024."),
    click.option(
        "--from",
        "source",
        type=click.Choice(registry.READERS),
        help="Default: by extension or content, else text.",
    ),
    encoding_option,
    text_column_option,
    click.option("--id-column", metavar="NAME", help="The column or key of the id. Default: id."),
    click.option("--dct-column", metavar="NAME", help="The column or key of the date. Default: dct."),
)


def _is_given(option: str) -> bool:
    return click.get_current_context().get_parameter_source(option) == click.core.ParameterSource.COMMANDLINE


class Inputs:
    """What `input_options` name, and where the result goes: to `output`, or if None to standard output."""

    def __init__(self, given: Given) -> None:
        paths, text, output = tuple(map(local_path, given["paths"])), given["text"], given["output"]
        self.given, self.output = given, None if output in (None, "-") else local_path(output)
        if self.output is None and sys.stdout is None:
            raise click.UsageError("standard output is closed; name a file with -o")
        self.sources = _sources(paths, text, self.output, [given.get("lexicon"), given.get("weights")])
        names = {source.name for source in self.sources if isinstance(source, Source)}
        #: Whether a path names a folder or a pattern.
        self.has_folder = any(
            shown(path) not in names if is_url(path) else os.path.isdir(path) for path in paths
        )
        self.options = ReadOptions(**{name: given[name] for name in ReadOptions._fields if name in given})
        self.options = self.options._replace(
            dct=document_date(given),
            date_words=date_words(given),
            encoding=given["encoding"] if text is None else None,
            many=len(paths) > 1 or self.has_folder,
            tabular=_is_given("text_column") or any(map(given.get, ("id_column", "dct_column", "keep"))),
        )
        self.on_screen = self.output is None and sys.stdout.isatty()
        self.colour = self.on_screen and shows_colour(sys.stdout)

    def corpus(self) -> Corpus:
        from eustime_fst.corpus.scanning import Corpus

        report, jobs = partial(click.echo, err=True), self.given.get("jobs", 1) or cores()
        return Corpus(self.sources, self.given["source"], self.options, report, jobs)


def _sources(
    paths: tuple[str, ...], text: str | None, output: str | None, others: list[str | None]
) -> list[Source | InputError]:
    """What to read. The output may be none of it."""
    if text is not None and paths:
        raise click.UsageError("give either --text or files, not both")
    if text is None and not paths and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("nothing to read: give files, --text, or - to type the text")
    if output == "":
        raise click.UsageError("-o needs a path")
    paths = paths or (("-",) if text is None else ())
    target = identity(1 if output is None else output)
    # What lies in an input folder only because this run writes it there is not input.
    sources = find_sources(paths, [target] if output is None or os.path.isdir(output) else [])
    if output and is_url(output):
        sources = _outside(output, paths, sources)
    files = [source.name for source in sources if isinstance(source, Source) and source.is_file]
    refuse_overwriting(output, [*(0 if path == "-" else path for path in paths), *files, *others])
    if text is not None:
        sources.append(Source(ARGUMENT, data=argument_bytes(text)))
    return sources


def _outside(
    url: str, paths: tuple[str, ...], sources: list[Source | InputError]
) -> list[Source | InputError]:
    """The sources that do not lie in the output, which may not be one of them."""
    name = shown(url).rstrip("/")
    files = [source.name if isinstance(source, Source) else "" for source in sources]
    if name in files or name in (shown(path).rstrip("/") for path in paths):
        raise click.UsageError(f"{name} is also an input; write somewhere else")
    return [source for source, file in zip(sources, files, strict=True) if not file.startswith(f"{name}/")]
