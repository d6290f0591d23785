"""What the benchmark asks of the platform: the hardware, and a command's time and peak memory on some cores.

A child inherits its parent's peak memory, so this file is also a small program that starts the command:

    python -I -S machine.py CORES STDIN STDOUT COMMAND...

It prints the seconds, the bytes of the largest process and the exit status.
"""

import os
import sys
import time


def processor() -> str:
    import platform
    import re
    from contextlib import suppress

    with suppress(OSError), open("/proc/cpuinfo", encoding="utf-8", errors="replace") as info:
        if model := re.search(r"model name\s*: (.*)", info.read()):
            return model[1]
    return platform.processor()


if sys.platform == "win32":
    import ctypes
    import subprocess

    _kernel = ctypes.windll.kernel32
    _kernel.CreateJobObjectW.restype = ctypes.c_void_p
    _THIS_PROCESS, _EXTENDED_LIMITS = ctypes.c_void_p(-1), 9

    def memory() -> int:
        status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX, which starts with its size
        _kernel.GlobalMemoryStatusEx(status)
        return int(status[1])

    def _keep_to(cores: int) -> None:
        allowed, every = ctypes.c_size_t(), ctypes.c_size_t()
        _kernel.GetProcessAffinityMask(_THIS_PROCESS, ctypes.byref(allowed), ctypes.byref(every))
        bits = [1 << bit for bit in range(64) if allowed.value >> bit & 1]
        _kernel.SetProcessAffinityMask(_THIS_PROCESS, ctypes.c_size_t(sum(bits[-cores:])))

    def _run(command: list[str], source: str, target: str) -> tuple[int, int]:
        # A job counts descendants too: a virtual environment's python.exe only starts the real one.
        job = ctypes.c_void_p(_kernel.CreateJobObjectW(None, None))
        _kernel.AssignProcessToJobObject(job, _THIS_PROCESS)
        with open(source, "rb") as stdin, open(target, "wb") as stdout:
            status = subprocess.call(command, stdin=stdin, stdout=stdout)
        limits = (ctypes.c_uint64 * 18)()  # JOBOBJECT_EXTENDED_LIMIT_INFORMATION
        _kernel.QueryInformationJobObject(job, _EXTENDED_LIMITS, limits, ctypes.sizeof(limits), None)
        return int(limits[16]), status  # PeakProcessMemoryUsed

else:

    def memory() -> int:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")

    def _keep_to(cores: int) -> None:
        if hasattr(os, "sched_setaffinity"):  # macOS has no such thing
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])

    def _run(command: list[str], source: str, target: str) -> tuple[int, int]:
        files = [
            (os.POSIX_SPAWN_OPEN, 0, source, os.O_RDONLY, 0),
            (os.POSIX_SPAWN_OPEN, 1, target, os.O_WRONLY | os.O_CREAT, 0o644),
        ]
        _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ, file_actions=files), 0)
        return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), os.waitstatus_to_exitcode(status)


def _main(cores: str, source: str, target: str, *command: str) -> None:
    _keep_to(int(cores))
    start = time.perf_counter()
    peak, status = _run(list(command), source, target)
    print([time.perf_counter() - start, peak, status])


if __name__ == "__main__":
    _main(*sys.argv[1:])
