"""The tagger's weights file: a container whose sections are each compressed with zlib."""

from __future__ import annotations

import json
import zlib
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from eustime_fst.core.base import container
from eustime_fst.core.tagger.chooser import WEIGHT_COUNT
from eustime_fst.errors import NetError

if TYPE_CHECKING:
    from eustime_fst.core.tagger.adjuster import Adjuster

#: The version changes with the features, as they are known only by their hashes.
KIND, VERSION = "weights", 2
SHIPPED = Path(__file__).with_name("weights.bin")
LARGEST_SECTION = 64 << 20


def pack(chooser: bytes, adjuster: bytes, tables: Mapping[str, object]) -> bytes:
    sections = {
        "chooser": chooser,
        "adjuster": adjuster,
        "edits": json.dumps(tables, separators=(",", ":"), sort_keys=True).encode(),
    }
    return container.pack(KIND, VERSION, {name: zlib.compress(data, 9) for name, data in sections.items()})


class Weights:
    """Sections are unpacked when they are first needed: most runs never ask for tokens."""

    def __init__(self, sections: Mapping[str, bytes | memoryview], path: object = None) -> None:
        self.sections, self.path = sections, path
        self.chooser = self._section("chooser")
        if len(self.chooser) != WEIGHT_COUNT:
            raise self._corrupt()

    @classmethod
    def open(cls, path: Path) -> Weights:
        try:
            # Not mapped: `eustime train` or a copy may overwrite the file while it is in use.
            return cls(container.unpack(path.read_bytes(), KIND, VERSION, path), path)
        except OSError as error:
            hint = "; --tagger rules needs no weights" if path == SHIPPED else ""
            raise NetError(f"{error.strerror}{hint}", path) from None

    def _corrupt(self) -> NetError:
        return NetError("this weights file is corrupt", self.path)

    def _section(self, name: str) -> bytes:
        try:
            return zlib.decompressobj().decompress(self.sections[name], LARGEST_SECTION)
        except (KeyError, zlib.error):
            raise self._corrupt() from None

    @cached_property
    def _adjuster(self) -> Adjuster:
        from eustime_fst.core.tagger.adjuster import Adjuster

        try:
            tables = json.loads(self._section("edits"))
            return Adjuster(tables["edits"], tables["choices"], tables["lemmas"], self._section("adjuster"))
        except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
            raise self._corrupt() from None

    def adjuster(self) -> Adjuster:
        return self._adjuster
