"""What the name after `-o` asks for. A command gives that format, or refuses the name."""

from __future__ import annotations

import os
from collections.abc import Collection

import click

from eustime_fst.formats import registry

#: The formats that a file with each extension may hold. A command writes the first that it has.
HOLDS = {
    ".jsonl": ("jsonl",),
    ".ndjson": ("jsonl",),
    ".json": ("json",),
    ".csv": ("csv",),
    ".tsv": ("tsv", "lookup", "csv"),  # the CSV of `tag` takes tabs from the name
    ".tab": ("tsv", "lookup", "csv"),
    ".parquet": ("parquet",),
    ".pq": ("parquet",),
    ".conllu": ("conllu",),
    ".conll": ("conllu",),
    ".tml": ("timeml", "timeml-strict"),
    ".timeml": ("timeml", "timeml-strict"),
    ".xml": ("timeml", "timeml-strict", "naf"),
    ".naf": ("naf",),
    ".cg": ("cg",),
    ".html": ("html",),
    ".htm": ("html",),
    ".att": ("att",),
    ".foma": ("foma",),
    ".dot": ("dot",),
    ".gv": ("dot",),
}
#: Formats that other programs know by these extensions, and that no command writes.
_FOREIGN = """
    xlsx xlsm xlsb xls ods docx doc odt rtf pptx ppt odp pdf epub ps eps tex md markdown rst xhtml
    png jpg jpeg gif svg webp tif tiff bmp eml mbox srt vtt ics warc wet tei kaf xmi rdf ttl graphml
    arrow feather ipc avro orc sqlite sqlite3 db duckdb sql pkl pickle npy npz h5 hdf5 rds rdata sav dta
    yaml yml toml jsonld geojson msgpack bson spacy hfst hfstol
"""
#: Archives and compressions. `--to` names the format inside, so it cannot excuse one of these.
_PACKED = "zip tar tgz tbz tbz2 txz tzst 7z rar gz gzip bz2 bzip2 xz lzma lz lz4 lzo zst zstd br z snappy"


def output_format(output: str | None, offered: Collection[str], to: str | None = None) -> str | None:
    """The format to write: `to`, else the one that the name asks for. None leaves it to the command."""
    suffix = registry.extension(output or "")
    if click.get_current_context().get_parameter_source("to") == click.core.ParameterSource.DEFAULT:
        to = None
    if suffix[1:] in _PACKED.split():
        advice = f"a name may end in one of {' '.join(registry.COMPRESSION)}"
        raise click.UsageError(f"cannot write {suffix} files; to be compressed, {advice}")
    if suffix not in HOLDS and suffix[1:] not in _FOREIGN.split():
        return to
    holds = HOLDS.get(suffix, ())
    if to is not None:
        if to not in holds:
            click.echo(f"eustime: {output} gets {to}, as --to says, in spite of its name", err=True)
        return to
    for name in holds:
        if name in offered:
            return name
    raise click.UsageError(f"cannot write {suffix} files here; end the name in {_usual_names(offered)}")


def _usual_names(offered: Collection[str]) -> str:
    names = [next((suffix for suffix, holds in HOLDS.items() if name in holds), None) for name in offered]
    return " or ".join(filter(None, [", ".join(dict.fromkeys(filter(None, names))), ".txt"]))


def check_compiled_name(output: str, usual: str) -> None:
    """A net or a tagger's weights are mapped into memory: they have one format, and no compression."""
    suffix = os.path.splitext(output)[1].lower()
    if suffix in HOLDS or suffix[1:] in (_FOREIGN + _PACKED).split():
        raise click.UsageError(f"cannot write {suffix} files here; end the name in {usual}")


def is_folder(output: str, is_likely: bool) -> bool:
    if os.path.exists(output):
        return os.path.isdir(output)
    if output.endswith(("/", os.sep)):
        return True
    return not os.path.splitext(output)[1] and is_likely
