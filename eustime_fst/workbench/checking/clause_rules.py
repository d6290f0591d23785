"""Runs the examples of the clause rules."""

from __future__ import annotations

from collections.abc import Iterator

from eustime_fst.grammar.compiler.syntax.cascade import CascadeCompiler
from eustime_fst.model import Document
from eustime_fst.pipeline import Pipeline
from eustime_fst.workbench.checking.claims import Yield
from eustime_fst.workbench.checking.example_lines import EXAMPLE_DATE, Result, listed, parts


def results(pipeline: Pipeline, cascade: CascadeCompiler) -> Iterator[Result]:
    """A rule must be the one that answers its question about each bracketed stretch."""
    rules = cascade.clauses.rules
    for number, rule in enumerate(rules):
        for wanted, line in rule.examples:
            text, spans, claims = parts(line)
            if wanted and not spans:
                raise line.error("put brackets round the words that the question is about")
            document = Document(text, None, EXAMPLE_DATE)
            found = Yield(pipeline, pipeline.engine.batch([document]), document, spans or [(0, len(text))])
            answers = found.trace.answers
            own = {span for by, span, _ in answers if by == number}
            if not own.issuperset(spans) if wanted else own:
                given = [
                    f"{rules[by].name} [{text[start:end]}]"
                    for by, (start, end), _ in answers
                    if rules[by].compiled.question == rule.compiled.question
                ]
                yield Result(line, f"{rule.compiled.question} is answered by {listed(given)}")
            else:
                yield Result(line, None if claims is None else found.fault(line, claims))
