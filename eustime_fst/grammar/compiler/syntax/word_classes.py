"""Reads the word classes that tests name with @."""

from __future__ import annotations

import re

from eustime_fst.grammar.compiler.namesakes import gained, hidden_files, warn
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.source_files import read_rows, read_source
from eustime_fst.grammar.sources import OWN, Grammar

_COLUMNS = ("lemma", "class")
#: The files in which format 1 had tests.
_TESTING = (
    "fst/cascade/*.rules",
    "fst/clauses/*.rules",
    "fst/disambiguation/*.rules",
    "fst/units/*.rules",
    "fst/ud/*.tsv",
    "lexicon/units/*.tsv",
)


def read_classes(grammar: Grammar) -> dict[str, dict[str, str]]:
    """For each class, the value of each of its lemmas."""
    rows = list(grammar.rows("lexicon/classes/*.tsv", _COLUMNS))
    present = {name for row in rows if not grammar.is_added(row.path) for name in row["class"].split()}
    members = [(name, row) for row in rows for name in row["class"].split()]
    hidden = (row for path in hidden_files(grammar, "lexicon/classes/") for row in read_rows(path, _COLUMNS))
    members[:0] = [(name, row) for row in hidden for name in row["class"].split() if name not in present]
    shipped = {name for name, row in members if not grammar.is_own(row.path)}
    apart = gained(grammar, "word-class", _tested(grammar), shipped)
    classes: dict[str, dict[str, str]] = {}
    for name, row in members:
        key = name + OWN * (name in apart and grammar.is_own(row.path))
        if key != name and key not in classes:
            warn(grammar, "class", name, Line("", row.path, row.line))
        classes.setdefault(key, {})[row["lemma"].lower()] = row["value"]
    return classes


def _tested(grammar: Grammar) -> set[str]:
    """The classes that the user's files test. Rows of any other can only be meant for the shipped rules."""
    paths = (path for pattern in _TESTING for path in grammar.files(pattern) if grammar.is_own(path))
    lines = (line for path in paths for line in read_source(path))
    return set(re.findall(r"@([\w-]+)", " ".join(lines)))
