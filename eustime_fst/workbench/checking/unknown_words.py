"""Finds the lemmas and spellings that tests and tables name, but that no word has."""

from __future__ import annotations

import re
from collections.abc import Iterator

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiler.rule_files import QUOTED
from eustime_fst.grammar.compiler.syntax.unit_schemes import INFLECTED, SPELT
from eustime_fst.grammar.source_files import Row, read_rows
from eustime_fst.grammar.sources import Grammar
from eustime_fst.workbench.checking.vocabulary import ODD_WORDS, Vocabulary, one_slip_from
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

_ADVICE = f" (if it is meant, list it in {ODD_WORDS.replace('*', '-own')})"
_MODES = ("any", "all")


class UnknownWords:
    def __init__(self, sources: ParsedGrammar, vocabulary: Vocabulary) -> None:
        self.sources, self.vocabulary, self.tests = sources, vocabulary, sources.cascade.conditions
        self._named = {name for _, name, _ in self.tests.mentions}.union(*self.tests.classes.values())

    def in_tests(self) -> Iterator[GrammarError]:
        miscased = set()
        for line in self.tests.written:
            for bare in re.finditer(rf"{QUOTED}|[^\s|!`\"']+", line.text):
                # A tag with a small letter is read as a lemma, and may by chance be one.
                if bare[0].upper() in self.tests.tags and bare[0] not in (bare[0].upper(), bare[0].lower()):
                    miscased.add(("lemma", bare[0].lower(), line.path))
                    cause = f"{bare[0]} is read as a lemma; did you mean the tag {bare[0].upper()}?"
                    yield line.error(cause, bare.start())
        for (kind, word, path), line in self.tests.mentions.items():
            if kind == "class" or not self.sources.is_own(path) or (kind, word, path) in miscased:
                continue
            found = re.search(rf"(?<!\w){re.escape(word)}(?!\w)", line.text, re.IGNORECASE)
            offset = found.start() if found else 0
            if not self.vocabulary.allows(kind, word):
                yield line.error(self._fault(kind, word), offset)
            elif found and found[0] == word and self.vocabulary.is_only_a_name(kind, word):
                # There are so many names that a slip in a short word often makes one.
                hint = near_miss(word, self._likely(kind, word), 0)
                if hint:
                    yield line.error(f"{word} is only a name, and has no capital here{hint}", offset)

    def in_classes(self) -> Iterator[GrammarError]:
        """A class that a lemma expression names may hold parts of words."""
        for row in _new_rows(self.sources.grammar, "lexicon/classes/*.tsv"):
            is_part = self.tests.spelt_out.issuperset(row["class"].split())
            if not is_part and not self.vocabulary.allows("lemma", row["lemma"].lower()):
                yield row.error(self._fault("lemma", row["lemma"].lower()))

    def in_units(self) -> Iterator[GrammarError]:
        rows = {
            "_".join(r["unit"].split()): r for r in _new_rows(self.sources.grammar, "lexicon/units/*.tsv")
        }
        for unit in self.sources.cascade.units.units:
            # The lexicon cannot be expected to hold every word of a name.
            if unit.lemma not in rows or unit.scheme.kind == "name":
                continue
            steps = [step for order in unit.scheme.stretched(len(unit.parts)) for step in order.steps]
            for at, (word, action, _) in enumerate(unit.parts):
                actions = {action or s.action for s in steps if s.action <= INFLECTED and s.least == at}
                kinds = sorted("form" if each == SPELT else "lemma" for each in actions)
                if not any(self.vocabulary.allows(kind, word) for kind in kinds):
                    yield rows[unit.lemma].error(self._fault(kinds[0], word))

    def _fault(self, kind: str, word: str) -> str:
        if kind == "form":
            return f'"{word}" is no standard word{self._hint(kind, word)}{_ADVICE}'
        if reading := next(self.vocabulary.readings(word), None):
            return f"no word has the lemma {word}; it is a form of {reading.lemma}{_ADVICE}"
        return f"no word has the lemma {word}{self._hint(kind, word)}{_ADVICE}"

    def _likely(self, kind: str, word: str) -> list[str]:
        """What is one slip away, and the grammar names elsewhere."""
        near = one_slip_from(word)
        likely = [each for each in sorted(near & self._named) if self.vocabulary.has(kind, each)]
        if kind == "lemma":
            likely += [name for name in (*_MODES, *self.tests.tags) if name.lower() in near | {word}]
        return likely

    def _hint(self, kind: str, word: str) -> str:
        known = (
            each
            for each in sorted(one_slip_from(word))
            if any(kind == "form" or found.lemma.lower() == each for found in self.vocabulary.readings(each))
        )
        return near_miss(word, self._likely(kind, word) or known, 0)


def _new_rows(grammar: Grammar, pattern: str) -> Iterator[Row]:
    """The user's rows, but for those copied with a shipped file, which also lists words that are guessed."""
    own = [row for row in grammar.rows(pattern, ()) if grammar.is_own(row.path)]
    paths = {row.path for row in own}
    replaced = [each for _, path, shipped in grammar.replacements() if path in paths for each in shipped]
    copied = {frozenset(row.cells.items()) for path in replaced for row in read_rows(path, ())}
    return (row for row in own if frozenset(row.cells.items()) not in copied)
