"""Runs the examples of the rules that read sentences, and finds those that show too little."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase

from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.core.patterns.unit_results import find_mwus
from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax.cascade import CascadeCompiler
from eustime_fst.grammar.compiler.syntax.levels import Rule
from eustime_fst.grammar.compiler.syntax.units import WILDCARD
from eustime_fst.model import Document
from eustime_fst.pipeline import Pipeline
from eustime_fst.workbench.checking.claims import Yield
from eustime_fst.workbench.checking.example_lines import EXAMPLE_DATE, Result, listed, parts


def constraints(pipeline: Pipeline, cascade: CascadeCompiler) -> Iterator[Result]:
    """These run without the model, which would leave the later rules little to do."""
    engine = Pipeline(replace(pipeline.settings, tagger="rules", weights=None)).engine
    for rule in cascade.constraints.rules:
        for wanted, line in rule.examples:
            text, spans, yields = parts(line)
            if not spans:
                raise line.error("put brackets round the word that the example is about")
            batch = engine.batch([Document(text)])
            removals = engine.tagger.trace(batch)
            fault = None
            for span in spans:
                tokens = [at for at in range(len(batch)) if (batch.start(at), batch.end(at)) == span]
                if not tokens:
                    raise line.error("each pair of brackets must hold one token")
                acted = [removal.rule.name for removal in removals if removal.token == tokens[0]]
                if (rule.name in acted) != wanted:
                    fault = f"{listed(acted)} acted, leaving {batch.reading(tokens[0]).analysis}"
                elif yields and not set(yields[0].split()) <= {
                    batch.lemma(tokens[0]),
                    *batch.reading(tokens[0]).tags,
                }:
                    fault = f"leaves {batch.reading(tokens[0]).analysis}"
            yield Result(line, fault)


def schemes(pipeline: Pipeline, cascade: CascadeCompiler) -> Iterator[Result]:
    for scheme in cascade.units.schemes.schemes.values():
        lemmas = [unit.lemma for unit in cascade.units.units if unit.scheme is scheme]
        open_ended = [lemma for lemma in lemmas if WILDCARD in lemma]
        for wanted, line in scheme.examples:
            text, spans, yields = parts(line)
            if wanted and not spans:
                raise line.error("put brackets round each word of the unit")
            (found,) = find_mwus(pipeline.engine.units, pipeline.engine.batch([Document(text)]))
            own = [
                unit
                for unit in found
                if unit.lemma in lemmas or any(fnmatchcase(unit.lemma, lemma) for lemma in open_ended)
            ]
            holds = (
                any(unit.spans == spans and yields in (None, [unit.lemma]) for unit in own)
                if wanted
                else not own
            )
            yield Result(line, None if holds else f"the units are {listed([unit.lemma for unit in found])}")


class CascadeExamples:
    def __init__(self, pipeline: Pipeline, cascade: CascadeCompiler) -> None:
        self.pipeline = pipeline
        self.rules = [(at, rule) for at, level in enumerate(cascade.levels.values()) for rule in level.rules]

    def results(self) -> Iterator[Result]:
        for number, (_, rule) in enumerate(self.rules):
            for wanted, line in rule.examples:
                text, spans, yields = parts(line)
                if wanted and not spans:
                    raise line.error("put brackets round what the rule matches")
                batch = self._batch(text)
                chunks = self._chunks(batch, number)
                own = {(start, end) for made_by, start, end in chunks if made_by == number}
                if not own.issuperset(spans) if wanted else own:
                    found = [f"{self.rules[by][1].name} [{text[start:end]}]" for by, start, end in chunks]
                    yield Result(line, f"the level matches {listed(found)}")
                else:
                    yield Result(line, None if yields is None else self._fault(batch, line))

    def _batch(self, text: str, without: int = -1, contexts_of: int = -1) -> ChunkedBatch:
        batch = self.pipeline.engine.batch([Document(text)])
        batch.try_without(without, contexts_of)
        return batch

    def _chunks(self, batch: ChunkedBatch, rule: int) -> list[tuple[int, int, int]]:
        """Those of the rule's level: each one's rule, start and end."""
        matches = batch.matches(self.rules[rule][0])
        return [(match.rule, batch.start(match.start), batch.end(match.end - 1)) for match in matches]

    def _fault(self, batch: ChunkedBatch, line: Line) -> str | None:
        text, spans, yields = parts(line)
        found = Yield(self.pipeline, batch, Document(text, None, EXAMPLE_DATE), spans or [(0, len(text))])
        return found.fault(line, yields or ())

    def weaknesses(self) -> Iterator[GrammarError]:
        """Format 1 asked less of examples, so its rules are only told when they do nothing that is shown."""
        grammar = self.pipeline.grammar
        for number, (_, rule) in enumerate(self.rules):
            if grammar.folder is not None and not grammar.is_own(rule.line.path):
                continue
            is_strict = grammar.format_of(rule.line.path) > 1
            stating = [line for wanted, line in rule.examples if wanted and parts(line)[2] is not None]
            if stating and not any(
                self._fault(self._batch(parts(each)[0], number), each) for each in stating
            ):
                yield rule.line.error(f"the examples of {rule.name} yield the same without it")
            elif is_strict and rule.actions and rule.examples and not stating:
                yield rule.line.error(f"no example of {rule.name} says after -> what it yields")
            if is_strict and rule.contexts and not self._shows_its_limit(number, rule):
                yield rule.line.error(f"{rule.name} needs a `no` example in which only its context stops it")

    def _shows_its_limit(self, number: int, rule: Rule) -> bool:
        batches = (
            self._batch(parts(line)[0], contexts_of=number) for wanted, line in rule.examples if not wanted
        )
        return any(by == number for batch in batches for by, _, _ in self._chunks(batch, number))
