"""Starts a user's grammar folder, and compiles it."""

from __future__ import annotations

import os
import shutil
from pathlib import Path
from typing import NamedTuple

from eustime_fst.core.base.system import cores
from eustime_fst.errors import EustimeError, GrammarError
from eustime_fst.grammar import folder_review
from eustime_fst.grammar.sources import Finding, Grammar
from eustime_fst.grammar.store import STAGES, Store
from eustime_fst.pipeline import load
from eustime_fst.pipeline.workers import ordered_map
from eustime_fst.workbench.causes import with_causes
from eustime_fst.workbench.paradigm import read_layouts
from eustime_fst.workbench.search import SOURCES as SEARCHES
from eustime_fst.workbench.search import Query, Search, saved_searches


def start(folder: Path) -> list[Path]:
    """Write the starter's files, or none if one of them is there already."""
    starter = Path(__file__).with_name("starter")
    names = sorted(path.relative_to(starter) for path in starter.rglob("*") if path.is_file())
    for name in names:
        if (folder / name).exists():
            raise EustimeError("already exists, so nothing was written", folder / name)
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(starter / name, folder / name)
    return [folder / name for name in names]


class Built(NamedTuple):
    compiled: list[str]
    #: Which of the user's files replace shipped ones.
    notices: list[str]
    findings: list[Finding]


def build(folder: str | None) -> Built:
    """Compile the stages that have changed, and gather what was noted in any stage."""
    # With an absolute path, as `load` has, so that one place has one spelling.
    grammar = Grammar(folder and os.path.abspath(folder))
    try:
        compiled, notices, findings = _build(grammar, folder)
    except GrammarError as error:
        raise with_causes(grammar, [error])[0] from None
    errors = with_causes(grammar, [finding.error for finding in findings])
    return Built(compiled, notices, [f._replace(error=e) for f, e in zip(findings, errors, strict=True)])


def _build(grammar: Grammar, folder: str | None) -> Built:
    store = Store(grammar, tells_findings=False)
    replaced = list(folder_review.replaced_files(grammar))
    found = [*folder_review.unread_files(grammar), *folder_review.odd_columns(grammar)]
    found += [warning for _, warning in replaced if warning]
    stale = [stage for stage in STAGES if not store.is_compiled(stage)]
    list(ordered_map(store.path, stale, cores()))
    pipeline = load(grammar=folder, layers="all")
    # The layers above the core read their own tables and `do` lines, and report mistakes in them.
    pipeline("")
    if any(map(grammar.is_own, grammar.files("fst/tables/*"))) or folder is None:
        list(read_layouts(pipeline.grammar))
    if any(map(grammar.is_own, grammar.files(SEARCHES))) or folder is None:
        for block in saved_searches(pipeline.grammar):
            if block.keyword == "rule":
                Search(pipeline.settings, Query(block.named()[0]))
    found += [finding for stage in STAGES for finding in store.findings(stage)] + pipeline.grammar.findings
    found.sort(key=lambda finding: (str(finding.error.path), finding.error.line or 0))
    findings = list({str(finding): finding for finding in found}.values())
    return Built(stale, [notice for notice, warning in replaced if not warning], findings)
