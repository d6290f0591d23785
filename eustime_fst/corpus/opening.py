"""Gives a source to its reader, which goes by its content and its name. An archive is read as a folder."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from eustime_fst.decoding import signatures
from eustime_fst.errors import InputError
from eustime_fst.formats import registry
from eustime_fst.formats.begun import Begun, Inside
from eustime_fst.formats.reading import ARGUMENT, Item, ReadOptions, Source
from eustime_fst.formats.tagged.folders import MANIFEST, shard_format

if TYPE_CHECKING:
    from eustime_fst.decoding.archives import Allowance, Member

_TABLES = ("jsonl", "csv", "parquet", "xlsx", "unnamed_table")
#: A name with one of these formats' extensions is believed only if the content shows nothing else.
_DOUBTED = (None, "docx", "odt", "epub", "pdf", "xlsx", "warc", "subtitles", "timeml", "html", "eml")


def items_of(source: Source, format: str | None, options: ReadOptions) -> Iterator[Item]:
    """What a source's reader yields, and last the error that made it give up, if any."""
    if options.many and _is_clutter(os.path.basename(source.name)):
        return iter(())
    return _items(source, format, options, None, 0)


def _is_clutter(name: str) -> bool:
    """What Windows and Office leave in a folder. They are hidden there, but not in a copy."""
    return name.startswith("~$") or name.lower() in ("thumbs.db", "desktop.ini")


def as_problem(error: InputError | OSError, path: str) -> InputError:
    if isinstance(error, OSError):
        return InputError(error.strerror or str(error).splitlines()[0], path)
    return InputError(error.cause, error.path or path, error.line)


def _items(
    source: Source, format: str | None, options: ReadOptions, allowance: Allowance | None, depth: int
) -> Iterator[Item]:
    """`depth` counts the archives that the source lies in, and `allowance` is that of the outermost."""
    try:
        if source.name == ARGUMENT:
            yield from _documents(source, format, format, options)
            return
        begun = Begun(source)
        found = signatures.binary_format(begun.head)
        if found == "zip":
            from eustime_fst.decoding.archives import open_zip

            with begun.seekable() as stream:
                found = signatures.zip_format(open_zip(stream))
        if found in ("zip", "tar"):
            yield from _archive(begun, found, format, options._replace(many=True), allowance, depth + 1)
        else:
            yield from _documents(begun, format or found or _format_of_text(begun), format, options)
    except (InputError, OSError) as error:
        yield as_problem(error, source.name)


def _format_of_text(source: Begun) -> str | None:
    named = registry.by_extension(source.name, registry.READERS)
    if named not in _DOUBTED:
        return named
    found = signatures.text_format(source.head)
    if found == "xml":
        # The reader of TimeML and NAF finds them in any wrapper, and names any other root in its refusal.
        return named or "timeml"
    if named is None and registry.extension(source.name) in (".zip", ".tar", ".tgz") and not found:
        raise InputError("not an archive, or a damaged one")
    return found or named


def _documents(source: Source, name: str | None, asked: str | None, options: ReadOptions) -> Iterator[Item]:
    name, options = _settled(source, name, options)
    if written := _written_as(source, asked, options):
        from eustime_fst.formats.tagged.reader import read

        return read(source, options, written)
    return registry.reader(name)(source, options)


def reading_of(source: Begun, format: str | None, options: ReadOptions) -> tuple[str, ReadOptions] | None:
    """The reader and the options that `items_of` gives a file. None for an archive, or our own output."""
    found = signatures.binary_format(source.head)
    if found in ("zip", "tar") or _written_as(source, format, options):
        return None
    return _settled(source, format or found or _format_of_text(source), options)


def _written_as(source: Source, asked: str | None, options: ReadOptions) -> str | None:
    return shard_format(source.location) if asked in (None, "jsonl") and not options.tabular else None


def _settled(source: Source, name: str | None, options: ReadOptions) -> tuple[str, ReadOptions]:
    name = name or ("unnamed_table" if options.tabular else "text")
    if name not in _TABLES and options.needs_columns(source):
        named = [column for column in options.columns.required if column != "text"] or ["text"]
        raise InputError(f"no column {', '.join(map(repr, named))}: it is read as {name}, not as a table")
    if options.dct_from == "name":
        options = options._replace(dct=_date_in_name(source, options, name in ("text", "lines")))
    return name, options


def _date_in_name(source: Source, options: ReadOptions, needed: bool) -> str | None:
    """Only plain text, which has no date of its own, is refused for want of one."""
    from eustime_fst.pipeline.document_dates import find_dct

    try:
        return find_dct(source.name, options.date_order, options.date_words)
    except InputError as error:
        if "--date-order" in error.cause:
            raise
        if needed and options.dct is None:
            raise InputError(
                f"{error.cause}; give --dct for such files, or tag them without --dct-from"
            ) from None
        return options.dct


def _archive(
    source: Begun,
    kind: str,
    format: str | None,
    options: ReadOptions,
    allowance: Allowance | None,
    depth: int,
) -> Iterator[Item]:
    from eustime_fst.decoding import archives

    if depth > archives.MAX_DEPTH:
        raise InputError(f"refused: archives are nested deeper than the limit of {archives.MAX_DEPTH}")
    allowance = allowance or archives.Allowance(source.holds)
    is_empty = True
    for name, content in _members(source, kind, allowance, depth):
        steps = [step for step in name.split("/") if step not in ("", ".", "..")]
        if any(step.startswith(".") or step in ("__MACOSX", MANIFEST) or _is_clutter(step) for step in steps):
            continue
        path, is_empty = "/".join([source.name, *steps]), False
        if isinstance(content, str):
            yield InputError(content, path)
        else:
            yield from _items(Inside(path, allowance.unpacked(content)), format, options, allowance, depth)
        if allowance.is_spent:
            return
    if is_empty:
        raise InputError("the archive holds no files")


def _members(source: Begun, kind: str, allowance: Allowance, depth: int) -> Iterator[Member]:
    from eustime_fst.decoding.archives import open_zip, tar_members, zip_members

    if kind == "zip":
        with source.seekable() as stream:
            yield from zip_members(open_zip(stream), allowance)
    else:
        # One that lies in another has been counted as its member.
        chunks = allowance.metered(source.bytes()) if depth == 1 else source.bytes()
        yield from tar_members(chunks, allowance)
