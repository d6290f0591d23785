"""Builds the core under AddressSanitizer, apart from the checkout, and runs the fuzz targets on it.

python tests/fuzz/run.py --seed 7 --minutes 30
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
SANITIZE = "-fsanitize=address -fno-omit-frame-pointer"


def library(name):
    return subprocess.run(["gcc", f"-print-file-name={name}"], capture_output=True, text=True).stdout.strip()


def main():
    runtime = library("libasan.so")
    if not os.path.isfile(runtime):
        sys.exit("gcc has no AddressSanitizer runtime here")
    with tempfile.TemporaryDirectory() as folder:
        for name in ("eustime_fst", "lexicon", "fst"):
            shutil.copytree(
                ROOT / name, Path(folder, name), ignore=shutil.ignore_patterns("*.so", "__pycache__")
            )
        for name in ("setup.py", "pyproject.toml", "README.md", "LICENSE", "NOTICE"):
            shutil.copy(ROOT / name, folder)
        building = os.environ | {"CFLAGS": SANITIZE, "LDFLAGS": SANITIZE, "EUSTIME_SKIP_NETS": "1"}
        subprocess.run(
            [sys.executable, "setup.py", "-q", "build_ext", "-i"], cwd=folder, env=building, check=True
        )
        running = os.environ | {
            # The sanitizer must find the C++ runtime at the start, or it stops when pyarrow throws.
            "LD_PRELOAD": f"{runtime} {library('libstdc++.so.6')}",
            # Python's own allocator would hide overruns, and it never frees everything.
            "PYTHONMALLOC": "malloc",
            "ASAN_OPTIONS": "detect_leaks=0",
            "PYTHONPATH": os.pathsep.join([folder, str(ROOT / "tests")]),
        }
        targets = [sys.executable, str(Path(__file__).with_name("targets.py")), *sys.argv[1:]]
        return subprocess.run(targets, cwd=folder, env=running).returncode


if __name__ == "__main__":
    sys.exit(main())
