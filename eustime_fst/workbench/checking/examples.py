"""Runs the examples that stand beside a grammar's rules."""

from __future__ import annotations

import re
from collections.abc import Iterator

from eustime_fst.grammar.compiler.morphology.error_rules import read_error_rules
from eustime_fst.grammar.compiler.morphology.layers import MorphologyCompiler
from eustime_fst.grammar.compiler.morphology.lexc import read_lexc
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax.cascade import CascadeCompiler
from eustime_fst.grammar.store import Store
from eustime_fst.model import Reading
from eustime_fst.pipeline import Pipeline
from eustime_fst.workbench.checking import clause_rules, sentence_rules, sound_rules
from eustime_fst.workbench.checking.example_lines import Result, arrow, listed

CLASS_FILES = {
    "standard": "fst/morphotactics/*.lexc",
    "variant": "fst/variants/*.lexc",
    "guesser": "fst/guesser/*.lexc",
}


def run_examples(pipeline: Pipeline) -> Iterator[Result]:
    expressions = Store(pipeline.grammar).expressions
    morphology = MorphologyCompiler(pipeline.grammar, expressions)
    yield from sound_rules.results(morphology.phonology)
    for layer, pattern in CLASS_FILES.items():
        for line in read_lexc(pipeline.grammar.files(pattern), morphology.phonology).examples:
            yield Result(line, _word_example(pipeline, layer, line))
    for rule in read_error_rules(pipeline.grammar):
        for wanted, line in rule.examples:
            yield Result(line, _variant_example(pipeline, line, wanted))
    cascade = CascadeCompiler(pipeline.grammar, expressions)
    yield from sentence_rules.constraints(pipeline, cascade)
    yield from sentence_rules.CascadeExamples(pipeline, cascade).results()
    yield from clause_rules.results(pipeline, cascade)
    yield from sentence_rules.schemes(pipeline, cascade)


def _differs(found: list[str], expected: list[str]) -> str | None:
    return None if set(found) == set(expected) else f"gives {listed(found)}"


def _analyses(readings: list[Reading]) -> str:
    return listed([reading.analysis for reading in readings])


def _word_example(pipeline: Pipeline, layer: str, line: Line) -> str | None:
    words = line.text.split()
    if words[:1] == ["not"] and "->" not in words:
        accepted = [reading for form in words[1:] for reading in pipeline.analyze(form, layer)]
        return f"accepted as {_analyses(accepted)}" if accepted else None
    if words[1:2] == ["is"] and len(words) > 2:
        readings = pipeline.analyze(words[0], layer)
        for reading in readings:
            if reading.lemma == words[2] and set(words[3:]) <= set(
                re.findall(r"\+([A-Z\d_]+)", reading.analysis)
            ):
                return None
        return f"analysed as {_analyses(readings)}"
    if layer == "variant":
        return _variant_example(pipeline, line, True)
    analysis, forms = arrow(line)
    return _differs(pipeline.engine.nets[layer].generate(analysis), forms)


def _variant_example(pipeline: Pipeline, line: Line, wanted: bool) -> str | None:
    standard, forms = arrow(line)
    for form in forms:
        found = sorted({reading.standard or "" for reading in pipeline.analyze(form, "variant")})
        if (standard in found) != wanted:
            return f"{form} is read as {listed(found)}"
    return None
