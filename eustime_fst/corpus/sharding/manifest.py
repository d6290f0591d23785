"""The manifest, which lets a killed run go on from its last whole shard."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any, NamedTuple

from eustime_fst.core.base.whole_files import UNFINISHED
from eustime_fst.corpus.progress import Totals
from eustime_fst.corpus.sharding.folders import Folder
from eustime_fst.corpus.sources import version_of
from eustime_fst.errors import EustimeError, InputError
from eustime_fst.formats.reading import Source
from eustime_fst.formats.tagged.folders import MANIFEST

#: Raise it when the manifest, the shards' names or the way that input is cut into parts or tasks changes.
#: In version 1 all the input is one part. Such a run is finished as version 1.
FORMAT_VERSION = 2
#: The folder in which a cluster's shards wait for their numbers.
DRAFTS = f".drafts{UNFINISHED}"


class ResumeError(EustimeError):
    """A folder that this run may not write to."""


class Cursor(NamedTuple):
    """A place in the input: a part's first source, its number in a file that is cut, and a task in it."""

    source: int = 0
    piece: int = 0
    task: int = 0


def digest(parts: Iterable[bytes]) -> str:
    summary = hashlib.sha256()
    for part in parts:
        summary.update(b"%d:%b" % (len(part), part))
    return summary.hexdigest()


def inputs_digest(sources: Iterable[Source | InputError]) -> str | None:
    """Changes with any file's name, size or time. None if an input cannot be read a second time."""
    lines = []
    for source in sources:
        if isinstance(source, InputError):
            lines.append(str(source))
        elif source.size is None:
            return None
        else:
            lines.append(f"{source.name} {source.size} {version_of(source)}")
    return digest(map(os.fsencode, lines))


class Manifest:
    """`run` is all that the output depends on; a run goes on only where it is the same."""

    def __init__(self, folder: Folder, run: dict[str, Any], resume: bool) -> None:
        self.folder, self.run, self.version = folder, json.loads(json.dumps(run)), FORMAT_VERSION
        #: What the finished shards hold, and where the next one begins.
        self.done, self.shards, self.next, self.complete = Totals(), 0, Cursor(), False
        folder.make()
        names = folder.names()
        if MANIFEST in names and resume:
            self._load(names)
        elif MANIFEST in names or any(name.startswith("part-") for name in names):
            advice = "finish it with --resume, or " if MANIFEST in names else ""
            raise ResumeError(f"holds the output of an earlier run; {advice}choose another folder", folder)
        needed = DRAFTS if MANIFEST in names and not self.complete else None
        for name in names:
            if name.startswith(".") and name.endswith(UNFINISHED) and name != needed:
                folder.remove(name)
        self.save()

    def _load(self, names: list[str]) -> None:
        path = os.path.join(str(self.folder), MANIFEST)
        try:
            manifest = json.loads(self.folder.read(MANIFEST))
            if (version := manifest["format_version"]) not in (1, FORMAT_VERSION):
                cause = f"it has format version {version}, and this program reads 1 to {FORMAT_VERSION}"
                raise ResumeError(f"cannot resume: {cause}", path)
            changed = [name for name, value in self.run.items() if manifest["run"].get(name) != value]
            self.done = Totals(**{name: int(count) for name, count in manifest["done"].items()})
            self.version, self.shards = version, int(manifest["shards"])
            self.complete = bool(manifest["complete"])
            if version == 1:
                self.next = Cursor(task=self.done.tasks)
            else:
                self.next = Cursor(*(int(manifest["next"][name]) for name in Cursor._fields))
            if min(self.next) < 0:
                raise ValueError
        except (ValueError, KeyError, TypeError, AttributeError, OverflowError):
            cause = "cannot resume: the manifest is damaged; start again in a new folder"
            raise ResumeError(cause, path) from None
        if changed:
            cause = f"{', '.join(changed)} changed since the run began; restore that or start anew"
            raise ResumeError(f"cannot resume: {cause}", self.folder)
        present = {int(found[1]) for name in names if (found := re.match(r"part-(\d+)", name))}
        lost = next((number for number in range(self.shards) if number not in present), None)
        if lost is not None:
            cause = f"cannot resume: the finished shard {lost} is gone; restore it or start anew"
            raise ResumeError(cause, self.folder)

    def save(self) -> None:
        """Shards come first. Killed between the two, a run writes the same ones again."""
        manifest: dict[str, Any] = {"format_version": self.version, "complete": self.complete}
        manifest |= {"shards": self.shards, "done": asdict(self.done)}
        if self.version > 1:
            manifest["next"] = self.next._asdict()
        with self.folder.write(MANIFEST) as file:
            file.write(json.dumps(manifest | {"run": self.run}, indent=2).encode() + b"\n")

    def finish(self, sources: int) -> None:
        self.folder.remove(DRAFTS)
        self.complete, self.next = True, Cursor(sources)
        self.save()
