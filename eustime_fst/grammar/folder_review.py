"""What can be told of a user's folder without compiling it: unread files, mistyped columns, replacements."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.contents import RULE_FILES, TABLES
from eustime_fst.grammar.source_files import read_source
from eustime_fst.grammar.sources import Finding, Grammar

#: A file that ends so is meant as a source. Any other is taken for notes or data, unless it is among them.
_SOURCES = (".rules", ".rule", ".lexc", ".twol", ".twolc", ".foma", ".xfst", ".tsv", ".csv", ".xlsx", ".cg3")
_NOTES = (".md", ".rst", ".bak", ".orig", "~", "readme", "readme.txt", "license", "notice")


def unread_files(grammar: Grammar) -> Iterator[Finding]:
    if grammar.folder is None:
        return
    patterns = (*RULE_FILES, *TABLES)
    read = {name for pattern in patterns for name in grammar.names(pattern)}
    beside = [entry.name for entry in os.scandir(grammar.folder) if entry.is_file()]
    # A table beside the manifest may be meant for --lexicon.
    for name in sorted([*grammar.names("*"), *(name for name in beside if name.endswith(_SOURCES[:7]))]):
        path = grammar.folder / name
        if name not in read and path.exists() and not name.lower().endswith(_NOTES):
            folder, suffix = name.rpartition("/")[0], path.suffix.lower()
            here = [pattern for pattern in patterns if pattern.rpartition("/")[0] == folder]
            places = here or [pattern for pattern in patterns if suffix and pattern.endswith(suffix)]
            hint = f"; its name must be like {' or '.join(places)}" if 0 < len(places) < 9 else ""
            error = GrammarError(f"nothing reads this file{hint or near_miss(name, patterns)}", path, 1)
            yield Finding(error, suffix in _SOURCES)


def odd_columns(grammar: Grammar) -> Iterator[Finding]:
    for pattern, table in TABLES.items():
        for path in grammar.files(pattern):
            if grammar.folder is not None and not grammar.is_own(path):
                continue
            lines = ((n, line) for n, line in enumerate(read_source(path), 1) if line.strip()[:1] not in "#")
            number, header = next(lines, (1, ""))
            names = [cell.strip().lower() for cell in header.rstrip().split("\t")] if header else []
            for at, name in enumerate(names):
                if name in names[:at]:
                    yield Finding(GrammarError(f"two columns are named {name}", path, number), True)
                elif name not in table.columns and name not in ("note", "comment", "meaning", "gloss"):
                    hint = near_miss(name, [column for column in table.columns if column not in names])
                    cause = f"nothing reads the column {name}{hint or '; name a column of notes: note'}"
                    yield Finding(GrammarError(cause, path, number), bool(hint))


def replaced_files(grammar: Grammar) -> Iterator[tuple[str, Finding | None]]:
    """A notice for each, and a warning if it is no edited copy, and so may have that name by chance."""
    for name, path, shipped in grammar.replacements():
        theirs, lost = _content(path), set().union(*map(_content, shipped))
        notice = f"{path} replaces the shipped {name}"
        cause = (
            f"this file replaces the shipped {name}, and drops {len(lost - theirs):,} of its lines;"
            " rename it to add to them, or list it under replaces in grammar.toml"
        )
        # An old copy shares few lines with the file as it is now, but is about as long.
        is_meant = 2 * len(theirs) >= len(lost) or name in _declared(grammar)
        yield notice, None if is_meant else Finding(GrammarError(cause, path, 1), False)


def _content(path: Path) -> set[str]:
    return {text for line in read_source(path) if (text := " ".join(line.split()))[:1] not in "#!"}


def _declared(grammar: Grammar) -> list[str]:
    import tomllib

    manifest = Path(grammar.folder or "", "grammar.toml")
    try:
        return list(tomllib.loads("\n".join(read_source(manifest))).get("replaces", ()))
    except FileNotFoundError:
        return []
    except (tomllib.TOMLDecodeError, TypeError) as error:
        raise GrammarError(f"this is not valid TOML with a list replaces: {error}", manifest) from None
