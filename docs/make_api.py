"""Writes docs/api.md from the docstrings of the public names: `python docs/make_api.py`."""

from __future__ import annotations

import ast
import inspect
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import eustime_fst
from eustime_fst.integrations import dask

PAGE = Path(__file__).with_name("api.md")
INTRODUCTION = """\
# API reference

<!-- Made by docs/make_api.py from the docstrings. Change those, and run it. -->

These names, and no others, are public. [The command line and Python](interface.md#python) shows them in use.

An item's `text` is what stands from `start` to `end` in its document, counted in code points. Links name
items by `id`. Every result has `to_dict()`, which gives its JSONL record. Results can be pickled, copied and
changed: no two share a list or a dict.
"""
#: Public by their spelling, but there for the package's own use.
INTERNAL = {"annotate", "annotate_in_place", "annotate_batch", "token_source"}


def _prose(text: str | None) -> str:
    return (text or "").replace("``", "`")


def _function(node: ast.FunctionDef, owner: str = "") -> str:
    arguments = node.args
    arguments.args = [argument for argument in arguments.args if argument.arg != "self"]
    for argument in (*arguments.args, *arguments.kwonlyargs):
        argument.annotation = None
    name = owner if node.name == "__call__" else ".".join(filter(None, [owner, node.name]))
    result = ast.unparse(node.returns) if node.returns else "Any"
    call = f"{name}({ast.unparse(arguments)})" + f" -> {result}" * (result != "Any")
    return f"`{call}`\n\n{_prose(ast.get_docstring(node))}"


def _fields(node: ast.ClassDef, lines: list[str]) -> Iterator[tuple[str, str, str]]:
    """The name, type and `#:` comment of each field, and likewise of each property."""
    for item in node.body:
        if isinstance(item, ast.AnnAssign):
            note = re.search(r"(?:^ *#: .*\n)*\Z", "".join(lines[: item.lineno - 1]), re.MULTILINE)
            words = note[0].replace("#:", "").split() if note else []
            yield ast.unparse(item.target), ast.unparse(item.annotation), " ".join(words)
        elif isinstance(item, ast.FunctionDef) and "property" in map(ast.unparse, item.decorator_list):
            yield item.name, ast.unparse(item.returns), ast.get_docstring(item) or ""


def _table(fields: list[tuple[str, str, str]]) -> str:
    rows = ["| Attribute | Type | Holds |", "|---|---|---|"]
    for (kind, note), alike in groupby(fields, lambda field: field[1:]):
        cells = ", ".join(f"`{field[0]}`" for field in alike), f"`{kind}`", _prose(note).removesuffix(".")
        rows.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
    return "\n".join(rows)


def _entry(item: Any) -> Iterator[str]:
    lines = inspect.getsourcelines(item)[0]
    (node,) = ast.parse("".join(lines)).body
    yield f"### {item.__name__}"
    if isinstance(node, ast.FunctionDef):
        yield _function(node)
        return
    yield _prose(ast.get_docstring(node))
    if fields := [field for field in _fields(node, lines) if field[0] not in INTERNAL]:
        yield _table(fields)
    for method in node.body:
        if not isinstance(method, ast.FunctionDef) or method.decorator_list:
            continue
        is_public = method.name == "__call__" or not method.name.startswith("_")
        if is_public and method.name not in (*INTERNAL, "to_dict"):
            yield _function(method, item.__name__.lower())


def page() -> str:
    public = [getattr(eustime_fst, name) for name in eustime_fst.__all__]
    first = [eustime_fst.load, eustime_fst.Pipeline, eustime_fst.Document]
    errors = [item for item in public if inspect.isclass(item) and issubclass(item, Exception)]
    groups = {
        "Tagging": first,
        "Results": [item for item in public if item not in first + errors],
        "Errors": errors,
        "eustime_fst.integrations.dask": [dask.tag_bag, dask.tag_frame],
    }
    parts = [INTRODUCTION.rstrip()]
    for title, items in groups.items():
        parts += [f"## {title}", *(part for item in items for part in _entry(item))]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
