"""All that the package does differently on Linux, macOS and Windows: files, standard streams and processes.

`platform.h` does the same for the native core, and `machine.py` for the benchmark.
"""

from __future__ import annotations

import errno
import io
import mmap
import os
import re
import stat
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO

from eustime_fst.errors import EustimeError

WINDOWS, MACOS = sys.platform == "win32", sys.platform == "darwin"
#: Windows waits on at most 63 things at once, and a pool needs two of them.
MOST_WORKERS = 61 if WINDOWS else sys.maxsize
#: Seconds between tries at a file that Windows says is in use: a virus scanner opens each new one.
_PAUSES = (0.01, 0.03, 0.1, 0.3, 0.6, 1)
_IN_USE = "it is read-only, or another program has it open"
_DEVICES = r"(?i)(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[1-9¹²³]) *(?:\..*)?"

Identity = tuple[int, int | str]


def cache_folder() -> Path:
    if chosen := os.environ.get("EUSTIME_CACHE"):
        return Path(chosen)
    if WINDOWS:
        usual = os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/AppData/Local")
    else:
        usual = os.path.expanduser("~/Library/Caches" if MACOS else "~/.cache")
    return Path(os.environ.get("XDG_CACHE_HOME") or usual) / "eustime-fst"


def mapped(path: Path) -> bytes | mmap.mmap:
    """A file's bytes. Windows gets a copy, since nobody could replace or delete a file that it had mapped."""
    with open(path, "rb") as file:
        if WINDOWS or os.fstat(file.fileno()).st_size == 0:
            return file.read()
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def identity_of(file: str | int, status: os.stat_result) -> Identity:
    """The same under any of a file's names. Some network drives of Windows give every file the number 0."""
    if status.st_ino or isinstance(file, int):
        return status.st_dev, status.st_ino
    return status.st_dev, name_key(os.path.realpath(file))


def name_key(path: str) -> str:
    """The same for names that would be one file: the usual disks of Windows and macOS ignore case."""
    return os.path.normpath(path).lower() if WINDOWS or MACOS else path


def is_marked_hidden(status: os.stat_result) -> bool:
    """Windows hides `desktop.ini`, `Thumbs.db` and Office's lock files by a mark, not by a dot."""
    return bool(getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN)


def is_stream(path: str) -> bool:
    """A device, a pipe, or a name for an open descriptor: whatever lies behind it must not be replaced."""
    if WINDOWS:
        return path.upper() in ("NUL", "CON") or path.startswith("\\\\.\\") or os.path.isdir(path)
    descriptor = os.path.abspath(path).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/"))
    return descriptor or (os.path.exists(path) and not os.path.isfile(path))


def path_in_url(rest: str) -> str:
    """The path in what follows `file://`. On Windows it may start with a drive or a server."""
    if not WINDOWS:
        return rest
    if re.match(r"/?[A-Za-z]:", rest):
        return rest.removeprefix("/")
    return rest if rest.startswith(("/", ".")) else f"//{rest}"


def check_name(path: str) -> None:
    """Refuse what Windows would take for a device, for a hidden part of another file, or for another name."""
    if not WINDOWS:
        return
    for name in re.split(r"[\\/]", re.sub(r"^(?:[\\/]{2}\?[\\/])?(?:[A-Za-z]:)?", "", path)):
        if found := re.search(r'[<>:"|?*\x00-\x1f]', name):
            cause = f"Windows allows no {found[0]!r} in a name"
        elif name.endswith((".", " ")) and name not in (".", ".."):
            cause = "Windows allows no dot or space at the end of a name"
        elif re.fullmatch(_DEVICES, name):
            cause = f"Windows keeps the name {name.partition('.')[0]} for a device"
        else:
            continue
        raise OSError(errno.EINVAL, cause, path)


def check_replaceable(path: str) -> None:
    """Say before the work what Windows would say after it, as of a table that a spreadsheet has open."""
    check_name(path)
    if WINDOWS and os.path.isfile(path):
        _insist(lambda: open(path, "r+b").close())


def replace(old: str, new: str) -> None:
    _insist(lambda: os.replace(old, new))


def remove(path: str) -> None:
    _insist(lambda: os.unlink(path))


def _insist(action: Callable[[], None]) -> None:
    for pause in _PAUSES if WINDOWS else ():
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    try:
        action()
    except PermissionError as error:
        if WINDOWS:
            error.strerror = _IN_USE
        raise


def expanded(argument: str) -> list[str]:
    """The files that `*`, `?` and `~/` name. The shells of Windows leave that to the program."""
    if not WINDOWS:
        return [argument]
    from glob import glob

    path = os.path.expanduser(argument) if argument.startswith(("~/", "~\\")) else argument
    is_pattern = ("*" in path or "?" in path) and "://" not in path
    return (is_pattern and sorted(glob(path.replace("[", "[[]"), recursive=True))) or [path]


def argument_bytes(text: str) -> bytes:
    """An argument in UTF-8, whether it came in that or in the locale's encoding."""
    try:
        return os.fsencode(text).decode().encode()
    except UnicodeError:
        return text.encode(errors="surrogatepass" if WINDOWS else "surrogateescape")


def prepare_streams() -> None:
    """Into a file or a pipe, messages are UTF-8 with LF, as results are. No letter stops a terminal's."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            if stream.isatty():
                stream.reconfigure(errors="backslashreplace")
            else:
                stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def shows_colour(terminal: IO[str]) -> bool:
    """A Windows console has to be asked to obey the escapes, and an old one refuses."""
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        kernel, mode, escapes = ctypes.windll.kernel32, ctypes.c_ulong(), 4
        console = ctypes.c_void_p(msvcrt.get_osfhandle(terminal.fileno()))
        return bool(
            kernel.GetConsoleMode(console, ctypes.byref(mode))
            and kernel.SetConsoleMode(console, mode.value | escapes)
        )
    return True


def is_closed_pipe(error: OSError) -> bool:
    """Windows calls a write to one an invalid argument."""
    return isinstance(error, BrokenPipeError) or (
        WINDOWS and error.errno == errno.EINVAL and error.filename is None
    )


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def start_method() -> str:
    """A forked worker shares the loaded pipeline, and needs no `__main__` guard. Only Linux forks safely."""
    from multiprocessing import get_all_start_methods

    method = os.environ.get("EUSTIME_START_METHOD") or ("fork" if sys.platform == "linux" else "spawn")
    if method not in (known := get_all_start_methods()):
        raise EustimeError(f"EUSTIME_START_METHOD is {method}, but must be {' or '.join(sorted(known))}")
    return method


def stop_cleanly() -> None:
    """Being told to stop cleans up as Ctrl-C does. On Windows that is Ctrl-Break: a kill gives no notice."""
    import signal

    signal.signal(getattr(signal, "SIGBREAK", signal.SIGTERM), lambda number, frame: sys.exit(128 + number))


def leave_signals_to_parent() -> None:
    """Ctrl-C and Ctrl-Break reach every process of the terminal; the parent alone answers them."""
    import signal

    for number in (signal.SIGINT, getattr(signal, "SIGBREAK", signal.SIGINT)):
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
