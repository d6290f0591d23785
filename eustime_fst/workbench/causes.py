"""Names the user's files that are the likely cause of an error in a shipped one."""

from __future__ import annotations

from itertools import zip_longest
from pathlib import Path

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.contents import RULE_FILES, TABLES
from eustime_fst.grammar.source_files import read_source
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import STAGES

MOST_NAMED = 4


def with_causes(
    grammar: Grammar, errors: list[GrammarError], are_examples: bool = False
) -> list[GrammarError]:
    """Those in the user's own files stay as they are. A sentence's example depends on every stage."""
    changes = _changes(grammar) if errors else {}
    return [_with_cause(grammar, error, changes, are_examples) for error in errors]


def _with_cause(
    grammar: Grammar, error: GrammarError, changes: dict[str, str], is_example: bool
) -> GrammarError:
    name = grammar.name_of(path := Path(str(error.path)))
    if not changes or grammar.is_own(path) or name not in grammar.names(name):
        return error
    stages = [stage for stage, patterns in STAGES.items() if name in _names(grammar, patterns)]
    near = _names(grammar, tuple(pattern for stage in stages for pattern in STAGES[stage]))
    suspects = [each for each in changes if each in near]
    if not suspects or (is_example and "cascade" in stages):
        suspects = list(changes)
    folder = name.rpartition("/")[0]
    suspects.sort(key=lambda each: (each.rpartition("/")[0] != folder, each not in near))
    places = [changes[each] for each in suspects[:MOST_NAMED]]
    more = f", or {len(suspects) - len(places)} more" * (len(suspects) > len(places))
    cause = f"{error.cause} (the likely cause is {' or '.join(places)}{more})"
    return GrammarError(cause, error.path, error.line, error.column)


def _names(grammar: Grammar, patterns: tuple[str, ...]) -> set[str]:
    return {name for pattern in patterns for name in grammar.names(pattern)}


def _changes(grammar: Grammar) -> dict[str, str]:
    """The place of each file that the user adds or edits. That of a copy has the first line that differs."""
    read = sorted(_names(grammar, (*RULE_FILES, *TABLES)))
    places = {name: grammar.path(name) for name in read if grammar.is_own(Path(grammar.path(name)))}
    for name, path, (shipped, *hidden) in grammar.replacements():
        if name in places:
            pairs = enumerate(zip_longest(read_source(path), read_source(shipped)), 1)
            if line := next((number for number, (theirs, ours) in pairs if theirs != ours), None):
                places[name] += f":{line}"
            elif all(grammar.names(grammar.name_of(each)) for each in hidden):
                del places[name]
    return places
