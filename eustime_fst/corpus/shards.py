"""A folder of output, and the manifest that lets a killed run go on from its last whole shard."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from eustime_fst.core.base.whole_files import UNFINISHED
from eustime_fst.corpus.output_files import output_file
from eustime_fst.corpus.progress import Totals
from eustime_fst.corpus.sinks import Sink
from eustime_fst.corpus.worker import Result
from eustime_fst.errors import EustimeError, InputError
from eustime_fst.formats.reading import Source
from eustime_fst.formats.tagged.folders import MANIFEST
from eustime_fst.formats.writing import BaseWriter, Output

#: Raise it when the manifest, the shards' names or the way that input is cut into tasks changes.
FORMAT_VERSION = 1
#: Characters of text in a shard, unless the user says otherwise.
SHARD_SIZE = 16_000_000


class ResumeError(EustimeError):
    """A folder that this run may not write to."""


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
            lines.append(f"{source.name} {source.size} {os.stat(source.name).st_mtime_ns}")
    return digest(map(os.fsencode, lines))


class ShardSink(Sink):
    """`run` is all that the output depends on; a run goes on only where it is the same."""

    def __init__(self, writer: BaseWriter, folder: str, run: dict[str, Any], size: int, resume: bool) -> None:
        super().__init__(writer, folder)
        self.folder, self.size = folder, size
        self.run = json.loads(json.dumps(run | {"--shard-size": size}))
        self.path = os.path.join(folder, MANIFEST)
        #: What the finished shards hold.
        self.done, self.shards, self.complete = Totals(), 0, False
        self.output: Output | None = None
        os.makedirs(folder, exist_ok=True)
        names = os.listdir(folder)
        if MANIFEST in names and resume:
            self._load(names)
        elif MANIFEST in names or any(name.startswith("part-") for name in names):
            advice = "finish it with --resume, or " if MANIFEST in names else ""
            raise ResumeError(f"holds the output of an earlier run; {advice}choose another folder", folder)
        for name in names:
            if name.startswith(".") and name.endswith(UNFINISHED):
                os.unlink(os.path.join(folder, name))
        self.totals = replace(self.done)
        self._save()

    def _load(self, names: list[str]) -> None:
        try:
            with open(self.path, "rb") as file:
                manifest = json.load(file)
            if (version := manifest["format_version"]) != FORMAT_VERSION:
                cause = (
                    f"cannot resume: it has format version {version}, and this program reads {FORMAT_VERSION}"
                )
                raise ResumeError(cause, self.path)
            changed = [name for name, value in self.run.items() if manifest["run"].get(name) != value]
            self.done = Totals(**{name: int(count) for name, count in manifest["done"].items()})
            self.shards, self.complete = int(manifest["shards"]), bool(manifest["complete"])
        except (ValueError, KeyError, TypeError, AttributeError):
            raise ResumeError(
                "cannot resume: the manifest is damaged; start again in a new folder", self.path
            ) from None
        if changed:
            cause = (
                f"cannot resume: {', '.join(changed)} changed since the run began; restore that or start anew"
            )
            raise ResumeError(cause, self.folder)
        present = {int(found[1]) for name in names if (found := re.match(r"part-(\d+)", name))}
        if (
            lost := next((number for number in range(self.shards) if number not in present), None)
        ) is not None:
            raise ResumeError(
                f"cannot resume: the finished shard {lost} is gone; restore it or start anew", self.folder
            )

    def _save(self) -> None:
        manifest = {"format_version": FORMAT_VERSION, "complete": self.complete, "shards": self.shards}
        with output_file(self.path) as file:
            file.write(
                json.dumps(manifest | {"done": asdict(self.done), "run": self.run}, indent=2).encode() + b"\n"
            )

    def output_for(self, name: str) -> Output:
        if self.writer.one_per_file:
            self._close_shard()
        if self.output is None:
            label = re.sub(r"[^\w-]+", "_", os.path.splitext(os.path.basename(name))[0], flags=re.ASCII)[:60]
            file = f"part-{self.shards:06}{'-' * bool(label)}{label}{self.writer.extension}"
            stream = self.files.enter_context(
                output_file(os.path.join(self.folder, file), not self.writer.one_per_file)
            )
            self.output = self.writer.open(stream)
        self.output.next_document()
        return self.output

    def _close_shard(self) -> None:
        if self.output is not None:
            self.output.close()
            self.files.close()
            self.output, self.shards = None, self.shards + 1

    def add(self, result: Result) -> None:
        if result.block and not self.writer.one_per_file:
            result.block.name = ""
        super().add(result)
        self.totals.add(result)
        if self.long is None and self.totals.characters - self.done.characters >= self.size:
            self._checkpoint()

    def _checkpoint(self) -> None:
        # The shard comes first. Killed between the two, the run writes the same shard again.
        self._close_shard()
        self.done = replace(self.totals)
        self._save()

    def finish(self) -> None:
        self.complete = True
        self._checkpoint()
