"""What a cluster's worker does with a part: it reads it, and writes shards that wait for their numbers.

A draft's name and bytes depend on the input alone, so it does no harm if two workers write the same one.
With each goes a receipt, from which another worker or a later run goes on.
"""

from __future__ import annotations

import json
import time
from collections.abc import Iterable
from dataclasses import asdict
from typing import NamedTuple

from eustime_fst.corpus.progress import Totals
from eustime_fst.corpus.sharding.cuts import Stretch, Survey, survey
from eustime_fst.corpus.sharding.folders import Folder
from eustime_fst.corpus.sharding.manifest import Cursor
from eustime_fst.corpus.sharding.parts import Part
from eustime_fst.corpus.sharding.shards import Shards
from eustime_fst.corpus.sources import is_reachable
from eustime_fst.corpus.worker import Result, Worker
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import ReadOptions, Source

#: Seconds between a worker's looks at whether its run is still going.
_PATIENCE = 2
#: In every message about a library that is not installed.
_LACKING = "pip install 'eustime-fst["


class Receipt(NamedTuple):
    """One step of a part."""

    at: Cursor
    following: Cursor
    endings: list[str]
    totals: Totals
    problems: list[str]
    undated: int

    def drafts(self) -> list[str]:
        return [_draft_name(self.at, number) for number in range(len(self.endings))]


def _draft_name(at: Cursor, number: int | str) -> str:
    return f"{at.source}-{at.piece}-{at.task}.{number}"


def _stored_receipt(folder: Folder, at: Cursor) -> Receipt | None:
    try:
        following, endings, totals, problems, undated = json.loads(folder.read(_draft_name(at, "json")))
        receipt = Receipt(at, Cursor(*following), endings, Totals(**totals), problems, undated)
    except (OSError, ValueError, TypeError):
        return None
    return receipt if receipt.following > at and all(map(folder.has, receipt.drafts())) else None


class _Drafts(Shards):
    def __init__(self, job: Job, at: Cursor, receipts: list[Receipt]) -> None:
        super().__init__(job.worker.writer, job.folder, job.size, at)
        self.receipts, self.undated = receipts, 0
        self.problems: list[str] = []

    def file_name(self, number: int, ending: str) -> str:
        return _draft_name(self.at, number)

    def add(self, result: Result) -> None:
        self.problems += result.problems
        self.undated += result.undated
        super().add(result)

    def record(self, following: Cursor) -> None:
        self.receipts.append(
            Receipt(self.at, following, self.endings, self.totals, self.problems, self.undated)
        )
        content = following, self.endings, asdict(self.totals), self.problems, self.undated
        with self.folder.write(_draft_name(self.at, "json"), sync=False) as file:
            file.write(json.dumps(content).encode())
        self.problems, self.undated = [], 0


class _CannotGoOn(Exception):
    """It leaves no half-written draft."""


class Job(NamedTuple):
    """A run as its workers have it. Each method gives None if this worker cannot do that alone."""

    worker: Worker
    format: str | None
    options: ReadOptions
    #: That of the drafts.
    folder: Folder
    size: int
    #: A file that the client keeps in the folder while the run lasts. Who sees it shares the folder.
    token: str

    def _sees(self, sources: Iterable[Source | InputError]) -> bool:
        try:
            return self.folder.has(self.token) and all(
                is_reachable(source) for source in sources if isinstance(source, Source)
            )
        except OSError:
            return False

    def survey(self, stretch: Stretch) -> Survey | None:
        return survey(stretch) if self._sees([stretch.source]) else None

    def write(self, part: Part) -> list[Receipt] | None:
        if not self._sees(part.sources):
            return None
        at, receipts = part.at, []
        while at < part.following and (receipt := _stored_receipt(self.folder, at)):
            receipts.append(receipt)
            at = receipt.following
        try:
            if at < part.following:
                self._write(part._replace(at=at), _Drafts(self, at, receipts))
        except (_CannotGoOn, InputError, PermissionError, FileNotFoundError):
            return None
        return receipts

    def _write(self, part: Part, drafts: _Drafts) -> None:
        due = time.monotonic() + _PATIENCE
        with drafts.files:
            for result in map(self.worker, part.tasks(self.format, self.options)):
                if any(_LACKING in problem for problem in result.problems):
                    raise _CannotGoOn
                if time.monotonic() > due:
                    if not self.folder.has(self.token):
                        raise _CannotGoOn
                    due = time.monotonic() + _PATIENCE
                drafts.add(result)
            drafts.end_step(part.following)
