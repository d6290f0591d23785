"""Finds the entries of continuation classes that look mistyped: by their letters, or by their flags."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import regex

from eustime_fst.errors import GrammarError, near_miss
from eustime_fst.grammar.compiler.morphology.layers import LAYERS
from eustime_fst.grammar.compiler.morphology.lexc import Entry
from eustime_fst.workbench.checking.vocabulary import one_slip_from
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

#: So many entries that agree make the one that differs suspect.
_ENOUGH = 2
#: Lemmas and affixes of up to so many letters are often one letter apart.
_SHORT = 3
_AMONG_LETTERS = regex.compile(r"(?<=\p{Ll})(?:[\p{Lu}\d]|[^\w' -])|(?:[\p{Lu}\d]|[^\w' -])(?=\p{Ll})")


class OddEntries:
    def __init__(self, sources: ParsedGrammar) -> None:
        self.sources = sources

    def faults(self) -> Iterator[GrammarError]:
        if any(map(self.sources.is_own, self.sources.grammar.files("fst/*.lexc"))):
            yield from self._spellings()
            yield from self._lemma_changes()
            yield from self._lone_lemmas()
            yield from self._unread_flags()

    @cached_property
    def _classes(self) -> dict[str, list[Entry]]:
        """Those of all layers together."""
        classes: dict[str, dict[object, Entry]] = {}
        for layer in LAYERS:
            for name, entries in self.sources.morphology.classes(layer).classes.items():
                classes.setdefault(name, {}).update({entry.line: entry for entry in entries if entry.pairs})
        return {name: list(entries.values()) for name, entries in classes.items()}

    @cached_property
    def _symbols(self) -> set[str]:
        """The codes that stand for no letter: tags, boundaries, archiphonemes and links."""
        return {
            code for name, code in self.sources.morphology.symbols.codes.items() if name[1:] or name == "+"
        }

    def _letters(self, entry: Entry, side: int) -> str:
        return "".join(code for code in entry.pairs[0][side] if code not in self._symbols)

    def _spellings(self) -> Iterator[GrammarError]:
        tags = self.sources.cascade.conditions.tags
        for entry in (entry for entries in self._classes.values() for entry in entries):
            upper, lower = self._letters(entry, 0), self._letters(entry, 1)
            if tag := next((name for name in re.findall(r"[A-Z][A-Z\d_]+", upper) if name in tags), None):
                yield entry.line.error(f"{tag} is read as letters; did you mean the tag +{tag}?")
            elif "%" not in entry.line.text:
                if broken := regex.search(r"\p{Ll}[A-Z]{2,}", upper):
                    hint = near_miss(broken[0].upper(), tags)
                    yield entry.line.error(f"{broken[0]} is read as letters, not as a tag{hint}")
                for odd in {*_AMONG_LETTERS.findall(upper), *_AMONG_LETTERS.findall(lower)}:
                    if (odd in upper) != (odd in lower):
                        yield entry.line.error(
                            f"{odd} stands among small letters; write %{odd} if it is meant"
                        )

    def _lemma_changes(self) -> Iterator[GrammarError]:
        """As from a lost colon, or a stray letter beside a tag. A new lemma comes with a category."""
        codes, tags = self.sources.morphology.symbols.codes, self.sources.cascade.conditions.tags
        categories = {codes[f"+{tag.name}"] for tag in tags.values() if tag.group == "category"}
        for name, entries in self._classes.items():
            lettered = [entry for entry in entries if self._letters(entry, 0) or entry.machine]
            inflections = [entry for entry in entries if entry.pairs[0][0] and entry not in lettered]
            if len(lettered) != 1 or len(inflections) < _ENOUGH or (entry := lettered[0]).machine:
                continue
            letters = self._letters(entry, 0)
            is_mark = letters == self._letters(entry, 1) and not letters.isalpha()
            if categories.isdisjoint(entry.pairs[0][0]) and not is_mark:
                yield entry.line.error(f"this adds {letters} to the lemma, as no other entry of {name} does")

    def _lone_lemmas(self) -> Iterator[GrammarError]:
        """A verb's lemma stands in many entries, so one that is nearly it, once, is a slip."""
        heads = []
        for entry in (entry for entries in self._classes.values() for entry in entries):
            lemma, upper = self._letters(entry, 0), entry.pairs[0][0]
            if lemma[_SHORT:] and upper.startswith(lemma):
                heads.append((lemma, upper[len(lemma) :][:1], entry))
        counts = Counter((lemma, tag) for lemma, tag, _ in heads)
        uses = Counter(lemma for lemma, _, _ in heads)
        stems = {row["lemma"] for row in self.sources.morphology.stems}
        for lemma, tag, entry in heads:
            if uses[lemma] == 1 and lemma not in stems:
                near = sorted(other for other in one_slip_from(lemma) if counts[other, tag] >= _ENOUGH)
                if near:
                    yield entry.line.error(
                        f"no other entry or stem has the lemma {lemma}; did you mean {near[0]}?"
                    )

    def _unread_flags(self) -> Iterator[GrammarError]:
        flags = [
            (flag, entry) for entries in self._classes.values() for entry in entries for flag in entry.flags
        ]
        readers: dict[str, list[str]] = {}
        for (operation, feature, value), _ in flags:
            if operation in "RDUE":
                readers.setdefault(feature, []).append(value)
        written = [flag[1:] for flag, _ in flags]
        for (operation, feature, value), entry in flags:
            others = [name for name, _ in written if name == feature]
            if feature not in readers or (operation == "U" and len(others) == 1):
                hint = near_miss(feature, sorted(readers.keys() - {feature}))
                yield entry.line.error(f"no other entry reads the feature {feature}{hint}")
            elif value and written.count((feature, value)) == 1:
                hint = near_miss(value, sorted(set(readers[feature]) - {value}))
                if hint:
                    yield entry.line.error(f"no other entry gives or tests {feature} as {value}{hint}")
