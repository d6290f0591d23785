"""Draws a rule, a definition or a pattern as a Graphviz graph."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from eustime_fst.errors import EustimeError, near_miss
from eustime_fst.grammar.compiler.regex import WILDCARD, Machine
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.syntax.levels import CONTEXTS
from eustime_fst.grammar.compiler.syntax.pattern_automata import Compiled, compile_pattern
from eustime_fst.grammar.compiler.syntax.patterns import ANCHORS, CLOSE, OPEN, ChunkTest, Symbol
from eustime_fst.grammar.compiler.syntax.token_tests import Atom, Test
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

_MODES = ("", "any", "all")
_SYMBOLS = {"": "0", "0": "%0", WILDCARD: "?", "?": "%?"}


class Graph(NamedTuple):
    title: str
    finals: list[int]
    #: Source, label and target.
    arcs: list[tuple[int, str, int]]


def draw(sources: ParsedGrammar, name: str) -> str:
    """Everything of this name: morphophonological and cascade rules, and definitions."""
    name, phonology, cascade = name.removeprefix("$"), sources.morphology.phonology, sources.cascade
    line, keywords = Line(f"${name}", Path(name), 1), list(CONTEXTS)
    rules = [rule for level in cascade.levels.values() for rule in level.rules]
    sounds = [(step, rule) for step in phonology.steps for rule in step.rules if rule.name == name]
    graphs = [_machine(*drawing) for step, rule in sounds for drawing in step.drawings(rule)]
    if name in phonology.definitions:
        graphs.append(_machine(line.text, phonology.compile(line)))
    pattern = partial(_pattern, list(cascade.conditions.tests))
    if name in cascade.parser.sources:
        graphs.append(
            pattern(
                line.text, compile_pattern(cascade.parser.definition(name, line), line, sources.expressions)
            )
        )
    for rule in rules:
        if rule.name == name:
            graphs.append(pattern(name, rule.pattern))
            for kind, context in rule.contexts:
                way = ", read leftwards" if kind >= CONTEXTS["after"] else ""
                graphs.append(pattern(f"{name}: {keywords[kind]}{way}", context))
    if not graphs:
        known = [*(r.name for r in phonology.rules), *(r.name for r in rules)]
        known += [*phonology.definitions, *cascade.parser.sources]
        raise EustimeError(f"no morphophonological rule or pattern is named {name}{near_miss(name, known)}")
    return _dot(graphs)


def _machine(title: str, machine: Machine) -> Graph:
    """Arcs between the same states are drawn as one."""
    pairs: dict[tuple[int, int], list[str]] = {}
    for source, *sides, target in machine.arcs:
        label = ":".join(_SYMBOLS.get(side, side) for side in dict.fromkeys(map(str, sides)))
        pairs.setdefault((source, target), []).append(label)
    arcs = [(source, " ".join(labels), target) for (source, target), labels in pairs.items()]
    return Graph(title, machine.finals, arcs)


def _pattern(tests: list[Test], title: str, compiled: Compiled) -> Graph:
    states = list(enumerate(compiled.states))
    arcs = [(at, _symbol(tests, symbol), target) for at, (_, out) in states for symbol, target in out]
    return Graph(title, [at for at, (final, _) in states if final], arcs)


def _symbol(tests: list[Test], symbol: Symbol) -> str:
    action, value = symbol
    if isinstance(value, ChunkTest):
        last = _test(value.last[0], tests[value.last[1]])
        labels = ["|".join(choice) for choice in value.wanted] + [f"!{label}" for label in value.unwanted]
        return f"<{' '.join(labels if last == '[]' else [*labels, last])}>"
    if isinstance(value, str):
        return {OPEN: f"{value}=(", CLOSE: f") {value}"}[action]
    anchors = {number: name for name, number in ANCHORS.items()}
    return anchors[action] if action in anchors else _test(action, tests[value])


def _test(mode: int, test: Test) -> str:
    wanted, unwanted = test
    parts = [_MODES[mode], *map(_choice, wanted), f"!{_choice(unwanted)}" if unwanted else ""]
    return f"[{' '.join(filter(None, parts))}]"


def _choice(atoms: Iterable[Atom]) -> str:
    layouts = {"class": "@{}", "form": '"{}"'}
    return "|".join(
        "..".join(dict.fromkeys(name.split())) if kind == "range" else layouts.get(kind, "{}").format(name)
        for kind, name in sorted(atoms)
    )


def _quoted(text: str) -> str:
    lines = textwrap.wrap(text, 36, break_on_hyphens=False)
    return '"' + "\\n".join(line.replace("\\", "\\\\").replace('"', '\\"') for line in lines) + '"'


def _dot(graphs: list[Graph]) -> str:
    lines = ["digraph {", "  rankdir=LR", '  graph [fontname="sans-serif", color=gray]']
    lines += ['  node [fontname="sans-serif", shape=circle]', '  edge [fontname="monospace"]']
    for at, graph in enumerate(graphs):
        lines += [f"  subgraph cluster_{at} {{", f"    label={_quoted(graph.title)}"]
        lines += [f"    g{at} [shape=point]", f"    g{at} -> g{at}_0"]
        for state in sorted({0, *(target for _, _, target in graph.arcs)}):
            shape = ", shape=doublecircle" if state in graph.finals else ""
            lines.append(f"    g{at}_{state} [label={state}{shape}]")
        for source, label, target in graph.arcs:
            lines.append(f"    g{at}_{source} -> g{at}_{target} [label={_quoted(label)}]")
        lines.append("  }")
    return "\n".join([*lines, "}", ""])
