"""Searches a corpus with a pattern, which runs natively as one more level of the cascade."""

from __future__ import annotations

import hashlib
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.corpus.scanning import Passages
from eustime_fst.errors import GrammarError
from eustime_fst.formats.writing import one_line, source_of, word_form
from eustime_fst.grammar.compiled_cascade import SEARCH
from eustime_fst.grammar.compiler.rule_files import NAME, Block, Line, read_blocks
from eustime_fst.grammar.do_lines import NUMBER, Language, Signature
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import STAGES, Store
from eustime_fst.model import Doc
from eustime_fst.pipeline import Pipeline
from eustime_fst.settings import Settings

SOURCES = "fst/searches/*.rules"
#: What `--count` counts: each word's lemma, the words as written, or those with the last word's lemma.
KEYS = ("lemma", "form", "term")
_LANGUAGE = Language(
    {"by": Signature((KEYS,)), "around": Signature((NUMBER,)), "outside": Signature((("timex",),))}
)


class Query(NamedTuple):
    """A pattern, or the name of a saved search, whose `do` lines give what is None."""

    pattern: str
    by: str | None = None
    #: How many tokens on each side are counted with a match.
    around: int | None = None
    #: Whether matches inside a time expression are left out.
    outside: bool = False


class Hit(NamedTuple):
    source: str
    left: str
    match: str
    right: str


def saved_searches(grammar: Grammar) -> list[Block]:
    return read_blocks(grammar, SOURCES, ("define", "rule"), "last")


def _rule(pattern: str, saved: list[Block]) -> Block:
    """A bare word is the name of a saved search, or else a lemma."""
    for block in reversed(saved):
        if block.keyword == "rule" and block.named()[0] == pattern:
            return block
    text = f"[{pattern}]" if NAME.fullmatch(pattern) else pattern
    header, start = Line("search", Path("PATTERN"), 1), "match "
    return Block("rule", header, [Line(start + text, header.path, 1, 1 - len(start))])


class _SearchStore(Store):
    """Gives the cascade with the search as its last level."""

    def __init__(self, grammar: Grammar, pattern: str) -> None:
        super().__init__(grammar)
        self.pattern = pattern

    def path(self, stage: str) -> Path:
        if stage != "cascade":
            return super().path(stage)
        pattern = hashlib.sha256(self.pattern.encode(errors="replace")).hexdigest()
        return self._provide("search", (*STAGES[stage], SOURCES), self._build, pattern)

    def _build(self, grammar: Grammar) -> bytes:
        from eustime_fst.grammar.compiler.syntax.cascade import CascadeCompiler
        from eustime_fst.grammar.compiler.syntax.levels import Level

        cascade, saved = CascadeCompiler(grammar, self.expressions), saved_searches(grammar)
        cascade.parser.define(block.definition() for block in saved if block.keyword == "define")
        cascade.reader.add_rule(cascade.levels.setdefault(SEARCH, Level(SEARCH)), _rule(self.pattern, saved))
        return cascade.to_bytes()


class Search:
    def __init__(self, settings: Settings, query: Query, width: int = 40) -> None:
        """`width` is how many characters of context a hit has on each side."""
        self.query, self.width = query, width
        self.pipeline = Pipeline(settings, _SearchStore(Grammar(settings.grammar), query.pattern))
        self.level = self.pipeline.cascade.levels[SEARCH]
        (rule,) = [rule for rule in self.pipeline.cascade.rules if rule.level == SEARCH]
        given = {name: arguments[0] for name, arguments, _ in _LANGUAGE.program(rule)}
        by, around, outside = (
            str(given.get("by", "lemma")),
            given.get("around", 0),
            query.outside or "outside" in given,
        )
        if not isinstance(around, int) or not 0 <= around < 100:
            raise GrammarError("around takes a whole number below 100", rule.path, rule.line)
        self.by, self.outside = query.by or by, outside
        self.around = around if query.around is None else query.around

    def __reduce__(self) -> tuple[type[Search], tuple[Settings, Query, int]]:
        return Search, (self.pipeline.settings, self.query, self.width)

    def _matches(self, batch: ChunkedBatch) -> Iterator[tuple[int, int]]:
        found = ((match.start, match.end) for match in batch.matches(self.level))
        if not self.outside:
            return found
        docs = [Doc(text) for text in batch.texts]
        self.pipeline.timex.annotate(batch, docs)
        spans = [sorted((t.start, t.end) for t in d.timex if t.start is not None and t.end) for d in docs]

        def is_covered(first: int, last: int) -> bool:
            times = spans[batch.document(first)]
            before = bisect_left(times, (batch.end(last - 1), 0))
            return before > 0 and times[before - 1][1] > batch.start(first)

        return (span for span in found if not is_covered(*span))

    def hits(self, passages: Passages) -> list[Hit]:
        """Each match in its context. Its source is a file and line, or a record's id."""
        batch, found = self.pipeline.engine.batch(passages.entries), []
        current, line, counted = None, 0, 0
        for first, last in self._matches(batch):
            entry = passages.entries[batch.document(first)]
            text, start, end = entry.text, batch.start(first), batch.end(last - 1)
            if entry is not current:
                current, line, counted = entry, passages.lines + 1, 0
            line, counted = line + text.count("\n", counted, start), start
            left, right = text[max(start - self.width, 0) : start], text[end : end + self.width]
            found.append(Hit(source_of(entry, line), *map(one_line, (left, text[start:end], right))))
        return found

    def counts(self, passages: Passages) -> Counter[str]:
        batch, found = self.pipeline.engine.batch(passages.entries), Counter[str]()
        for first, last in self._matches(batch):
            start, end = batch.sentence_range(batch.sentence(first))
            first, last = max(first - self.around, start), min(last + self.around, end)
            lemmas = {"lemma": first, "term": last - 1, "form": last}[self.by]
            words = [batch.lemma(at) if at >= lemmas else _written(batch, at) for at in range(first, last)]
            found[" ".join(map(word_form, words))] += 1
        return found


def _written(batch: ChunkedBatch, token: int) -> str:
    """The spelling, without a capital that is only the sentence's."""
    form = batch.form(token)
    return form if form.islower() or not batch.lemma(token).islower() else form.lower()
