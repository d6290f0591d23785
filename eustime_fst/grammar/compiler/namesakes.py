"""Keeps a user's names apart from the same ones in the shipped grammar, which keeps gaining names."""

from __future__ import annotations

from collections.abc import Container, Iterator
from pathlib import Path

from eustime_fst.grammar.compiler.rule_files import Block, Line, blocks_of
from eustime_fst.grammar.source_files import read_rows
from eustime_fst.grammar.sources import OWN, Grammar

FORMAT_1_NAMES = "fst/format-1-names.txt"


def is_users(grammar: Grammar, block: Block) -> bool:
    """What a user writes under `replace` stands in for a shipped block, and is not theirs in this sense."""
    return grammar.is_own(block.header.path) and block.replaces is None


def keyed(grammar: Grammar, kind: str, blocks: list[Block]) -> list[tuple[str, Block]]:
    """Each block under its name, marked if it is the user's and a shipped one has that name too."""
    shipped = {block.named()[0] for block in blocks if not is_users(grammar, block)}
    found: dict[str, Block] = {}
    for block in blocks:
        name = block.named()[0]
        key = name + OWN * (name in shipped and is_users(grammar, block))
        if key in found:
            raise block.header.error(f"there are two {kind}s named {name}")
        found[key] = block
        if key != name and block.is_added:
            warn(grammar, kind, name, block.header, f"to change the shipped one, write: replace {name}")
    return list(found.items())


def warn(grammar: Grammar, kind: str, name: str, line: Line, advice: str = "rename yours") -> None:
    grammar.suspect(line.error(f"a shipped {kind} is named {name} too, and the two stay apart; {advice}"))


def hidden_files(grammar: Grammar, folder: str) -> list[Path]:
    """The shipped files of a folder that the user's take the place of."""
    replaced = (paths for name, _, paths in grammar.replacements() if name.startswith(folder))
    return [path for paths in replaced for path in paths]


def hidden_blocks(grammar: Grammar, folder: str, keywords: tuple[str, ...]) -> Iterator[Block]:
    """Other shipped files may need what these have gained since the user copied them."""
    for path in hidden_files(grammar, folder):
        if path.suffix == ".rules":
            yield from blocks_of(grammar, path, keywords)


def format_1_names(grammar: Grammar, kind: str) -> set[str]:
    """The shipped names of a kind that the writer of a folder of format 1 could know."""
    path = grammar.shipped / FORMAT_1_NAMES
    rows = read_rows(path, ("kind", "names")) if grammar.format == 1 and path.exists() else ()
    return {name for row in rows if row["kind"] == kind for name in row["names"].split()}


def gained(grammar: Grammar, kind: str, names: set[str], shipped: Container[str]) -> set[str]:
    """Those of a user's names that the shipped grammar took after format 1, so that they met by chance."""
    known = format_1_names(grammar, kind)
    return {name for name in names - known if name in shipped} if known else set()
