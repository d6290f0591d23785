"""Results as a table, a JSON file, a chart, and a comparison of two files."""

from __future__ import annotations

import json
import os
import platform
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any

from eustime_fst.benchmark.measure import Result
from eustime_fst.core.base.machine import memory, processor
from eustime_fst.errors import InputError

FORMAT = 1


def machine() -> dict[str, Any]:
    return {
        "processor": processor(),
        "cores": os.cpu_count(),
        "memory_gb": round(memory() / 2**30),
        "system": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
    }


def number(value: float) -> str:
    """Three significant digits."""
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if abs(rounded) >= 100 else f"{rounded:g}"


def line(result: Result) -> str:
    if not result.values:
        return f"  {result.name:46} {'FAILED' if result.failed else 'skipped'}: {result.note}"
    spread = f"±{50 * result.spread:.0f}%" if len(result.values) > 1 else ""
    peak = f"peak {result.megabytes:.0f} MB" if result.megabytes else ""
    note = "; ".join(filter(None, (peak, result.note)))
    return f"  {result.name:46} {number(result.median):>12} {result.unit:8} {spread:5} {note}".rstrip()


def save(path: Path, results: list[Result], about: dict[str, Any]) -> None:
    rows = [asdict(r) | ({"median": r.median, "spread": r.spread} if r.values else {}) for r in results]
    record = {
        "format": FORMAT,
        "date": date.today().isoformat(),
        "machine": machine(),
        **about,
        "results": rows,
    }
    path.write_text(json.dumps(record, indent=1) + "\n", encoding="utf-8")


def read(path: Path) -> list[Result]:
    try:
        rows = json.loads(path.read_text(encoding="utf-8"))["results"]
        return [Result(row["section"], row["name"], row["unit"], row["values"], row["note"]) for row in rows]
    except (ValueError, KeyError, TypeError):
        raise InputError("not a file of benchmark results", path) from None


def compare(before: list[Result], after: list[Result]) -> list[str]:
    """A change counts only where the two runs' values do not overlap."""
    old, lines, section = {(r.section, r.name): r for r in before if r.values}, [], None
    for new in after:
        earlier = old.get((new.section, new.name))
        if earlier is None or not new.values or not earlier.median:
            continue
        if new.section != section:
            lines.append(section := new.section)
        apart = min(new.values) > max(earlier.values) or max(new.values) < min(earlier.values)
        change = f"{100 * (new.median / earlier.median - 1):+.1f}%" + (
            "" if apart else " (within the spread)"
        )
        lines.append(
            f"  {new.name:46} {number(earlier.median):>12} -> {number(new.median):>12} {new.unit:8} {change}"
        )
    return lines


def chart(path: Path, results: list[Result]) -> None:
    """Bars for the sections that compare rates, and curves for those of growth."""
    from matplotlib.figure import Figure

    sections: dict[str, list[Result]] = {}
    for result in results:
        if result.values and (result.unit == "words/s" or result.section.startswith("growth")):
            sections.setdefault(result.section, []).append(result)
    curves = {name: sections.pop(name) for name in list(sections) if name.startswith("growth")}
    heights = [len(rows) + 2.5 for rows in sections.values()] + [9] * bool(curves)
    figure = Figure(figsize=(10, 0.27 * sum(heights) + 0.5), layout="constrained")
    panels = figure.subfigures(max(len(heights), 1), height_ratios=heights or None, squeeze=False)[:, 0]
    for panel, (name, rows) in zip(panels, sections.items(), strict=False):
        axes = panel.subplots()
        peers = not name.startswith("stages")
        colours = ["#8a94a0" if peers and not row.name.startswith("eustime") else "#0b6e4f" for row in rows]
        bars = axes.barh([row.name for row in rows], [row.median for row in rows], color=colours)
        axes.bar_label(bars, [number(row.median) for row in rows], padding=3, fontsize=8)
        axes.set(xscale="log", title=f"{name} (words/s)", xlim=(1e2, 2e9))
        axes.invert_yaxis()
        axes.tick_params(labelsize=8)
    plots = panels[-1].subplots(1, len(curves), squeeze=False)[0] if curves else []
    for axes, (name, rows) in zip(plots, curves.items(), strict=True):
        rows = [row for row in rows if row.unit == rows[0].unit]
        axes.plot(
            [int(row.name.split()[0].replace(",", "")) for row in rows],
            [r.median for r in rows],
            "o-",
            color="#0b6e4f",
        )
        axes.set(xlabel=name.partition(", ")[2], ylabel=rows[0].unit, ylim=0)
        axes.tick_params(labelsize=8)
    figure.savefig(path, dpi=90)
