"""Finds what compiles but is probably a mistake: repeats, dead classes and idle rules."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from pathlib import Path

from eustime_fst.corpus.scanning import Corpus, Passages
from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.morphology.error_rules import ErrorRule
from eustime_fst.grammar.compiler.morphology.layers import LAYERS
from eustime_fst.grammar.compiler.morphology.lexc import END
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax import clause_rules
from eustime_fst.grammar.compiler.syntax.constraints import Constraint
from eustime_fst.grammar.compiler.syntax.levels import Rule
from eustime_fst.grammar.compiler.syntax.unit_schemes import Scheme
from eustime_fst.grammar.source_files import Row
from eustime_fst.pipeline import Pipeline
from eustime_fst.workbench.checking import sound_rules
from eustime_fst.workbench.checking.example_lines import arrow
from eustime_fst.workbench.explaining.derivation import cheapest_slips
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

_STEM_TABLES = ("lexicon/stems", "lexicon/variants")
_Exemplified = ErrorRule | Constraint | Scheme | Rule | clause_rules.Rule


def review(sources: ParsedGrammar) -> list[GrammarError]:
    """The findings in the user's own files, in the order of those."""
    checks = (
        _repeated_rows,
        _repeated_entries,
        _unreachable,
        _without_example,
        _without_limit,
        sound_rules.weaknesses,
        _idle_errors,
    )
    found = {str(fault): fault for check in checks for fault in check(sources)}
    own = (fault for fault in found.values() if sources.is_own(Path(str(fault.path))))
    return sorted(own, key=lambda fault: (str(fault.path), fault.line or 0))


def _repeats(
    sources: ParsedGrammar, items: Iterable[tuple[Hashable, str, Path, int]]
) -> Iterator[GrammarError]:
    """Of a shipped item and a user's, the user's is the repeat."""
    first: dict[Hashable, tuple[Path, int]] = {}
    for key, name, path, line in sorted(items, key=lambda item: sources.is_own(item[2])):
        if first.setdefault(key, (path, line)) != (path, line):
            yield GrammarError(f"{name} repeats {sources.place(*first[key])}", path, line)


def _repeated_rows(sources: ParsedGrammar) -> Iterator[GrammarError]:
    tables: dict[str, list[Row]] = {}
    for name in sources.grammar.names("lexicon/*.tsv"):
        tables.setdefault(name.rpartition("/")[0], []).extend(sources.grammar.rows(name, ()))
    for folder, rows in tables.items():
        keys: Iterable[Hashable] = (frozenset(cell for cell in row.cells.items() if cell[1]) for row in rows)
        if folder in _STEM_TABLES:
            # A stem may be listed again to give it other flags. A row without any adds nothing.
            stems = [
                (sources.morphology.paradigms.stem(row), frozenset(row["flags"].split())) for row in rows
            ]
            flagged = {stem: flags for stem, flags in stems if flags}
            keys = ((stem, flags or flagged.get(stem)) for stem, flags in stems)
        items = (
            (key, next(iter(r.cells.values())), r.path, r.line) for key, r in zip(keys, rows, strict=True)
        )
        yield from _repeats(sources, items)


def _repeated_entries(sources: ParsedGrammar) -> Iterator[GrammarError]:
    for layer in LAYERS:
        entries = (
            ((name, *entry.line.text.split()), f"this entry of {name}", entry.line.path, entry.line.number)
            for name, entries in sources.morphology.classes(layer).classes.items()
            for entry in entries
            if entry.pairs
        )
        yield from _repeats(sources, entries)


def _unreachable(sources: ParsedGrammar) -> Iterator[GrammarError]:
    """A class counts as reached if any layer's start leads to it."""
    headers: dict[str, Line] = {}
    reached = {END}
    for layer, (root, _) in LAYERS.items():
        lexicons, queue = sources.morphology.classes(layer), [root]
        headers = lexicons.headers | headers
        for name in queue:
            queue += {entry.next for entry in lexicons.classes.get(name, ())}.difference(queue)
        reached.update(queue)
    for name in headers.keys() - reached:
        yield headers[name].error(f"no entry leads to the class {name}")


def _without_example(sources: ParsedGrammar) -> Iterator[GrammarError]:
    cascade = sources.cascade
    rules: list[_Exemplified] = [*sources.error_rules, *cascade.constraints.rules]
    rules += [
        *cascade.clauses.rules,
        *cascade.units.schemes.schemes.values(),
        *(r for at in cascade.levels.values() for r in at.rules),
    ]
    bare = [(rule.name, rule.line) for rule in rules if not any(wanted for wanted, _ in rule.examples)]
    return (line.error(f"{name} has no example of what it does") for name, line in bare)


def _without_limit(sources: ParsedGrammar) -> Iterator[GrammarError]:
    """The constraints and error rules with a context, but no example of where it stops them."""
    rules: list[_Exemplified] = [
        rule for rule in sources.cascade.constraints.rules if rule.steps or rule.evidence
    ]
    rules += [rule for rule in sources.error_rules if any(edit.left or edit.right for edit in rule.edits)]
    for rule in rules:
        if sources.grammar.format_of(rule.line.path) > 1 and all(wanted for wanted, _ in rule.examples):
            yield rule.line.error(f"{rule.name} has a context, and needs a `no` example of where it stops")


def _idle_errors(sources: ParsedGrammar) -> Iterator[GrammarError]:
    for rule in sources.error_rules:
        examples = [arrow(line) for wanted, line in rule.examples if wanted]
        pairs = [(standard.lower(), form.lower()) for standard, forms in examples for form in forms]
        pairs += [(standard, form) for standard, forms in examples for form in forms]
        slips = (slip for pair in pairs for slip in cheapest_slips(sources.error_rules, *pair) or ())
        if pairs and not any(slip.rule is rule for slip in slips):
            yield rule.line.error(f"the rule {rule.name} never fires in its examples: others explain them")


def _fired(pipeline: Pipeline, passages: Passages) -> set[tuple[str, int]]:
    batch, cascade = pipeline.engine.batch(passages.entries), pipeline.cascade
    rules = (cascade.rules[match.rule] for level in cascade.levels.values() for match in batch.matches(level))
    constraints = (removal.rule for removal in pipeline.engine.tagger.trace(batch))
    return {(rule.path, rule.line) for rule in rules} | {(rule.path, rule.line) for rule in constraints}


def unused_in(corpus: Corpus, pipeline: Pipeline, sources: ParsedGrammar) -> list[GrammarError]:
    """The user's cascade and constraint rules that fire nowhere in a corpus."""
    fired = set().union(*corpus.scan(partial(_fired, pipeline)))
    return [
        GrammarError(f"the rule {rule.name} never fires in this corpus", rule.path, rule.line)
        for rules in (pipeline.engine.tagger.rules, pipeline.cascade.rules)
        for rule in rules
        if (rule.path, rule.line) not in fired and sources.is_own(Path(rule.path))
    ]
