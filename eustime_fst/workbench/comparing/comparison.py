"""Runs two pipelines over a corpus, and counts where they differ."""

from __future__ import annotations

from dataclasses import replace

from eustime_fst.corpus.scanning import Corpus, Passages
from eustime_fst.formats.writing import one_line
from eustime_fst.pipeline import Pipeline
from eustime_fst.settings import Settings, parse_layers
from eustime_fst.workbench.comparing.annotations import annotation_changes
from eustime_fst.workbench.comparing.excerpts import example
from eustime_fst.workbench.comparing.sifting import Sieve
from eustime_fst.workbench.comparing.tally import Tally
from eustime_fst.workbench.comparing.words import WordComparer


class Comparison:
    def __init__(self, settings: Settings, base: str | None = None, examples: int = 2) -> None:
        """`settings` are the new side's. The old side has the grammar `base`, and no words of the user's."""
        self.settings, self.base, self.examples = settings, base, examples
        self.layers = settings.layers
        # A link is known by what it joins.
        ends = ("timex", "signals", "events") if "links" in self.layers else ()
        settings = replace(settings, layers=parse_layers(self.layers + ends))
        self.new = Pipeline(settings)
        self.old = Pipeline(replace(settings, grammar=base, lexicon=None))
        self.sieve, self.words = Sieve(self.old, self.new), WordComparer()

    def __reduce__(self) -> tuple[type[Comparison], tuple[Settings, str | None, int]]:
        return Comparison, (self.settings, self.base, self.examples)

    def over(self, corpus: Corpus) -> Tally:
        total = Tally(self.examples)
        for tally in corpus.scan(self.tally):
            total.add(tally)
        return total

    def tally(self, passages: Passages) -> Tally:
        entries, tally = passages.entries, Tally(self.examples)
        olds, news = self.old.annotate_in_place(entries), self.new.annotate_in_place(entries)
        sifted = self.sieve.sift(entries) if "tokens" in self.layers else [(0, False)] * len(entries)
        for entry, old, new, (tokens, may_differ) in zip(entries, olds, news, sifted, strict=True):
            for layer in self.layers:
                tally.totals[layer] += tokens if layer == "tokens" else len(getattr(old, layer))
            changes = list(self.words.changes(old.tokens, new.tokens)) if may_differ else []
            changes += (change for change in annotation_changes(old, new) if change.layer in self.layers)
            for change in changes:
                group = tally.count(change.layer, change.kind, one_line(change.what))
                if len(group.examples) < self.examples:
                    group.offer(example(change, entry, passages.lines, new.tokens), self.examples)
        return tally
