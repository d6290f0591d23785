"""All that `eustime check` has to say of a grammar."""

from __future__ import annotations

from typing import NamedTuple

from eustime_fst.corpus.scanning import Corpus
from eustime_fst.errors import GrammarError
from eustime_fst.grammar.sources import Finding
from eustime_fst.pipeline import load
from eustime_fst.workbench import folders
from eustime_fst.workbench.causes import with_causes
from eustime_fst.workbench.checking.examples import run_examples
from eustime_fst.workbench.checking.sentence_rules import CascadeExamples
from eustime_fst.workbench.checking.slips import slips
from eustime_fst.workbench.checking.warnings import review, unused_in
from eustime_fst.workbench.parsed_grammar import ParsedGrammar


class Report(NamedTuple):
    failures: list[GrammarError]
    warnings: list[GrammarError]
    #: How many examples hold, and how many of those are the user's, if they have a folder.
    held: int
    own: int | None

    def lines(self) -> list[str]:
        return [*map(str, self.failures), *(str(Finding(warning, False)) for warning in self.warnings)]

    def summary(self) -> str:
        held = f"{self.held} examples hold" + ("" if self.own is None else f" ({self.own} of yours)")
        count = len(self.warnings)
        return f"{held}, {len(self.failures)} fail; {count} warning{'s' * (count != 1)}"


def check(folder: str | None, corpus: Corpus | None = None) -> Report:
    findings = folders.build(folder).findings
    pipeline = load(grammar=folder, layers="all")
    sources = ParsedGrammar(pipeline.grammar)
    results = list(run_examples(pipeline))
    failed = [result for result in results if result.fault]
    if not all(sources.is_own(result.line.path) for result in failed):
        # A shipped example is the user's concern only if their files are what breaks it.
        broken = {result.line for result in run_examples(load(layers="all")) if result.fault}
        results = [result for result in results if result.line not in broken]
        failed = [result for result in failed if result.line not in broken]
    warnings = [error for error, is_mistake in findings if not is_mistake]
    warnings += CascadeExamples(pipeline, sources.cascade).weaknesses()
    warnings += slips(pipeline, sources)
    warnings += review(sources) + (unused_in(corpus, pipeline, sources) if corpus else [])
    own = sum(sources.is_own(result.line.path) for result in results if not result.fault)
    failures = [error for error, is_mistake in findings if is_mistake]
    failures += with_causes(
        pipeline.grammar, [line.error(f"{line.text}: {fault}") for line, fault in failed], True
    )
    return Report(failures, warnings, len(results) - len(failed), own if folder else None)
