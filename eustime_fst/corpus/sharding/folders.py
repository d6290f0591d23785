"""The folder that a run writes to, on a disk or at a URL."""

from __future__ import annotations

import os
import shutil
from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from typing import IO

from eustime_fst.core.base import system
from eustime_fst.corpus.output_files import output_file
from eustime_fst.corpus.urls import as_os_errors, file_system, is_url, shown

#: So many files of a store are moved at once, as each takes a request or two.
_AT_ONCE = 32


class Folder:
    """On a disk. Names may have a `/` in them."""

    def __init__(self, path: str) -> None:
        self.path = path

    def __str__(self) -> str:
        return self.path

    @property
    def scratch(self) -> str | None:
        """Where long documents are spooled."""
        return self.path

    def inside(self, name: str) -> Folder:
        """By a path that holds in any working directory."""
        return Folder(os.path.realpath(self.at(name)))

    def at(self, name: str) -> str:
        return os.path.join(self.path, name)

    def write(self, name: str, sync: bool = True) -> AbstractContextManager[IO[bytes]]:
        return output_file(self.at(name), sync)

    def make(self) -> None:
        system.check_name(self.path)
        os.makedirs(self.path, exist_ok=True)

    def names(self) -> list[str]:
        return os.listdir(self.path)

    def has(self, name: str) -> bool:
        return os.path.exists(self.at(name))

    def read(self, name: str) -> bytes:
        with open(self.at(name), "rb") as file:
            return file.read()

    def move(self, pairs: Sequence[tuple[str, str]]) -> None:
        for old, new in pairs:
            system.replace(self.at(old), self.at(new))

    def remove(self, name: str) -> None:
        """A file or a folder, if it is there."""
        if os.path.isdir(path := self.at(name)):
            shutil.rmtree(path, ignore_errors=True)
        else:
            with suppress(FileNotFoundError):
                system.remove(path)


class RemoteFolder(Folder):
    def __str__(self) -> str:
        return shown(self.path)

    @property
    def scratch(self) -> None:
        return None

    def inside(self, name: str) -> Folder:
        return RemoteFolder(self.at(name))

    def at(self, name: str) -> str:
        return f"{self.path.rstrip('/')}/{name}"

    def make(self) -> None:
        with as_os_errors(self.path):
            store, path = file_system(self.path)
            # An object store has no folders, and would make a bucket of a mistyped name.
            if not hasattr(store, "split_path"):
                store.makedirs(path, exist_ok=True)

    def names(self) -> list[str]:
        with as_os_errors(self.path), suppress(FileNotFoundError):
            store, path = file_system(self.path)
            return [name.rstrip("/").rpartition("/")[2] for name in store.ls(path, detail=False)]
        return []

    def has(self, name: str) -> bool:
        with as_os_errors(self.at(name)):
            store, path = file_system(self.at(name))
            return bool(store.exists(path))

    def read(self, name: str) -> bytes:
        with as_os_errors(self.at(name)):
            store, path = file_system(self.at(name))
            return bytes(store.cat_file(path))

    def move(self, pairs: Sequence[tuple[str, str]]) -> None:
        from concurrent.futures import ThreadPoolExecutor

        with as_os_errors(self.path):
            store, path = file_system(self.path)
            # A store that is not asynchronous may have one connection.
            with ThreadPoolExecutor(_AT_ONCE if store.async_impl else 1) as pool:
                list(pool.map(lambda pair: store.mv(*(f"{path.rstrip('/')}/{name}" for name in pair)), pairs))

    def remove(self, name: str) -> None:
        with as_os_errors(self.at(name)), suppress(FileNotFoundError):
            store, path = file_system(self.at(name))
            store.rm(path, recursive=True)


def folder_at(path: str) -> Folder:
    return RemoteFolder(path) if is_url(path) else Folder(path)
