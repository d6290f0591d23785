"""Finds the reports of one event, in a database on disk.

Reports with the same predicate, subject and date are a group. A short name then takes the one fuller name
that did the same at a time that fits, and a coarse date the one finer date inside it. With two to choose from
it stays as it is. Each step is a sort, or a bounded search of an index, so no step compares all pairs.
formats/page/merging.js does the same for the page.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from eustime_fst.timelines.names import is_part

#: With this many names to look through, a short one is taken to be ambiguous.
RIVALS = 64

#: Of one event's reports, the one with the highest `merit` stands for it. `predicate` may be null.
SCHEMA = """
CREATE TABLE reports (
    id INTEGER PRIMARY KEY, predicate, subject, shortens, earliest, latest,
    merit, is_wanted, is_in_period, mention
)"""
_GROUPS = """
CREATE TABLE groups AS SELECT predicate, subject, earliest, latest, max(shortens) AS shortens FROM reports
    WHERE predicate IS NOT NULL GROUP BY 1, 2, 3, 4;
CREATE TABLE words (predicate, word, earliest, latest, subject);
CREATE TABLE named (predicate, fullest, earliest, latest, subject);
CREATE TABLE joined (
    predicate, subject, earliest, latest, event, PRIMARY KEY (predicate, subject, earliest, latest)
) WITHOUT ROWID;
"""
_FITTING = f"""
SELECT subject FROM words WHERE predicate = :predicate AND word = :word
    AND earliest BETWEEN :earliest AND :latest AND (latest <= :latest OR earliest = :earliest)
UNION ALL SELECT subject FROM words WHERE predicate = :predicate AND word = :word
    AND earliest IN (:day, :month, :year) AND earliest < :earliest AND latest >= :latest
LIMIT {RIVALS}"""
_EVENTS = """
CREATE TABLE members AS SELECT coalesce(event, -id) AS event, id, merit, is_wanted, mention
    FROM reports LEFT JOIN joined USING (predicate, subject, earliest, latest) ORDER BY 1, 2;
CREATE INDEX by_event ON members (event);
CREATE TABLE heads AS SELECT event, id, max(printf('%s%012d', merit, 999999999999 - id)) FROM members
    WHERE event IN (SELECT event FROM members WHERE is_wanted) GROUP BY event;
DELETE FROM heads WHERE NOT (SELECT is_in_period FROM reports WHERE reports.id = heads.id);
"""

#: A group: its predicate, fullest name, bounds and own name.
_Named = tuple[str, str, str, str, str]


def merge(store: sqlite3.Connection) -> None:
    """From `reports`, make `heads`, with the `id` that stands for each wanted `event`, and `members`."""
    store.executescript(_GROUPS)
    names = store.execute("SELECT * FROM groups WHERE shortens AND subject LIKE '% %'")
    store.executemany(
        "INSERT INTO words VALUES (?, ?, ?, ?, ?)",
        (
            (predicate, word, earliest, latest, subject)
            for predicate, subject, earliest, latest, _ in names
            for word in set(subject.split())
        ),
    )
    store.execute("CREATE INDEX by_word ON words (predicate, word, earliest, latest, subject)")
    store.executemany("INSERT INTO named VALUES (?, ?, ?, ?, ?)", _named(store))
    ordered = store.execute("SELECT * FROM named ORDER BY predicate, fullest, earliest, latest DESC")
    store.executemany("INSERT INTO joined VALUES (?, ?, ?, ?, ?)", _joined(ordered))
    store.executescript(_EVENTS)


def _named(store: sqlite3.Connection) -> Iterator[_Named]:
    for predicate, subject, earliest, latest, _ in store.execute("SELECT * FROM groups"):
        words = subject.split()
        wanted = {"predicate": predicate, "word": words[-1], "earliest": earliest, "latest": latest}
        for unit, size in (("day", 10), ("month", 7), ("year", 4)):
            wanted[unit] = earliest[:size] + "0001-01-01T00:00:00"[size:]
        found = [] if subject[0] == "#" else store.execute(_FITTING, wanted).fetchall()
        fuller = [name for (name,) in set(found) if is_part(words, name.split())]
        fullest = max(fuller, key=lambda name: (len(name), name), default=subject)
        is_clear = len(found) < RIVALS and all(is_part(name.split(), fullest.split()) for name in fuller)
        yield predicate, fullest if is_clear else subject, earliest, latest, subject


def _joined(ordered: Iterator[_Named]) -> Iterator[tuple[str, str, str, str, int]]:
    """Each group with its event's number. Those of one predicate and name come by start, the longer first."""
    count = 0
    for _, same in groupby(ordered, itemgetter(0, 1)):
        groups = list(same)
        events = [0] * len(groups)
        for at in reversed(range(len(groups))):
            predicate, _, earliest, latest, subject = groups[at]
            inside: set[int] = set()
            for other in range(at + 1, len(groups)):
                if groups[other][2:4] == (earliest, latest):
                    inside = {events[other]}
                    break
                if groups[other][2] > latest or len(inside) > 1:
                    break
                if groups[other][3] <= latest:
                    inside.add(events[other])
            count += 1
            events[at] = inside.pop() if len(inside) == 1 else count
            yield predicate, subject, earliest, latest, events[at]
