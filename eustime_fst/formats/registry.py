"""The formats by name and by extension. Each one's module is imported when it is used.

To add a format, write a module with a function `read` (see `reading`) or a class `Writer` (see `writing`),
and name it in the tables below.
"""

from __future__ import annotations

import os
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from eustime_fst.formats.reading import Reader
    from eustime_fst.formats.writing import BaseWriter

#: Those that are read for the text that a person would read. Their modules are in `documents`.
DOCUMENTS = tuple("html markdown docx odt epub pdf xlsx eml subtitles tei mediawiki warc".split())
READERS = ("text", "lines", "jsonl", "csv", "parquet", "conllu", "naf", "timeml", *DOCUMENTS)
WRITERS = ("jsonl", "timeml", "timeml-strict", "conllu", "naf", "cg", "csv", "parquet", "html", "pretty")

EXTENSIONS = {
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".json": "jsonl",
    ".csv": "csv",
    ".tsv": "csv",
    ".tab": "csv",
    ".parquet": "parquet",
    ".pq": "parquet",
    ".conllu": "conllu",
    ".naf": "naf",
    ".tml": "timeml",
    ".timeml": "timeml",
    ".xml": "timeml",  # either XML reader takes both kinds, by their root
    ".cg": "cg",
    **dict.fromkeys((".html", ".htm", ".xhtml", ".shtml"), "html"),
    **dict.fromkeys((".md", ".markdown", ".mdown", ".mkd", ".rmd", ".qmd"), "markdown"),
    **dict.fromkeys((".odt", ".fodt"), "odt"),
    **dict.fromkeys((".eml", ".mbox", ".mht", ".mhtml"), "eml"),
    **dict.fromkeys((".srt", ".vtt"), "subtitles"),
    **dict.fromkeys((".warc", ".wet"), "warc"),
    **{f".{name}": name for name in ("docx", "epub", "pdf", "xlsx", "tei")},
}
COMPRESSION = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma", ".zst": "zstd", ".zstd": "zstd"}


def extension(path: str) -> str:
    """A file's extension in lower case, looking past that of its compression."""
    stem, suffix = os.path.splitext(path.lower())
    return os.path.splitext(stem)[1] if suffix in COMPRESSION else suffix


def by_extension(path: str, among: tuple[str, ...]) -> str | None:
    name = EXTENSIONS.get(extension(path))
    return name if name in among else None


def reader(name: str) -> Reader:
    module = f"documents.{name}" if name in DOCUMENTS else "xml.reader" if name in ("naf", "timeml") else name
    read: Reader = import_module(f"{__package__}.{module}").read
    return read


def writer(name: str) -> type[BaseWriter]:
    module = f"xml.{name.replace('-', '_')}" if name.startswith(("naf", "timeml")) else name
    kind: type[BaseWriter] = import_module(f"{__package__}.{module}").Writer
    return kind
