"""A timeline's rows in a temporary database, so that a corpus's need not fit in memory."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from typing import Any

from eustime_fst.timelines import merging

#: A row's sort key, its cells as JSON, and what each of its reports says of itself.
Stored = tuple[bytes, bytes, list[Any]]


class RowStore:
    """Takes lines with tabs: a key and a row and, to merge, also a report's columns and its mention."""

    def __init__(self, merges: bool) -> None:
        self.merges, self.database = merges, sqlite3.connect("")
        self.database.execute("CREATE TABLE rows (key BLOB, row BLOB)")
        self.database.execute(merging.SCHEMA)

    def add(self, data: bytes) -> None:
        lines = [line.split(b"\t") for line in data.splitlines()]
        self.database.executemany("INSERT INTO rows VALUES (?, ?)", (line[:2] for line in lines))
        if self.merges:
            reports = ((*json.loads(line[2]), line[3]) for line in lines)
            self.database.executemany(f"INSERT INTO reports VALUES (NULL{', ?' * 9})", reports)

    def ordered(self) -> Iterator[Stored]:
        run = self.database.execute
        if not self.merges:
            yield from ((key, row, []) for key, row in run("SELECT key, row FROM rows ORDER BY key, rowid"))
            return
        merging.merge(self.database)
        for key, row, event in run(
            "SELECT key, row, event FROM heads JOIN rows ON rows.rowid = id ORDER BY key, id"
        ):
            members = run("SELECT mention FROM members WHERE event = ? ORDER BY rowid", (event,))
            yield key, row, [json.loads(mention) for (mention,) in members]

    def close(self) -> None:
        self.database.close()
