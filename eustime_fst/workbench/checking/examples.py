"""Runs the examples that stand beside a grammar's rules."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import NamedTuple

from eustime_fst.core.patterns.unit_results import find_mwus
from eustime_fst.grammar.compiler.morphology.error_rules import read_error_rules
from eustime_fst.grammar.compiler.morphology.layers import MorphologyCompiler
from eustime_fst.grammar.compiler.morphology.lexc import read_lexc
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax.cascade import CascadeCompiler
from eustime_fst.grammar.compiler.syntax.units import WILDCARD
from eustime_fst.grammar.store import Store
from eustime_fst.model import Document, Reading
from eustime_fst.pipeline import Pipeline

#: The document date of the cascade's examples: a Wednesday.
EXAMPLE_DATE = "2024-03-13"
CLASS_FILES = {
    "standard": "fst/morphotactics/*.lexc",
    "variant": "fst/variants/*.lexc",
    "guesser": "fst/guesser/*.lexc",
}


class Result(NamedTuple):
    line: Line
    #: What differs, or None if the example holds.
    fault: str | None


def run_examples(pipeline: Pipeline) -> Iterator[Result]:
    expressions = Store(pipeline.grammar).expressions
    morphology = MorphologyCompiler(pipeline.grammar, expressions)
    yield from _phonology(morphology)
    for layer, pattern in CLASS_FILES.items():
        for line in read_lexc(pipeline.grammar.files(pattern), morphology.phonology).examples:
            yield Result(line, _word_example(pipeline, layer, line))
    for rule in read_error_rules(pipeline.grammar):
        for wanted, line in rule.examples:
            yield Result(line, _variant_example(pipeline, line, wanted))
    cascade = CascadeCompiler(pipeline.grammar, expressions)
    yield from _constraints(pipeline, cascade)
    yield from _cascade(pipeline, cascade)
    yield from _schemes(pipeline, cascade)


def arrow(line: Line) -> tuple[str, list[str]]:
    """The left side, and the comma-separated list on the right."""
    sides = re.split(r"\s+->(?:\s+|$)", line.text)
    if len(sides) != 2:
        raise line.error("this example needs one ->")
    return sides[0], [form for form in re.split(r",\s+", sides[1]) if form]


def _listed(items: object) -> str:
    return ", ".join(map(str, items)) if isinstance(items, list) and items else "nothing"


def _differs(found: list[str], expected: list[str]) -> str | None:
    return None if set(found) == set(expected) else f"gives {_listed(found)}"


def _phonology(morphology: MorphologyCompiler) -> Iterator[Result]:
    phonology = morphology.phonology
    for rule in phonology.rules:
        for line in rule.examples:
            lower, expected = arrow(line)
            results = phonology.trace(phonology.lower_side(lower, line))[-1][1]
            spelt = [[form.replace("+", "") for form in forms] for forms in (results, expected)]
            yield Result(line, _differs(*spelt))


def _analyses(readings: list[Reading]) -> str:
    return _listed([reading.analysis for reading in readings])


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
            return f"{form} is read as {_listed(found)}"
    return None


def bracketed(marked: str) -> tuple[str, list[tuple[int, int]]]:
    """A text without its brackets, and the stretches that they held."""
    text, spans = "", []
    for number, piece in enumerate(re.split(r"\[([^\]]*)\]", marked)):
        if number % 2:
            spans.append((len(text), len(text) + len(piece)))
        text += piece
    return text, spans


def _constraints(pipeline: Pipeline, cascade: CascadeCompiler) -> Iterator[Result]:
    """These run without the model, which would leave the later rules little to do."""
    engine = Pipeline(replace(pipeline.settings, tagger="rules", weights=None)).engine
    for rule in cascade.constraints.rules:
        for wanted, line in rule.examples:
            text, spans = bracketed(line.text)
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
                    fault = f"{_listed(acted)} acted, leaving {batch.reading(tokens[0]).analysis}"
            yield Result(line, fault)


def _cascade(pipeline: Pipeline, cascade: CascadeCompiler) -> Iterator[Result]:
    rules = [(number, rule) for number, level in enumerate(cascade.levels.values()) for rule in level.rules]
    for number, (level, rule) in enumerate(rules):
        for wanted, line in rule.examples:
            marked, values = arrow(line) if " -> " in line.text else (line.text, None)
            text, spans = bracketed(marked)
            if wanted and not spans:
                raise line.error("put brackets round what the rule matches")
            document = Document(text, None, EXAMPLE_DATE)
            batch = pipeline.engine.batch([document])
            chunks = [
                (match.rule, batch.start(match.start), batch.end(match.end - 1))
                for match in batch.matches(level)
            ]
            own = {(start, end) for made_by, start, end in chunks if made_by == number}
            fault = None
            if not own.issuperset(spans) if wanted else own:
                found = [f"{rules[made_by][1].name} [{text[start:end]}]" for made_by, start, end in chunks]
                fault = f"the level matches {_listed(found)}"
            elif values is not None:
                given = [
                    timex.value
                    for timex in pipeline.annotate([document])[0].timex
                    if timex.start is not None and timex.end is not None
                    if any(timex.start < end and start < timex.end for start, end in spans)
                ]
                fault = None if given == values else f"gives {_listed(given)}"
            yield Result(line, fault)


def _schemes(pipeline: Pipeline, cascade: CascadeCompiler) -> Iterator[Result]:
    for scheme in cascade.units.schemes.schemes.values():
        lemmas = [unit.lemma for unit in cascade.units.units if unit.scheme is scheme]
        open_ended = [lemma for lemma in lemmas if WILDCARD in lemma]
        for wanted, line in scheme.examples:
            text, spans = bracketed(line.text)
            if wanted and not spans:
                raise line.error("put brackets round each word of the unit")
            (found,) = find_mwus(pipeline.engine.units, pipeline.engine.batch([Document(text)]))
            own = [
                unit.spans
                for unit in found
                if unit.lemma in lemmas or any(fnmatchcase(unit.lemma, lemma) for lemma in open_ended)
            ]
            holds = spans in own if wanted else not own
            yield Result(line, None if holds else f"the units are {_listed([unit.lemma for unit in found])}")
