"""The `.foma` and `.xfst` scripts of a grammar folder. Each transducer that one composes is a rule."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping
from pathlib import Path

from eustime_fst.grammar.compiler.morphology.sounds.ordered import has_context
from eustime_fst.grammar.compiler.morphology.sounds.steps import Rule, commented_example
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.xfst_script import Link, Script, read_script
from eustime_fst.grammar.source_files import read_source


def read_scripts(
    paths: list[Path], definitions: Mapping[str, str], symbols: Container[str]
) -> Iterator[tuple[Path, Rule, Link]]:
    """A script that another one reads with `source` runs only there."""
    scripts = {path: read_script(path, definitions, symbols) for path in paths}
    inside = {path.resolve() for path in paths}
    sourced = set()
    for path, script in scripts.items():
        for line in (*script.defined.values(), *(link.line for link in script.chain)):
            # A change to any other file would not be noticed, and a stale net would be used.
            if line.path.resolve() not in inside:
                raise Line("", path, 1).error(f"{line.path} must be a .foma or .xfst file of this folder")
            if line.path != path:
                sourced.add(line.path.resolve())
    for path, script in scripts.items():
        if path.resolve() not in sourced:
            yield from ((path, rule, link) for rule, link in _rules(path, script))


def _rules(path: Path, script: Script) -> list[tuple[Rule, Link]]:
    if not script.chain:
        raise Line("", path, 1).error("this script applies no rule; end it with: regex First .o. Second ;")
    found: list[tuple[Rule, Link]] = []
    for number, link in enumerate(script.chain, 1):
        if link.lexc:
            raise link.line.error("a script here holds only rules; put the lexc file in fst/morphotactics/")
        name = link.name
        if not name or any(rule.name == name for rule, _ in found):
            name = f"{name or path.stem}-{number}"
        line = Line(name, link.line.path, link.line.number, link.line.column)
        found.append((Rule(name, line, [], has_context(link.line.text)), link))
    for file in dict.fromkeys([path, *(rule.line.path for rule, _ in found)]):
        for number, text in enumerate(read_source(file), 1):
            if example := commented_example(Line(text.lstrip(), file, number)):
                above = [r for r, _ in found if r.line.path == file and r.line.number < number]
                max(above or [found[-1][0]], key=lambda rule: rule.line.number).examples.append(example)
    return found
