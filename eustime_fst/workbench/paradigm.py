"""A lemma's inflection tables. Their pages, rows and columns come from `fst/tables/`."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from itertools import product, zip_longest
from typing import NamedTuple

from eustime_fst.core.fst.net import Net
from eustime_fst.errors import EustimeError, near_miss
from eustime_fst.grammar.compiler.symbols import TAG, read_tags
from eustime_fst.grammar.source_files import Row
from eustime_fst.grammar.sources import Grammar
from eustime_fst.pipeline.engine import Engine
from eustime_fst.workbench.parsed_grammar import LINK, OTHER
from eustime_fst.workbench.text_columns import aligned

Tags = frozenset[str]
WIDEST = 110


class Heading(NamedTuple):
    text: str
    tags: Tags


class Layout(NamedTuple):
    name: str
    pages: list[Heading]
    rows: list[Heading]
    columns: list[Heading]
    ignored: Tags


class Table(NamedTuple):
    title: str
    #: The forms by row and column, without the empty cells.
    cells: dict[tuple[str, str], list[str]]
    columns: list[str]

    def lines(self) -> list[str]:
        """A cell's forms stand side by side or, if that is too wide, one under another."""
        head, rows = ["", *self.columns], dict.fromkeys(row for row, _ in self.cells)
        body = [[[row], *(self.cells.get((row, column), ["-"]) for column in self.columns)] for row in rows]
        lines = aligned([head, *(list(map(", ".join, cells)) for cells in body)], 2)
        if max(map(len, lines)) > WIDEST:
            lines = aligned(
                [head, *(line for cells in body for line in zip_longest(*cells, fillvalue=""))], 2
            )
        return [self.title, *lines]


def read_layouts(grammar: Grammar) -> Iterator[Layout]:
    tags = read_tags(grammar)

    def named(row: Row, column: str) -> Tags:
        """Tags, by their names or their groups'."""
        names = set(row[column].split()) - {"-"}
        for name in names.difference(tags, (tag.group for tag in tags.values())):
            raise row.error(f"{name} is neither a tag nor a group{near_miss(name, tags)}")
        return frozenset(tag.name for tag in tags.values() if tag.name in names or tag.group in names)

    def headings(row: Row, column: str) -> list[Heading]:
        for name in set(row[column].split()).difference(lists):
            raise row.error(f"there is no list of headings {name}{near_miss(name, lists)}")
        return [
            Heading(", ".join(part.text for part in parts), frozenset().union(*(part.tags for part in parts)))
            for parts in product(*(lists[name] for name in row[column].split()))
        ]

    lists: dict[str, list[Heading]] = {}
    for row in grammar.rows("fst/tables/headings*.tsv", ("list", "heading", "tags")):
        lists.setdefault(row["list"], []).append(Heading(row["heading"], named(row, "tags")))
    for row in grammar.rows("fst/tables/tables*.tsv", ("table", "pages", "rows", "columns")):
        pages, rows, columns = (headings(row, column) for column in ("pages", "rows", "columns"))
        yield Layout(row["table"], pages, rows, columns, named(row, "ignored"))


def _endings(net: Net, head: str, allowed: Collection[str]) -> set[tuple[str, ...]]:
    """Each sequence of allowed tags, none twice, that makes an analysis of `head`."""
    found, alphabet = set(), set(net.symbols)
    queue: list[tuple[int, str, tuple[str, ...]]] = [(0, head, ())]
    seen = set(queue)
    for state, rest, tags in queue:
        if not rest and net.is_final(state):
            found.add(tags)
        for upper, _, target in net.transitions(state):
            name = net.symbols[upper]
            if upper <= LINK:
                place = target, rest, tags
            elif rest and (rest[0] not in alphabet if upper == OTHER else rest.startswith(name)):
                place = target, rest[1 if upper == OTHER else len(name) :], tags
            elif not rest and name[1:] in allowed and name[1:] not in tags:
                place = target, rest, (*tags, name[1:])
            else:
                continue
            if place not in seen:
                seen.add(place)
                queue.append(place)
    return found


def _tables(layout: Layout, heads: list[tuple[Net, str]], wanted: Tags) -> Iterator[Table]:
    allowed = layout.ignored.union(*(each.tags for each in (*layout.pages, *layout.rows, *layout.columns)))
    forms: dict[Tags, dict[str, None]] = {}
    for net, head in heads:
        for tags in sorted(_endings(net, head, allowed)):
            spelt = net.generate("+".join((head, *tags)))
            forms.setdefault(frozenset(tags) - layout.ignored, {}).update(dict.fromkeys(spelt))
    for page in layout.pages:
        cells = {
            (row.text, column.text): list(forms[cell])
            for row, column in product(layout.rows, layout.columns)
            if (cell := page.tags | row.tags | column.tags) in forms and wanted <= cell
        }
        if cells:
            used = {column for _, column in cells}
            columns = [column.text for column in layout.columns if column.text in used]
            yield Table(f"{page.text}: {layout.name}", cells, columns)


def paradigm(engine: Engine, lemma: str, tags: Collection[str] = ()) -> tuple[list[Table], bool]:
    """The tables, with only the cells that have all of `tags`, and whether the lemma had to be guessed."""
    known = read_tags(engine.grammar)
    for tag in set(tags).difference(known):
        raise EustimeError(f"there is no tag {tag}{near_miss(tag, known)}")
    layouts, readings = list(read_layouts(engine.grammar)), engine.analyze(lemma)
    # A derived lemma has tags inside it, which only its analysis shows.
    own = (re.sub(rf"(\+{TAG.pattern})+$", "", r.analysis) for r in readings if r.lemma == lemma)
    heads = list(dict.fromkeys([lemma, *own]))

    def tables(nets: list[Net], wanted: Tags) -> list[Table]:
        return [table for layout in layouts for table in _tables(layout, list(product(nets, heads)), wanted)]

    listed = [net for net in (engine.nets["standard"], engine.user) if net is not None]
    if found := tables(listed, frozenset(tags)):
        return found, False
    lemmas = [reading.lemma for reading in readings if reading.layer == "standard"]
    if not lemmas and (found := tables([engine.nets["guesser"]], frozenset(tags))):
        return found, True
    hint = f"; did you mean {lemmas[0]}?" if lemmas and lemma not in lemmas else ""
    raise EustimeError(f"{' '.join([lemma, *tags])} has no forms to put in a table{hint}")


def as_text(tables: list[Table]) -> list[str]:
    return [line for table in tables for line in ("", *table.lines())][1:]


def as_rows(tables: list[Table]) -> list[tuple[str, ...]]:
    """Each form after its table's title, its row and its column."""
    return [(t.title, *cell, form) for t in tables for cell, forms in t.cells.items() for form in forms]
