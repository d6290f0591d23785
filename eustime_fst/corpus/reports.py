"""Writes the lines or the table that a command has made, in the format that was chosen for them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from eustime_fst.corpus.output_files import open_output
from eustime_fst.formats.table_rows import Row, table_lines
from eustime_fst.formats.writing import Output

#: The formats of any table.
TABLES = ("tsv", "csv", "jsonl", "json")


@contextmanager
def open_report(output: str | None, layout: str | None, bare: bool = False) -> Iterator[Output]:
    """In the layout `json`, what is written is JSON Lines, and the file gets an array of them."""
    with open_output(output) as stream:
        if layout == "json":
            from eustime_fst.formats.json_array import JsonArray

            report: Output = JsonArray(stream, bare)
        else:
            report = Output(stream)
        yield report
        report.close()


def write_report(
    lines: Iterable[str], output: str | None, layout: str | None, errors: str = "replace"
) -> None:
    with open_report(output, layout) as report:
        for line in lines:
            report.write(f"{line}\n".encode(errors=errors))


def write_table(columns: Sequence[str], rows: Iterable[Row], output: str | None, layout: str) -> None:
    write_report(table_lines(columns, rows, layout), output, layout)
