"""Finds the names that are given and never read: of definitions, sets, word classes, captures and labels."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiled_cascade import LAYER_CAPTURES, event_word_of
from eustime_fst.grammar.compiler.syntax.levels import Rule
from eustime_fst.grammar.source_files import read_source
from eustime_fst.grammar.sources import OWN
from eustime_fst.timex.interpreter import NUMERALS
from eustime_fst.workbench.parsed_grammar import ParsedGrammar
from eustime_fst.workbench.search import saved_searches


def _rules(sources: ParsedGrammar) -> list[Rule]:
    return [rule for level in sources.cascade.levels.values() for rule in level.rules]


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d][\w-]*", text))


def _searched(sources: ParsedGrammar) -> set[str]:
    """The words of the saved searches, which are compiled only when one is run."""
    blocks = saved_searches(sources.grammar)
    return _words(" ".join(line.text for block in blocks for line in (block.header, *block.body)))


def _is_coined(sources: ParsedGrammar, name: str, path: Path) -> bool:
    """Whether the name is the user's. The shipped ones are there for users' rules and searches too."""
    copied = (each for _, own, shipped in sources.grammar.replacements() if own == path for each in shipped)
    lines = (line.partition("#")[0] for each in copied for line in read_source(each))
    return sources.grammar.is_own(path) and name not in _words(" ".join(lines))


def unused_definitions(sources: ParsedGrammar) -> Iterator[GrammarError]:
    cascade, searched = sources.cascade, _searched(sources)
    tenses = {
        cell for row in sources.grammar.rows("lexicon/time/tenses*.tsv", ()) for cell in row.cells.values()
    }
    others = cascade.constraints.parser, cascade.units.schemes.parser, cascade.clauses.parser
    for parser in (cascade.parser, *others):
        outside = searched | tenses if parser is cascade.parser else set()
        for key, line in parser.sources.items():
            is_row = line.path.suffix == ".tsv" or (parser is cascade.parser and event_word_of(key))
            name = key.removesuffix(OWN)
            is_used = key in parser.used or name in outside
            if not is_used and not is_row and _is_coined(sources, name, line.path):
                yield line.error(f"nothing uses the definition {name}")
    for name, line in cascade.conditions.sets.items():
        if name not in cascade.conditions.used | searched and _is_coined(sources, name, line.path):
            yield line.error(f"nothing uses the set {name}")


def unused_classes(sources: ParsedGrammar) -> Iterator[GrammarError]:
    tested = {name for kind, name, _ in sources.cascade.conditions.mentions if kind == "class"}
    # A capture takes its value from the class of its name, or from the one after its colon.
    actions = " ".join(line.text for rule in _rules(sources) for line in rule.actions)
    used = tested | {NUMERALS, *re.findall(r"[$:]([\w-]+)", actions)}
    unused = sources.cascade.conditions.classes.keys() - used - _searched(sources)
    for row in sources.grammar.rows("lexicon/classes/*.tsv", ()):
        for name in sorted(unused.intersection(row["class"].split())):
            unused.remove(name)
            if _is_coined(sources, name, row.path):
                yield row.error(f"nothing uses the class {name}{near_miss(name, sorted(tested))}")


def unread_captures(sources: ParsedGrammar) -> Iterator[GrammarError]:
    """One in a definition is read if any rule that has it reads it."""
    cascade = sources.cascade
    readers = [
        (rule, _words(" ".join(line.text for line in rule.actions)), LAYER_CAPTURES.get(level.name, ()))
        for level in cascade.levels.values()
        for rule in level.rules
    ]
    defined = set(cascade.parser.sources.values())
    for name, line in dict.fromkeys(cascade.parser.captures):
        if not sources.is_own(line.path):
            continue
        if line in defined:
            users = [each for each in readers if name in each[0].captures(with_contexts=True)]
        else:
            above = [r for r in readers if r[0].line.path == line.path and r[0].line.number < line.number]
            users = sorted(above, key=lambda each: each[0].line.number)[-1:]
        if users and not any(name in words or name in implied for _, words, implied in users):
            read = {each for rule, words, _ in users for each in words.intersection(rule.captures())}
            hint = near_miss(name, sorted(read.union(*(implied for _, _, implied in users))))
            yield line.error(f"nothing reads the capture {name}{hint}", line.text.find(f"{name}="))


def unread_labels(sources: ParsedGrammar) -> Iterator[GrammarError]:
    """In an edited copy of a shipped file, whose labels the compiler takes on trust but for a near miss."""
    read = {label for label, _ in sources.cascade.parser.labels}
    read |= {row["chunk"] for row in sources.cascade.units.chunks}
    for label, line in (each for rule in _rules(sources) for each in rule.gives):
        is_open = label not in read and not sources.grammar.is_added(line.path)
        if is_open and _is_coined(sources, label, line.path) and not near_miss(label, read, 0.8):
            yield line.error(f"no pattern tests the label {label}{near_miss(label, sorted(read))}")
