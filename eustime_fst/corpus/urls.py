"""Files that a URL names, read and written through fsspec, which is imported when one is met."""

from __future__ import annotations

import errno
import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from eustime_fst.core.base.system import path_in_url
from eustime_fst.core.base.whole_files import UNFINISHED
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Source
from eustime_fst.formats.tagged.folders import MANIFEST

#: Stores in which a file appears only once it is whole, so that it needs no draft.
_ATOMIC = {"s3", "gs", "gcs", "abfs", "az", "memory"}
#: What stores call a file's version or time.
_STAMPS = ("ETag", "etag", "mtime", "LastModified", "Last-Modified", "last_modified", "modify", "created")
#: Bytes in a request. They double while a file is read in order, so that a look at its head stays cheap.
_LEAST, _MOST = 1 << 16, 1 << 23


def is_url(path: str) -> bool:
    return "://" in path and re.match(r"(?:\w+::)*[A-Za-z][\w+.-]+://", path) is not None


def local_path(path: str) -> str:
    """The path of a `file://` URL. Any other stays as it is."""
    if not path.startswith("file://"):
        return path
    path = path_in_url(re.sub(r"^file://(localhost(?=/))?", "", path))
    if "%" not in path or os.path.exists(path):
        return path
    from urllib.parse import unquote

    return unquote(path)


def shown(url: str) -> str:
    """For ids and messages: without a password, or the query that signs a link."""
    url = re.sub(r"(://[^/:@]*):[^/]*@", r"\1@", url)
    return url.partition("?")[0] if url.startswith(("http://", "https://")) else url


@contextmanager
def as_os_errors(url: str) -> Iterator[None]:
    """Each store's library has errors of its own."""
    try:
        yield
    except FileNotFoundError:
        raise OSError(errno.ENOENT, os.strerror(errno.ENOENT), shown(url)) from None
    except Exception as error:
        cause = getattr(error, "strerror", None) or str(error).partition("\n")[0] or type(error).__name__
        number = errno.EACCES if isinstance(error, PermissionError) else errno.EIO
        raise OSError(number, cause.replace(url, shown(url)), shown(url)) from None


def file_system(url: str) -> tuple[Any, str]:
    """The store, with no listing remembered, and the path in it. Call it under `as_os_errors`."""
    try:
        from fsspec.core import url_to_fs
    except ImportError:
        raise ImportError("a URL needs fsspec: pip install 'eustime-fst[dask]'") from None
    store, path = url_to_fs(url)
    store.invalidate_cache()
    return store, path


class RemoteSource(Source):
    """`location` is the URL that the user gave, and `path` the file's place in that store."""

    __slots__ = ("path", "version")

    def __init__(self, name: str, url: str, details: dict[str, Any]) -> None:
        super().__init__(name, details.get("size"))
        self.location, self.path = url, details["name"]
        self.version = next((str(details[key]) for key in _STAMPS if details.get(key)), "")

    def open_file(self) -> IO[bytes]:
        with as_os_errors(self.name):
            store = file_system(self.location)[0]
            # A web server may give only whole files.
            in_order = self.name.startswith("http") and not _gives_ranges(store, self.path)
            file = store.open(self.path, "rb", block_size=0 if in_order else _LEAST)
        return io.BufferedReader(_Reading(file, self.name, not in_order))

    def present_size(self) -> int | None:
        with as_os_errors(self.name):
            size: int | None = file_system(self.location)[0].size(self.path)
        return size


def _gives_ranges(store: Any, url: str) -> bool:
    with store.open(url, "rb", block_size=0, headers={"Range": "bytes=0-0"}) as file:
        return len(file.read(2)) == 1


class _Reading(io.RawIOBase):
    def __init__(self, file: Any, name: str, can_seek: bool) -> None:
        self.file, self.url, self.can_seek = file, name, can_seek
        self.ahead, self.request = memoryview(b""), _LEAST

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self.can_seek

    def readinto(self, buffer: Any) -> int:
        if not self.ahead:
            with as_os_errors(self.url):
                self.ahead = memoryview(self.file.read(max(self.request, len(buffer))))
            self.request = min(2 * self.request, _MOST)
        size = min(len(buffer), len(self.ahead))
        buffer[:size], self.ahead = self.ahead[:size], self.ahead[size:]
        return size

    def seek(self, offset: int, whence: int = 0) -> int:
        with as_os_errors(self.url):
            self.file.seek(offset - len(self.ahead) * (whence == os.SEEK_CUR), whence)
        self.ahead, self.request = memoryview(b""), _LEAST
        return self.tell()

    def tell(self) -> int:
        return int(self.file.tell()) - len(self.ahead)

    def close(self) -> None:
        self.file.close()
        super().close()


def remote_sources(url: str) -> list[Source | InputError]:
    """A file; or by name, a folder's files at any depth or those that a `*` matches, but for hidden ones."""
    name = shown(url)
    try:
        with as_os_errors(url):
            store, root = file_system(url)
            if "*" in name:
                name, top = name[: name.index("*")], root[: root.index("*")]
                found = store.glob(root, detail=True)
            # fsspec takes any web page for a folder of its links.
            elif (details := store.info(root))["type"] == "directory" and not name.startswith("http"):
                name, top = name.rstrip("/") + "/", root.rstrip("/") + "/"
                found = store.find(root, detail=True)
            else:
                return [RemoteSource(name, url, details)]
    except OSError as error:
        return [InputError(error.strerror or "", shown(url))]
    files = {path.removeprefix(top): item for path, item in found.items() if item["type"] == "file"}
    sources: list[Source | InputError] = [
        RemoteSource(name + path, url, files[path])
        for path in sorted(files, key=lambda path: path.split("/"))
        if not re.search(rf"(?:^|/)(?:\.|$|{MANIFEST}$)", path)
    ]
    return sources or [InputError("it holds no files", shown(url))]


@contextmanager
def whole_remote_file(url: str) -> Iterator[IO[bytes]]:
    """Written to a temporary file, and sent only on success."""
    from tempfile import TemporaryDirectory

    with as_os_errors(url):
        store, path = file_system(url)
    with TemporaryDirectory(prefix="eustime-") as scratch:
        # Closed first, or Windows would not let the store's library open it.
        with open(os.path.join(scratch, "output"), "wb") as file:
            yield file
        with as_os_errors(url):
            if _ATOMIC.intersection([store.protocol] if isinstance(store.protocol, str) else store.protocol):
                store.put_file(file.name, path)
            else:
                folder, slash, name = path.rpartition("/")
                draft = f"{folder}{slash}.{name[:100]}.{os.urandom(4).hex()}{UNFINISHED}"
                store.put_file(file.name, draft)
                store.mv(draft, path)
