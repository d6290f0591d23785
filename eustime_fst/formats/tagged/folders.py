"""Knows the files of a folder that `tag` wrote: its manifest, and its shards."""

from __future__ import annotations

import os
import re

#: pandas, pyarrow and Spark skip a name that starts with an underscore when they read a folder.
MANIFEST = "_manifest.json"
#: The shards whose documents have to be put together again.
REBUILT = {
    ".jsonl": "jsonl",
    ".csv": "csv",
    ".parquet": "parquet",
    ".cg": "cg",
    ".html": "html",
    ".txt": "pretty",
}


def is_manifest(path: str) -> bool:
    """A user's own file of that name is not one."""
    if not path.endswith(MANIFEST) or os.path.basename(path) != MANIFEST or not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            return re.match(rb'\s*\{\s*"format_version":.*"shards":', file.read(1000), re.DOTALL) is not None
    except OSError:
        return False


def shard_format(path: str) -> str | None:
    """Which of the `REBUILT` formats a file has, if it is a shard beside its manifest."""
    if "part-" not in path:
        return None
    folder, name = os.path.split(path)
    found = re.fullmatch(r"part-[-0-9]+(\.\w+)", name)
    return REBUILT.get(found[1]) if found and is_manifest(os.path.join(folder, MANIFEST)) else None
