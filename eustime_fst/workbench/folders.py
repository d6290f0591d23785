"""Starts a user's grammar folder, and compiles it."""

from __future__ import annotations

import shutil
from pathlib import Path

from eustime_fst.errors import EustimeError
from eustime_fst.grammar.sources import Finding, Grammar
from eustime_fst.grammar.store import STAGES, Store
from eustime_fst.pipeline import load
from eustime_fst.pipeline.workers import cores, ordered_map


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


def build(folder: str | None) -> tuple[list[str], list[Finding]]:
    """Compile the stages that have changed. Gives their names, and what was noted in any stage."""
    store = Store(Grammar(folder))
    stale = [stage for stage in STAGES if not store.is_compiled(stage)]
    list(ordered_map(store.path, stale, cores()))
    pipeline = load(grammar=folder, layers="all")
    # The layers above the core read their own tables and `do` lines, and report mistakes in them.
    pipeline("")
    found = [finding for stage in STAGES for finding in store.findings(stage)] + pipeline.grammar.findings
    ordered = sorted(found, key=lambda finding: (str(finding.error.path), finding.error.line or 0))
    return stale, list({str(finding): finding for finding in ordered}.values())
