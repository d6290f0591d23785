"""Tags and other long symbols, each standing as one private-use code point while a net is built."""

from __future__ import annotations

import re
from typing import NamedTuple

from eustime_fst.core.fst.automaton import ANY
from eustime_fst.core.fst.net import RESERVED
from eustime_fst.errors import near_miss
from eustime_fst.grammar.sources import Grammar

TAG = re.compile(r"[A-Z][A-Z0-9_]*")
#: In the order of the bits in core/analyser/reading_kinds.pxd.
ROLES = (
    "rare", "name", "acronym", "derived", "compound", "closed", "abbreviation", "final",
    "unknown-word", "unknown-mark", "address", "attributive",
)  # fmt: skip
_, BOUNDARY, LINK, OTHER = RESERVED
FIRST_CODE = 0xF0000


class Tag(NamedTuple):
    name: str
    group: str
    clears: tuple[str, ...]
    roles: tuple[str, ...]


def read_tags(grammar: Grammar) -> dict[str, Tag]:
    tags: dict[str, Tag] = {}
    rows = list(grammar.rows("fst/tags/*.tsv", ("tag",)))
    groups = {row["group"] for row in rows}
    for row in rows:
        name = row["tag"]
        group, clears, roles = (
            tuple(w for w in row[c].split() if w != "-") for c in ("group", "clears", "role")
        )
        if not TAG.fullmatch(name):
            raise row.error(f"{name} is no tag: use capitals, digits and _")
        if name in tags:
            raise row.error(f"the tag {name} is declared twice")
        for kind, used, known in (("group", clears, groups), ("role", roles, ROLES)):
            for word in used:
                if word not in known:
                    raise row.error(f"the {kind} {word} is not defined{near_miss(word, known)}")
        tags[name] = Tag(name, " ".join(group), clears, roles)
    return tags


class Symbols:
    def __init__(self) -> None:
        self.codes = {"@ANY@": ANY}
        self.names: dict[str, str] = {}
        for name in (BOUNDARY, LINK, OTHER):
            self.declare(name)

    def declare(self, name: str) -> None:
        if name not in self.codes:
            self.codes[name] = code = chr(FIRST_CODE + len(self.names))
            self.names[code] = name

    def spell(self, text: str) -> str:
        """The inverse, for messages."""
        return "".join("+" if self.names.get(c) == BOUNDARY else self.names.get(c, c) for c in text)

    def undefined(self, name: str) -> str:
        kind = "tag" if name.startswith("+") else "symbol"
        return f"the {kind} {name} is not declared{near_miss(name, self.codes)}"
