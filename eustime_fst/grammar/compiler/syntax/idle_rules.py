"""Finds the cascade rules that compile, but whose chunks, labels or meaning nothing would ever read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiled_cascade import (
    CLAUSES,
    ENTITIES,
    EVENT_LEVELS,
    SEARCH,
    SIGNALS,
    TIME_GROUPS,
    has_time_meanings,
)
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax.levels import Level
from eustime_fst.grammar.sources import Grammar
from eustime_fst.model import ENTITY_TYPES

#: The label by which the resolver knows a main clause.
_MAIN = "main"


def review_labels(
    grammar: Grammar, levels: Mapping[str, Level], units: set[str], tested: list[tuple[str, Line]]
) -> None:
    """`units` are the labels whose chunks are multiword units, and `tested` those that patterns name."""
    known = {_MAIN, *ENTITY_TYPES, *units, *(label for label, _ in tested)}
    rules = [rule for level in levels.values() for rule in level.rules]
    given = Counter(label for rule in rules for label, _ in rule.gives)
    shipped = {label for rule in rules for label, line in rule.gives if not grammar.is_added(line.path)}
    wanted = set(units)
    for level in reversed(list(levels.values())):
        is_output = level.name in (TIME_GROUPS, SIGNALS, CLAUSES, ENTITIES, SEARCH) or level.name.startswith(
            EVENT_LEVELS
        )
        has_meanings = (
            level.name.startswith(EVENT_LEVELS) or has_time_meanings(level.name) or level.name == SEARCH
        )
        live = [rule for rule in level.rules if is_output or not wanted.isdisjoint(rule.labels)]
        for rule in level.rules:
            if rule.actions and not has_meanings:
                cause = f"nothing reads the do lines of the level {level.name}; name it time-... or event-..."
                grammar.mistake(rule.actions[0].error(cause))
            elif rule not in live and (level.keeps_all or (rule.actions and not live)):
                # Where only the longest match is kept, a rule may be there to hide another's.
                cause = f"no later level reads the chunks of {rule.name}, so its meaning is never used"
                if rule.actions and not live:
                    grammar.mistake(
                        rule.line.error(f"{cause}; a file's name says where its new level runs"), opens=True
                    )
                elif rule.actions:
                    grammar.suspect(rule.line.error(f"{cause}; give it a label that one tests"))
            for label, line in rule.gives:
                hint = near_miss(label, known, 0.8) if label not in known and given[label] == 1 else ""
                if hint or (label not in known | shipped and live and not is_output):
                    grammar.suspect(line.error(f"no pattern tests the label {label}{hint}"))
            if in_contexts := set(rule.captures(with_contexts=True)).difference(rule.captures()):
                named = {word.strip("$;") for line in rule.actions for word in line.text.split()}
                for name in sorted(in_contexts & named):
                    grammar.suspect(
                        rule.line.error(f"{name} is captured in a context, so it is never filled")
                    )
        for rule in level.rules if live else ():
            wanted.update(label for test in rule.chunk_tests() for choice in test.wanted for label in choice)
