"""The entity model's file: a container with one table of weights, compressed with zlib."""

from __future__ import annotations

import zlib
from pathlib import Path

from eustime_fst.core.base import container
from eustime_fst.core.tagger.chooser import WEIGHT_COUNT
from eustime_fst.errors import NetError

#: The version changes with the features, as they are known only by their hashes.
KIND, VERSION = "entities", 1
SHIPPED = Path(__file__).with_name("weights.bin")


def pack(table: bytes) -> bytes:
    return container.pack(KIND, VERSION, {"segmenter": zlib.compress(table, 9)})


def is_entity_model(path: Path) -> bool:
    """`--weights` takes the tagger's file or this one."""
    opening = container.MAGIC + KIND.encode()
    try:
        return path.is_file() and path.read_bytes().startswith(opening)
    except OSError:
        return False


def read_weights(path: Path) -> bytes:
    try:
        sections = container.unpack(path.read_bytes(), KIND, VERSION, path)
        table = zlib.decompressobj().decompress(sections["segmenter"], WEIGHT_COUNT + 1)
    except OSError as error:
        hint = "; --tagger rules needs no weights" if path == SHIPPED else ""
        raise NetError(f"{error.strerror}{hint}", path) from None
    except (KeyError, zlib.error):
        table = b""
    if len(table) != WEIGHT_COUNT:
        raise NetError("this entities file is corrupt", path)
    return table
